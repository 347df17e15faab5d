using CsCheck;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Store.Strips;
using static Radialis.Tests.Strips.Pressing;

namespace Radialis.Tests.Strips;

/// <summary>From a body, through the chip model, firmware, flash and link, to the store.</summary>
public class StripRecordingTests
{
    [Theory]
    [InlineData(0.02, 1)]
    [InlineData(-0.02, -1)]
    public void The_stored_strip_is_the_bodys_ecg_in_size_sign_and_time(double clockError, int polarity)
    {
        IBody body = Bodies.Metronome(0.8).WithEcg((_, microvolts) => (polarity * microvolts) - 3000);
        using var rig = new Pressing(body, new HardwareOptions { ChipClockError = clockError });
        rig.PressAt(60);

        EcgStrip strip = Assert.Single(rig.SyncAt(90));

        Signal ecg = strip.Millivolts;
        Assert.Equal(30, SecondsIn(strip, SampleState.Measured), 0.02);
        Assert.Equal(-8, ecg.StartS, 0.3);
        Assert.InRange(rig.TimeS(strip, -ecg.StartS * ecg.RateHz), 60, 60.4);

        // The best fit in time, to half a millisecond, and what is left over then.
        double RmsMicrovolts(double shiftS) =>
            Math.Sqrt(
                Enumerable
                    .Range(0, ecg.Length)
                    .Average(i =>
                        Math.Pow((1000 * ecg.Values[i]) - body.At(rig.TimeS(strip, i) + shiftS).EcgMicrovolts, 2)
                    )
            );
        double bestShiftS = Enumerable.Range(-40, 81).Select(step => step * 0.0005).MinBy(RmsMicrovolts);
        Assert.InRange(bestShiftS, -0.015, 0.015);
        Assert.InRange(RmsMicrovolts(bestShiftS), 0, 10);
        Assert.InRange(ecg.Values.Max() - ecg.Values.Min(), 1, 2);
    }

    [Fact]
    public void A_strip_costs_no_beat_even_with_a_fast_heart_and_the_slowest_flash()
    {
        LogBatch Log(bool isPressed)
        {
            using var rig = new Pressing(Bodies.Metronome(0.33));
            rig.Device.Flash.EraseUs = 400_000;
            rig.Device.Flash.ProgramUs = 3000;
            rig.PressAt(isPressed ? [30] : []);
            List<EcgStrip> strips = rig.SyncAt(70);
            Assert.Equal(isPressed ? 30 : 0, strips.Sum(strip => SecondsIn(strip, SampleState.Measured)), 0.3);
            return rig.Device.ReadLog();
        }

        double[] BeatsS(LogBatch log) => [.. log.Beats().Select(beat => beat.TimeS).Where(timeS => timeS < 65)];

        LogBatch pressed = Log(isPressed: true);
        Assert.Equal(BeatsS(Log(isPressed: false)), BeatsS(pressed), (a, b) => Math.Abs(a - b) < 0.005);
        Assert.Single(pressed.Events(), logged => logged.Code == EventCode.Mark);
        Assert.DoesNotContain(pressed.Events(), logged =>
            logged.Code is EventCode.SamplesLost or EventCode.RecordsDropped
        );
        Assert.InRange(pressed.Records.Max(record => record.Bytes.Length), 100, Radialis.Protocol.Record.MaxBytes);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_press_just_after_start_up_still_keeps_30_s(double pressS)
    {
        using var rig = new Pressing(Ramp);
        rig.PressAt(pressS);

        EcgStrip strip = Assert.Single(rig.SyncAt(40));

        Assert.Equal(30, SecondsIn(strip, SampleState.Measured), 0.3);
        Assert.Equal(0, SecondsIn(strip, SampleState.Missing));
        Assert.InRange(rig.TimeS(strip, 0), -0.02, 0.3);
        rig.AssertTimesAreTrue(strip);
    }

    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(12, 1)]
    [InlineData(19, 2)]
    [InlineData(25, 2)]
    public void A_second_press_is_always_in_a_strip_with_seconds_after_it(double laterS, int expectedStrips)
    {
        using var rig = new Pressing(Ramp);
        rig.PressAt(15, 15 + laterS);

        List<EcgStrip> strips = rig.SyncAt(75);

        Assert.Equal(expectedStrips, strips.Count);
        Assert.Equal(2, rig.Device.ReadLog().Events().Count(logged => logged.Code == EventCode.Mark));
        Assert.InRange(15 + laterS, rig.TimeS(strips[^1], 0), rig.TimeS(strips[^1], strips[^1].States.Length) - 6);
        Assert.All(strips, strip => Assert.Equal(30, SecondsIn(strip, SampleState.Measured), 0.05));
        Assert.All(strips, strip => rig.AssertTimesAreTrue(strip));
    }

