using MathNet.Numerics.Statistics;
using Radialis.Bridge;
using Radialis.Bridge.Guidance;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;

namespace Radialis.Tests.Device;

/// <summary>
/// The firmware on a simulated wearer who moves. These show that the parts work together, and nothing of accuracy.
/// </summary>
public class DailyLifeTests
{
    [Theory]
    [InlineData("none", PressureSources.Arrival | PressureSources.Force, true)]
    [InlineData("air", PressureSources.Arrival | PressureSources.Force, true)]
    [InlineData("force", PressureSources.Arrival, true)]
    [InlineData("motion", PressureSources.Arrival, false)]
    [InlineData("front end", PressureSources.Force, true)]
    public void Pulling_out_a_sensor_leaves_the_others_outputs_and_it_comes_back(
        string sensor,
        PressureSources sourcesLeft,
        bool hasArm
    )
    {
        using Living living = new Living().Calibrated();
        void Unplug(string? name)
        {
            living.Device.Wrist.Air.Unplugged = name == "air";
            living.Device.Wrist.Force.Unplugged = name == "force";
            living.Device.Wrist.Motion.Unplugged = name == "motion";
            living.Device.FrontEnd.Unplugged = name == "front end";
        }

        living.Device.RunUntil(100);
        Unplug(sensor);
        living.Device.RunUntil(180);
        Unplug(null);

        Worn worn = living.Until(260);

        bool HasWhatIsLeft(Beat beat) => beat.Sources == sourcesLeft && (beat.Arm != ArmPosition.Unknown) == hasArm;
        double SbpError(Beat beat) => Math.Abs(beat.Sbp!.Value - living.Wearer.Nearest(beat.TimeS).Sbp);
        static bool HasEverything(Beat beat) =>
            beat is { Sbp: not null, Force: not null, PatMs: not null, HeightCm: not null };

        Beat[] whileUnplugged = [.. worn.Between(115, 175).Where(HasWhatIsLeft)];
        Assert.InRange(whileUnplugged.Length, 55, 90);
        Assert.InRange(whileUnplugged.Average(SbpError), 0, 8);
        Assert.InRange(worn.Between(210, 250).Count(HasEverything), 35, 60);
    }

    [Fact]
    public void With_the_finger_clip_off_arrival_time_is_taken_to_the_force_pulse_on_one_time_line()
    {
        using Living living = new Living().Calibrated();
        living.Device.RunUntil(100);
        living.Device.FrontEnd.AmbientOverflow = true;

        Worn worn = living.Until(400);

        Beat[] beats =
        [
            .. worn.Between(115, 390).Where(beat => beat is { IsForcePulse: true, Sbp: not null, PatMs: not null }),
        ];
        double[] errorsMs =
        [
            .. beats.Select(beat => beat.PatMs!.Value - (1000 * living.Wearer.Nearest(beat.TimeS).WristArrivalS)),
        ];
        Assert.InRange(beats.Length, 270, 400);
        Assert.InRange(errorsMs.Mean(), -25, 25);
        Assert.InRange(errorsMs.StandardDeviation(), 0, 4);
        Assert.InRange(
            beats.Count(beat => beat.Incisura > beat.Dbp && beat.Incisura < beat.Sbp),
            0.9 * beats.Length,
            beats.Length
        );
    }

    [Fact]
    public void A_force_sensor_alone_is_calibrated_by_a_cuff_reading()
    {
        using var living = new Living();
        living.Device.FrontEnd.Unplugged = true;

        Worn worn = living.Calibrated().Until(130);

        Beat[] beats = [.. worn.Between(70, 120).Where(beat => beat.Sources == PressureSources.Force)];

        Assert.InRange(beats.Length, 45, 75);
        Assert.InRange(beats.Average(PulsePressureError), 0, 4);

        double PulsePressureError(Beat beat)
        {
            // With no ECG a beat is timed at its pulse, about 0.2 s after the heart's.
            TrueBeat truth = living.Wearer.Nearest(beat.TimeS - 0.2);
            return Math.Abs(beat.Sbp!.Value - beat.Dbp!.Value - truth.Sbp + truth.Dbp);
        }
    }

