using CsCheck;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Simulator.Chips;
using Radialis.Simulator.Physiology;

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
        Worn worn = Worn.For(
            1050,
            wearer,
            new HardwareOptions
            {
                ChipClockError = clockError,
                StallEveryS = 100,
                StallMs = stallMs,
            }
        );

        AssertTrue(worn, wearer, fewestIntervals: 1050);
        Assert.Equal(10, worn.Values(EventCode.SamplesLost).Length);
        Assert.All(worn.Values(EventCode.SamplesLost), ms =>
            Assert.InRange(ms, stallMs - 160, stallMs * (1 + Math.Max(clockError, 0)))
        );
        Assert.All(worn.Events.Where(found => found.Code == EventCode.SamplesLost), gap =>
            Assert.Equal(
                (true, null),
                worn.Beats.First(beat => beat.RS > gap.TimeUs / 1e6) is var next
                    ? (next.Flags.HasFlag(BeatFlags.Gap), next.RrMs)
                    : default
            )
        );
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
                    device.FrontEnd.Fault = _ =>
                    {
                        switch (device.Clock.NowS < 5 ? -1 : (int)(random.Next() * 3000))
                        {
                            case 0:
                                device.FrontEnd.LosePower();
                                return BusFault.None;
                            case int fault and >= 1 and <= 3:
                                return (BusFault)fault;
                            case >= 4 and <= 8:
                                device.Clock.Spend((long)random.Between(0, 350_000));
                                return BusFault.None;
                            default:
                                return BusFault.None;
                        }
                    };

                    Worn worn = Worn.For(300, device);

                    Assert.NotEmpty(worn.Values(EventCode.SamplesLost));
                    AssertTrue(worn, wearer, fewestIntervals: 220);
                },
                cases: 40
            );

    [Fact]
    public void Devices_that_run_side_by_side_share_nothing()
    {
        static List<Beat> Beats(int seed) => Worn.For(1800, SimulatedWearer.Living(seed)).Beats;
        Task<List<Beat>>[] together =
        [
            .. Enumerable
                .Range(1, 4)
                .Select(seed => Task.Factory.StartNew(() => Beats(seed), TaskCreationOptions.LongRunning)),
        ];

        Assert.Equal(together.Select(run => run.Result).ToArray(), Enumerable.Range(1, 4).Select(Beats));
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

        List<Beat> beats = Worn.For(80, device, bench =>
            Assert.True(bench.TryCalibrate(new CuffReading(40, 131, 77), out _))
        ).Beats;

        Assert.All(beats.Where(beat => beat.TimeS is > 8 and < 40), beat =>
            Assert.Equal((null, BeatFlags.Uncalibrated), (beat.Sbp, beat.Flags))
        );
        Assert.All(beats.Where(beat => beat.TimeS > 43), beat =>
            Assert.Equal([131, 77, 95], [beat.Sbp!.Value, beat.Dbp!.Value, beat.Map!.Value], (double a, double b) =>
                Math.Abs(a - b) <= 0.5
            )
        );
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
        (int seen, int run, double litS) = (0, 0, 0);
        for (bool wasLit = false; device.Clock.NowS < 30; wasLit = device.LedIsLit)
        {
            device.Step();
            (run, litS) =
                device.LedIsLit && !wasLit
                    ? (device.Clock.NowS - litS < 1 ? run + 1 : 1, device.Clock.NowS)
                    : (run, litS);
            seen = Math.Max(seen, run);
        }

        Dictionary<StatusField, int> status = new DeviceClient(device.Connect(), device.Clock).GetStatus();

        Assert.Equal((blinks, health), (seen, (SensorHealth)status[field]));
        Assert.Equal(
            missing == "front end" ? 0 : 202_000,
            status.GetValueOrDefault(StatusField.SampleRateMilliHz),
            30.0
        );
        Assert.Equal(missing != "gauge", status.ContainsKey(StatusField.BatteryPercent));
    }

    [Fact]
    public void The_button_marks_its_time()
    {
        var device = new SimulatedDevice(Bodies.Nobody);
        device.RunUntil(12);
        device.PressButton();

        Assert.InRange(
            Assert.Single(Worn.For(20, device).Events, found => found.Code == EventCode.Mark).TimeUs / 1e6,
            12,
            12.35
        );
    }

    private static void AssertTrue(Worn worn, SimulatedWearer wearer, int fewestIntervals)
    {
        Assert.InRange(worn.Beats.Count(beat => beat.RrMs is not null), fewestIntervals, int.MaxValue);
        Assert.All(worn.Beats.Where(beat => beat.RrMs is not null || beat.PatMs is not null), beat =>
        {
            TrueBeat truth = wearer.Nearest(beat.TimeS);

            // A ventricular beat has another shape, and so a slightly different peak.
            double toleranceMs = wearer.Beats.Any(other => other.Ectopic && Math.Abs(other.TimeS - truth.TimeS) < 2)
                ? 12
                : 2;
            Assert.Equal(truth.TimeS + SimulatedWearer.EcgLagS, beat.TimeS, 0.008);
            Assert.Equal(truth.RrS * 1000, beat.RrMs ?? truth.RrS * 1000, toleranceMs);
            Assert.Equal(
                truth.ArrivalS - SimulatedWearer.EcgLagS,
                (beat.TrustedPatMs / 1000) ?? truth.ArrivalS - SimulatedWearer.EcgLagS,
                0.012
            );
        });
    }
}