    [Fact]
    public void Stalls_of_any_length_anywhere_are_gaps_on_a_true_time_line() =>
        Gen.Select(Gen.Double[22, 50], Gen.Double[0.25, 12], Gen.Double[-0.02, 0.02])
            .Check(
                drawn =>
                {
                    (double stallAtS, double stallS, double clockError) = drawn;
                    using var rig = new Pressing(Ramp, new HardwareOptions { ChipClockError = clockError });
                    foreach (double timeS in new[] { stallAtS, 32 }.Order())
                    {
                        rig.Device.RunUntil(timeS);
                        Action act =
                            timeS == 32 ? rig.Device.PressButton : () => rig.Device.Clock.Spend((long)(stallS * 1e6));
                        act();
                    }

                    EcgStrip strip = Assert.Single(rig.SyncAt(79));

                    // Every sample that the chip kept is there, unless a stall let the ring run over it.
                    double fromS = rig.TimeS(strip, 0);
                    double stalledS = Math.Min(stallAtS + stallS, fromS + 30) - Math.Max(stallAtS, fromS);
                    bool mayOverrun = stallS > 7.5 || stallAtS is > 32 and < 39;
                    double expectedS = Math.Max(stalledS, 0);
                    Assert.InRange(
                        SecondsIn(strip, SampleState.Missing),
                        expectedS - 0.2,
                        expectedS + (mayOverrun ? 8.3 : 0.2)
                    );
                    rig.AssertTimesAreTrue(strip, withinS: 0.025);
                },
                cases: 40
            );

    [Fact]
    public void An_electrode_that_is_off_is_stored_as_that_and_not_as_a_voltage()
    {
        using var rig = new Pressing(
            Ramp.WithEcg((timeS, microvolts) => timeS is > 25 and < 31 ? double.NaN : microvolts)
        );
        rig.PressAt(30);

        EcgStrip strip = Assert.Single(rig.SyncAt(60));

        Assert.Equal(6, SecondsIn(strip, SampleState.ElectrodeOff), 0.05);
        Assert.Equal(24, SecondsIn(strip, SampleState.Measured), 0.05);
        rig.AssertTimesAreTrue(strip);
    }

    [Fact]
    public void With_no_ecg_chip_a_press_is_only_marked_and_a_chip_that_stops_ends_its_strip()
    {
        using var rig = new Pressing(Ramp);
        rig.Device.FrontEnd.Unplugged = true;
        rig.PressAt(5);
        Assert.Empty(rig.SyncAt(20));

        rig.Device.FrontEnd.Unplugged = false;
        rig.PressAt(100);
        rig.Device.RunUntil(110);
        rig.Device.FrontEnd.Unplugged = true;
        rig.PressAt(170);

        EcgStrip strip = Assert.Single(rig.SyncAt(200));
        Assert.Equal(18, SecondsIn(strip, SampleState.Measured), 0.6);
        Assert.Equal(3, rig.Device.ReadLog().Events().Count(logged => logged.Code == EventCode.Mark));
        rig.AssertTimesAreTrue(strip);
    }

    [Theory]
    [InlineData(60, -8)]
    [InlineData(170, 0.3)]
    public void In_interval_mode_a_press_puts_off_the_rest_or_ends_it(double pressS, double startS)
    {
        using var rig = new Pressing(Ramp);
        rig.Device.RunUntil(2);
        Assert.True(rig.Device.Client().TryConfigure(new DeviceOptions { Mode = MeasuringMode.Interval }));
        rig.Device.Radio.Disconnect();
        rig.PressAt(pressS);
        rig.Device.RunUntil(pressS + 80);
        Assert.NotEqual(0, rig.Device.Firmware.Sensing.RestUntilUs);

        EcgStrip strip = Assert.Single(rig.SyncAt(pressS + 81));

        Assert.Equal(30, SecondsIn(strip, SampleState.Measured), 0.05);
        Assert.Equal(startS, strip.Millivolts.StartS, 0.3);
        Assert.Single(rig.Device.ReadLog().Events(), logged => logged.Code == EventCode.Mark);
    }

