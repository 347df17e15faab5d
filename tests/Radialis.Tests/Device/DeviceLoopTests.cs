using CsCheck;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Simulator.Chips;
using Radialis.Simulator.Physiology;
using Radialis.Validation;

namespace Radialis.Tests.Device;

public class DeviceLoopTests
{
    [Theory]
    [InlineData(0.02, 300)]
    [InlineData(-0.02, 300)]
    [InlineData(0, 170)]
    [InlineData(0.02, 2500)]
    public void A_wrong_chip_clock_and_stalls_give_no_wrong_interval(double clockError, int stallMs)
    {
        var wearer = new SimulatedWearer(7);
        var hardware = new HardwareOptions
        {
            ChipClockError = clockError,
            StallEveryS = 100,
            StallMs = stallMs,
        };

        Worn worn = Worn.For(1050, wearer, hardware);

        AssertMatchesWearer(worn, wearer, fewestIntervals: 1050);
        Assert.Equal(10, worn.Values(EventCode.SamplesLost).Length);
        Assert.All(worn.Values(EventCode.SamplesLost), ms =>
            Assert.InRange(ms, stallMs - 160, stallMs * (1 + Math.Max(clockError, 0)))
        );
        Assert.All(worn.Events.Where(logged => logged.Code == EventCode.SamplesLost), gap =>
        {
            Beat next = worn.Beats.First(beat => beat.RS > gap.TimeUs / 1e6);
            Assert.Equal((true, null), (next.Flags.HasFlag(BeatFlags.Gap), next.RrMs));
        });
    }

    [Fact]
    public void Stalls_and_bus_faults_anywhere_give_no_wrong_interval() =>
        Gen.Int[1, 9999]
            .Check(
                seed =>
                {
                    var random = new SeededRandom(seed);
                    var wearer = new SimulatedWearer(seed);
                    var device = new SimulatedDevice(
                        wearer,
                        new HardwareOptions { Seed = seed, ChipClockError = random.Between(-0.02, 0.02) }
                    );
                    device.FrontEnd.Fault = _ => device.Clock.NowS < 5 ? BusFault.None : RareMishap(device, random);

                    Worn worn = Worn.For(300, device);

                    Assert.NotEmpty(worn.Values(EventCode.SamplesLost));
                    AssertMatchesWearer(worn, wearer, fewestIntervals: 220);
                },
                cases: 40
            );

    [Fact]
    public void Devices_that_run_side_by_side_share_nothing()
    {
        static List<Beat> Beats(int seed) => Worn.For(1800, SimulatedWearer.Living(seed)).Beats;
        static Task<List<Beat>> Start(int seed) =>
            Task.Factory.StartNew(() => Beats(seed), TaskCreationOptions.LongRunning);
        int[] seeds = [1, 2, 3, 4];

        Task<List<Beat>>[] together = [.. seeds.Select(Start)];

        Assert.Equal(together.Select(run => run.Result).ToArray(), seeds.Select(Beats));
    }

    [Fact]
    public void The_pace_of_draining_moves_no_interval()
    {
        List<Beat> brisk = Worn.For(120, new SimulatedWearer(3)).Beats;
        List<Beat> slow = Worn.For(120, new SimulatedWearer(3), new HardwareOptions { OversleepMs = 30 }).Beats;

        Assert.Equal(
            brisk[6..120].Select(beat => beat.RrMs!.Value),
            slow[6..120].Select(beat => beat.RrMs!.Value),
            (a, b) => Math.Abs(a - b) <= 1
        );
    }

    [Theory]
    [InlineData(0.03, 150)]
    [InlineData(6, 8)]
    public void The_LED_finds_a_current_that_suits_the_skin_and_keeps_it(double transmission, int aboutSteps)
    {
        var device = new SimulatedDevice(Bodies.Metronome(0.8).WithPpg((_, light) => light * transmission));

        List<Beat> beats = Worn.For(60, device).Beats;

        Assert.InRange(device.Firmware.Sensing.FrontEnd.Chip.LedSteps, aboutSteps - 3, aboutSteps + 5);
        Assert.All(beats.Where(beat => beat.TimeS > 10), beat => Assert.Equal(220, beat.PatMs!.Value, 6.0));
    }

    [Fact]
    public void Nobody_gives_no_beats_and_no_more_LED_current()
    {
        var device = new SimulatedDevice(Bodies.Nobody);

        Worn worn = Worn.For(60, device);

        Assert.Empty(worn.Beats);
        Assert.Equal(
            [(int)SignalState.Off, (int)SignalState.Off],
            [.. worn.Values(EventCode.EcgState), .. worn.Values(EventCode.PpgState)]
        );
        Assert.Equal(50, device.Firmware.Sensing.FrontEnd.Chip.LedSteps);
    }