    [Fact]
    public void A_loosening_strap_withdraws_the_force_until_the_next_reading()
    {
        using Living living = new Living(new Routine(Stance.Sitting) { Loosening = (150, 0.09) })
            .Calibrated()
            .Calibrated(300);

        Worn worn = living.Until(380);

        Assert.InRange(worn.Events.First(logged => logged.Code == EventCode.HoldDown).TimeUs / 1e6, 150, 190);
        bool UsesForce(int fromS) =>
            worn.Between(fromS, fromS + 40).Any(beat => beat.Sources.HasFlag(PressureSources.Force));
        Assert.Equal([true, false, true], [UsesForce(100), UsesForce(220), UsesForce(330)]);
        Assert.InRange(worn.Between(220, 260).Count(beat => beat.Sbp is not null), 35, 60);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Walking_is_gated_and_teaches_the_mounting_and_a_lift_moves_no_height(bool reversed)
    {
        using var living = new Living(
            new Routine(Stance.Sitting)
                .Do(new Act(80, Stance.Walking, ArmPose.Hanging))
                .Do(new Act(140, Stance.Standing, ArmPose.Hanging))
                .Do(new Act(160, Stance.Standing, ArmPose.Hanging, ClimbMPerS: 1))
                .Do(new Act(190, Stance.Standing, ArmPose.Hanging))
                .Do(new Act(220, Stance.Standing, ArmPose.Overhead))
        );
        living.Wearer.Reversed = reversed;

        Worn worn = living.Calibrated().Until(260);

        Assert.All(worn.Between(85, 138), beat =>
            Assert.Equal((null, true), (beat.Sbp, beat.Flags.HasFlag(BeatFlags.Moving)))
        );
        Assert.Equal(reversed ? [(int)Mounting.Reversed] : [], worn.Values(EventCode.Mounting));
        Assert.Contains((int)Posture.Walking, worn.Values(EventCode.Posture));
        Assert.All(worn.Between(150, 215), beat =>
            Assert.True(beat is { Arm: ArmPosition.Below, HeightCm: >= -50 and <= -33 }, $"{beat}")
        );
        Assert.All(worn.Between(230, 250), beat =>
            Assert.True(beat is { Arm: ArmPosition.Above, HeightCm: >= 60 and <= 80 }, $"{beat}")
        );
    }

    [Fact]
    public void The_guided_step_finds_the_mounting_only_from_a_hanging_arm_and_settings_outlive_a_power_cut()
    {
        using var living = new Living(new Routine(Stance.Sitting).Do(new Act(20, Stance.Sitting, ArmPose.Hanging)));
        var options = new DeviceOptions { Mounting = Mounting.FromHangingArm, ArmLengthCm = 66 };
        living.Wearer.Reversed = true;
        living.Device.RunUntil(10);
        Assert.False(living.Device.Client().TryConfigure(options));
        living.Device.RunUntil(30);

        Assert.True(living.Device.Client().TryConfigure(options));

        living.Device.CutPower();
        living.Device.RunUntil(45);
        DeviceStatus status = DeviceStatus.Ask(living.Device.Client());
        Assert.Equal((Mounting.Reversed, 66, ArmPosition.Below), (status.Mounting, status.ArmLengthCm, status.Arm));
    }

    [Theory]
    [InlineData(12, "Good.")]
    [InlineData(55, "Set the dome square")]
    public void The_fit_says_what_to_adjust(float tiltDeg, string advice)
    {
        using var living = new Living();
        living.Wearer.DomeTiltDeg = tiltDeg;
        living.Device.RunUntil(30);

        DomeFit fit = DeviceStatus.Ask(living.Device.Client()).Dome!;

        Assert.Equal(tiltDeg, fit.AngleDeg, 1.0);
        Assert.StartsWith(advice, fit.Advice, StringComparison.Ordinal);
    }

    [Fact]
    public void The_estimate_follows_a_step_within_five_beats()
    {
        // From 100.1 s the pulse comes 30 ms later, which the beat at 100.5 s is the first to show.
        IBody steady = Bodies.Metronome(0.8);
        var device = new SimulatedDevice(
            steady.WithPpg((t, ppg) => t > 100.6 ? steady.At(t - 0.03).PpgNanoampsPerMilliamp : ppg)
        );

        Worn worn = Worn.For(130, device, bridge => bridge.TryCalibrate(new CuffReading(60, 130, 80), out _));

        double before = worn.Between(90, 100).Average(beat => beat.Sbp!.Value);
        double after = worn.Between(115, 125).Average(beat => beat.Sbp!.Value);
        Assert.InRange(before - after, 10, 40);
        Assert.Equal(after, worn.Between(100.3, 110)[4].Sbp!.Value, 0.1 * (before - after));
    }

    [Fact]
    public void Interval_mode_rests_longer_while_pressure_is_steady_and_less_once_it_moves()
    {
        using Living living = new Living().Calibrated();
        living.Wearer.Circulation.Decline = (FromS: 3000, MmHg: 45);
        Assert.True(living.Device.Client().TryConfigure(new DeviceOptions { Mode = MeasuringMode.Interval }));
        living.Device.Radio.Disconnect();

        Worn worn = living.Until(4500);

        EventRecord[] rests = [.. worn.Events.Where(logged => logged is { Code: EventCode.Rest, Value: > 0 })];
        int fallen = Array.FindIndex(rests, rest => rest.TimeUs > 3060e6);
        Assert.InRange(rests[..fallen].Max(rest => rest.Value), rests[0].Value + 1, 840);
        Assert.InRange(rests[fallen].Value, 60, rests[fallen - 1].Value / 2);
        Beat[] BeatsBefore(EventRecord rest) => worn.Between((rest.TimeUs / 1e6) - 65, rest.TimeUs / 1e6);
        Beat[] BeatsDuring(EventRecord rest) => worn.Between((rest.TimeUs / 1e6) + 1, (rest.TimeUs / 1e6) + rest.Value);
        Assert.All(rests, rest => Assert.InRange(BeatsBefore(rest).Count(beat => beat.Sbp is not null), 45, 110));
        Assert.All(rests[..^1], rest => Assert.Empty(BeatsDuring(rest)));
        Assert.Empty(worn.Values(EventCode.SamplesLost));
        Assert.InRange(living.Device.DozedUs / 4500e6, 0.7, 0.95);
    }

    [Fact]
    public void A_recording_of_every_sensor_replays_with_its_arm_and_force()
    {
        using var scratch = new Scratch();
        using var living = new Living(new Routine(Stance.Sitting).Do(new Act(40, Stance.Sitting, ArmPose.Overhead)));
        living.Device.RunUntil(10);
        using (var writer = new StreamWriter(scratch["raw.csv"]))
        {
            var recorder = new WaveRecorder(writer, Streams.EcgAndPpg | Streams.Force | Streams.Motion | Streams.Air);
            recorder.Record(living.Device.Client(), 60, () => { });
        }

        Command.Succeed("replay", scratch["raw.csv"], "--out", scratch["b.csv"], "--motion", scratch["m.csv"]);

        List<Dictionary<string, string>> seconds = Command.Rows(File.ReadAllText(scratch["m.csv"]));
        string Arm(double timeS) => seconds.First(row => Command.Number(row["time_s"]) >= timeS)["arm"];
        Assert.Equal(("heart", "above"), (Arm(30), Arm(55)));
        Assert.Contains(seconds, row => row["moving"] == "1");
        List<Dictionary<string, string>> beats = Command.Rows(File.ReadAllText(scratch["b.csv"]));
        Assert.InRange(beats.Count(row => row["pat_ms"] != "" && row["force_ut"] != ""), 45, 80);
    }
}