    [Fact]
    public void A_button_that_is_leant_on_keeps_twelve_strips_and_then_one_an_hour()
    {
        using var rig = new Pressing(Bodies.Metronome(0.8));
        rig.PressAt([.. Enumerable.Range(20, 2 * 3700).Select(step => step / 2.0)]);

        Assert.Equal(12 + 1, rig.SyncAt(3750).Count);

        LogBatch log = rig.Device.ReadLog();
        Assert.InRange(log.Events().Count(logged => logged.Code == EventCode.Mark), 420, 60 + 371);
        Assert.Equal(3720 / 0.8, log.Beats().Count(beat => beat.TimeS is >= 20 and < 3740));
    }

    [Fact]
    public void Presses_in_a_bag_leave_strips_for_when_it_is_worn()
    {
        using var rig = new Pressing(Ramp.WithEcg((timeS, microvolts) => timeS < 600 ? double.NaN : microvolts));
        rig.PressAt([.. Enumerable.Range(1, 30).Select(step => step * 40.0)]);

        List<EcgStrip> strips = rig.SyncAt(1250);

        Assert.Equal(6, strips.Count(strip => SecondsIn(strip, SampleState.Measured) == 0));
        Assert.Equal(6, strips.Count(strip => SecondsIn(strip, SampleState.Measured) > 20));
    }

    [Fact]
    public void A_power_cut_anywhere_keeps_the_strip_up_to_then() =>
        Gen.Double[31, 52]
            .Check(
                cutS =>
                {
                    using var rig = new Pressing(Ramp);
                    rig.SyncAt(10);
                    rig.PressAt(30);
                    rig.Device.RunUntil(cutS);
                    rig.Device.CutPower();

                    EcgStrip strip = Assert.Single(rig.SyncAt(cutS + 10));

                    // The seconds before the press take a while to write, at over twice the speed of sampling.
                    double leastS = Math.Min(2 * (cutS - 31), cutS - 23.5);
                    Assert.InRange(SecondsIn(strip, SampleState.Measured), leastS, cutS - 22 + 0.2);
                    Assert.Equal(0, rig.Device.Flash.Violations);
                    rig.AssertTimesAreTrue(strip);
                },
                cases: 15
            );

    [Theory]
    [InlineData(28, 33, 26)]
    [InlineData(40, 44, 27)]
    [InlineData(33, 47, 17)]
    [InlineData(33, 78, 5)]
    public void A_failing_flash_leaves_a_gap_and_the_next_strip_is_whole(double failsS, double worksS, double leastS)
    {
        using var rig = new Pressing(Ramp);
        rig.PressAt(failsS > 30 ? [30] : []);
        rig.Device.RunUntil(failsS);
        rig.Device.Flash.Floating = 0xFF;
        rig.PressAt(failsS > 30 ? [] : [30]);
        rig.Device.RunUntil(worksS);
        rig.Device.Flash.Floating = null;
        rig.PressAt(100);

        List<EcgStrip> strips = rig.SyncAt(130);

        Assert.Equal(2, strips.Count);
        Assert.InRange(SecondsIn(strips[0], SampleState.Measured), leastS, 30.1);
        Assert.Equal(30, SecondsIn(strips[1], SampleState.Measured), 0.05);
        Assert.All(strips, strip => rig.AssertTimesAreTrue(strip));
    }

    [Fact]
    public void A_sync_in_the_middle_has_the_beginning_and_the_next_the_whole()
    {
        using var rig = new Pressing(Ramp);
        rig.SyncAt(5);
        rig.Device.Radio.Mtu = 23;
        rig.Device.Radio.Kbps = 20;
        rig.PressAt(30);

        EcgStrip begun = Assert.Single(rig.SyncAt(33));
        EcgStrip whole = Assert.Single(rig.SyncAt(60));

        Assert.InRange(SecondsIn(begun, SampleState.Measured), 4, 12);
        Assert.Equal(SampleState.Missing, begun.States[^1]);
        Assert.Equal(0, SecondsIn(whole, SampleState.Missing));
        rig.AssertTimesAreTrue(whole);
    }
}