    [Fact]
    public void Pressure_starts_at_the_cuff_reading_and_never_before_it()
    {
        var device = new SimulatedDevice(Bodies.Metronome(0.8));

        static void Calibrate(InProcessBridge bridge) =>
            Assert.True(bridge.TryCalibrate(new CuffReading(40, 131, 77), out _));

        List<Beat> beats = Worn.For(80, device, Calibrate).Beats;

        Assert.All(beats.Where(beat => beat.TimeS is > 8 and < 40), beat =>
            Assert.Equal((null, BeatFlags.Uncalibrated), (beat.Sbp, beat.Flags))
        );
        Assert.All(beats.Where(beat => beat.TimeS > 43), beat =>
        {
            Assert.Equal(131, beat.Sbp!.Value, 0.5);
            Assert.Equal(77, beat.Dbp!.Value, 0.5);
            Assert.Equal(95, beat.Map!.Value, 0.5);
        });
    }

    [Theory]
    [InlineData("none", 1, StatusField.FrontEndHealth, SensorHealth.Running)]
    [InlineData("front end", 4, StatusField.FrontEndHealth, SensorHealth.NoAnswer)]
    [InlineData("flash", 4, StatusField.FlashHealth, SensorHealth.NoAnswer)]
    [InlineData("gauge", 1, StatusField.GaugeHealth, SensorHealth.NoAnswer)]
    [InlineData("battery", 3, StatusField.GaugeHealth, SensorHealth.Running)]
    public void A_missing_chip_shows_in_the_status_and_on_the_LED_and_the_rest_run(
        string missing,
        int blinks,
        StatusField field,
        SensorHealth health
    )
    {
        var device = new SimulatedDevice(new SimulatedWearer(1), new HardwareOptions { ChipClockError = 0.01 });
        device.FrontEnd.Fault = _ => missing == "front end" ? BusFault.NoAcknowledge : BusFault.None;
        device.Gauge.Fault = _ => missing == "gauge" ? BusFault.NoAcknowledge : BusFault.None;
        device.Gauge.ChargePercent = missing == "battery" ? 5 : 80;
        device.Flash.Floating = missing == "flash" ? 0xFF : null;
        device.RunUntil(19.9);

        int blinksSeen = LongestRunOfBlinks(device, untilS: 30);
        Dictionary<StatusField, int> status = new DeviceClient(device.Connect(), device.Clock).GetStatus();

        Assert.Equal((blinks, health), (blinksSeen, (SensorHealth)status[field]));
        int rateMilliHz = missing == "front end" ? 0 : 202_000;
        Assert.Equal(rateMilliHz, status.GetValueOrDefault(StatusField.SampleRateMilliHz), 30.0);
        Assert.Equal(missing != "gauge", status.ContainsKey(StatusField.BatteryPercent));
    }

    [Fact]
    public void The_button_marks_its_time()
    {
        var device = new SimulatedDevice(Bodies.Nobody);
        device.RunUntil(12);
        device.PressButton();

        Worn worn = Worn.For(20, device);

        EventRecord mark = Assert.Single(worn.Events, logged => logged.Code == EventCode.Mark);
        Assert.InRange(mark.TimeUs / 1e6, 12, 12.35);
    }

    /// <summary>Of 3,000 transfers, one meets a loss of power, three a fault on the bus, and five a stall.</summary>
    private static BusFault RareMishap(SimulatedDevice device, SeededRandom random)
    {
        int draw = (int)(random.Next() * 3000);
        if (draw == 0)
        {
            device.FrontEnd.LosePower();
        }
        else if (draw <= 3)
        {
            return (BusFault)draw;
        }
        else if (draw <= 8)
        {
            device.Clock.Spend((long)random.Between(0, 350_000));
        }

        return BusFault.None;
    }

    /// <summary>Runs the device. Blinks less than a second apart belong to one run.</summary>
    private static int LongestRunOfBlinks(SimulatedDevice device, double untilS)
    {
        int longestRun = 0;
        int run = 0;
        double lastBlinkS = 0;
        bool wasLit = false;
        while (device.Clock.NowS < untilS)
        {
            device.Step();
            if (device.LedIsLit && !wasLit)
            {
                run = device.Clock.NowS - lastBlinkS < 1 ? run + 1 : 1;
                lastBlinkS = device.Clock.NowS;
                longestRun = Math.Max(longestRun, run);
            }

            wasLit = device.LedIsLit;
        }

        return longestRun;
    }

    private static void AssertMatchesWearer(Worn worn, SimulatedWearer wearer, int fewestIntervals)
    {
        Assert.InRange(worn.Beats.Count(beat => beat.RrMs is not null), fewestIntervals, int.MaxValue);
        Assert.All(worn.Beats.Where(beat => beat.RrMs is not null || beat.PatMs is not null), beat =>
        {
            TrueBeat truth = wearer.Nearest(beat.TimeS);

            // A ventricular beat has another shape, and so a slightly different peak.
            bool nearEctopic = wearer.Beats.Any(other => other.Ectopic && Math.Abs(other.TimeS - truth.TimeS) < 2);
            Assert.Equal(truth.TimeS + SimulatedWearer.EcgLagS, beat.TimeS, 0.008);
            if (beat.RrMs is double rrMs)
            {
                Assert.Equal(truth.RrS * 1000, rrMs, tolerance: nearEctopic ? 12 : 2);
            }

            if (beat.TrustedPatMs is double patMs)
            {
                Assert.Equal(truth.ArrivalS - SimulatedWearer.EcgLagS, patMs / 1000, 0.012);
            }
        });
    }
}
