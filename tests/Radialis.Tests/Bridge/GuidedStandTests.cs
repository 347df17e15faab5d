using Radialis.Analysis.Standing;
using Radialis.Bridge.Guidance;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Days;
using Radialis.Validation.Demo;

namespace Radialis.Tests.Bridge;

/// <summary>The guided test on a simulated wearer, through the firmware, the link and the store.</summary>
public class GuidedStandTests
{
    private const double LyingS = 90;

    [Theory]
    [InlineData(0, "no_fall")]
    [InlineData(26, "fall")]
    public void The_cuff_judges_and_the_device_adds_the_rise_the_heart_rate_and_the_force_pulse(
        double fallMmHg,
        string verdict
    )
    {
        // It is never calibrated.
        using var living = new Living();
        living.Device.RunUntil(10);
        living.Wearer.Circulation.OrthostaticFallMmHg = fallMmHg;

        living.Coach.StandTest(LyingS, StandUp.ClassicS, CuffOn(living));

        StandUp result = Stored(living);
        Assert.Equal((verdict, true), (EnumText.Spell(result.Verdict), result.Rose));
        Assert.InRange(result.HeartRateRise!.Value, 4, 20);
        Assert.InRange(result.ForcePulseChangePercent!.Value, -15, 10);
        Assert.Empty(new CuffReadings(living.Database).Of(1));
    }

    [Fact]
    public void A_test_in_which_nobody_stood_clears_nobody()
    {
        using Living living = new Living().Calibrated();
        var unheeded = new Coach(living.Database, living.Sync, living.Device.Client(), (_, _) => { });

        unheeded.StandTest(LyingS, StandUp.ClassicS, CuffOn(living));

        StandUp result = Stored(living);
        Assert.NotNull(result.Cuff.ThreeMinutes);
        Assert.Equal((StandReason.DidNotRise, null), (result.Reason, result.Classic.Met));
    }

    [Fact]
    public void A_wearer_who_stops_after_one_low_reading_keeps_it_and_its_fall()
    {
        using Living living = new Living().Calibrated();
        living.Wearer.Circulation.OrthostaticFallMmHg = 30;
        SimulatedStandCuff cuff = CuffOn(living);
        Coach coach = CoachWhoseLinkFails(
            living,
            () => cuff.Readings.OneMinute is not null,
            new OperationCanceledException()
        );

        StandOutcome outcome = coach.StandTest(LyingS, StandUp.ClassicS, cuff);

        Assert.True(outcome.WasStopped);
        Assert.InRange(outcome.Test.Standing.Seconds, 69, 72);
        Assert.Equal((StandReason.CuffFall, false), (Stored(living).Reason, Stored(living).Stood));
    }

    [Fact]
    public void A_test_that_is_stopped_before_standing_keeps_its_lying_reading()
    {
        using Living living = new Living().Calibrated();
        SimulatedStandCuff cuff = CuffOn(living);
        Coach coach = CoachWhoseLinkFails(
            living,
            () => cuff.Readings.Lying is not null,
            new OperationCanceledException()
        );

        coach.StandTest(LyingS, StandUp.ClassicS, cuff);

        Assert.NotNull(Stored(living).Cuff.Lying);
        Assert.Equal(StandVerdict.CannotTell, Stored(living).Verdict);
    }

    [Fact]
    public void A_test_goes_on_without_its_link_and_the_next_sync_completes_it()
    {
        using Living living = new Living().Calibrated();
        SimulatedStandCuff cuff = CuffOn(living);
        Coach coach = CoachWhoseLinkFails(
            living,
            () => cuff.Readings.Lying is not null,
            new LinkLostException("Gone.")
        );
        var plan = new StandPlan(LyingS, StandUp.ClassicS, cuff)
        {
            WaitWithoutLink = wait => living.Device.RunUntil(living.Device.Clock.NowS + wait.TotalSeconds),
        };

        Assert.Equal("Gone.", coach.StandTest(plan).LinkFailure);
        Assert.Equal(StandReason.RiseNotSeen, Stored(living).Reason);

        living.Sync.Pull(living.Device.Client());
        Assert.Equal(StandReason.CuffWithinLimits, Stored(living).Reason);
    }

    private static SimulatedStandCuff CuffOn(Living living) => new(living.Wearer, living.Device.Clock);

    private static StandUp Stored(Living living)
    {
        History history = History.Of(living.Database, wearer: null);
        return new StandUps(history).Analyse(Assert.Single(history.Diary.StandTests.In(TimeRange.Always)));
    }

    private static Coach CoachWhoseLinkFails(Living living, Func<bool> when, Exception failure)
    {
        var client = new DeviceClient(new FailingLink(living.Device.Connect(), when, failure), living.Device.Clock);
        void Follow(Cue cue, double forS) => living.Wearer.Follow(cue, living.Device.Clock.NowS, forS);
        return new Coach(living.Database, living.Sync, client, Follow);
    }

    private sealed class FailingLink(ITransport link, Func<bool> when, Exception failure) : ITransport
    {
        public string Name => link.Name;

        public void Send(ReadOnlySpan<byte> packet) => link.Send(packet);

        public byte[]? Receive(TimeSpan timeout) => when() ? throw failure : link.Receive(timeout);

        public void Dispose() => link.Dispose();
    }
}
