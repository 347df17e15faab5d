using Radialis.Analysis.Standing;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Store;

namespace Radialis.Bridge.Guidance;

/// <summary>How a guided test is to go.</summary>
/// <param name="LyingS">For how long the wearer lies.</param>
/// <param name="StandingS">For how long they stand.</param>
/// <param name="Cuff">Null asks for no readings.</param>
internal sealed record StandPlan(double LyingS, double StandingS, IStandCuff? Cuff = null)
{
    /// <summary>Lets time pass once the link is lost. Without this, the test ends there.</summary>
    public Action<TimeSpan>? WaitWithoutLink { get; init; }
}

/// <summary>A guided test as it was stored.</summary>
/// <param name="WearerId">Whose.</param>
/// <param name="Test">With the readings that came.</param>
/// <param name="WasStopped">By Ctrl+C, so that its beats are still on the device.</param>
/// <param name="LinkFailure">What else left them there, if anything.</param>
internal sealed record StandOutcome(long WearerId, StandTest Test, bool WasStopped, string? LinkFailure);

/// <summary>
/// One guided test. It is stored as it goes, so whatever ends it, no reading that came is lost. The device logs without
/// the link, so a test whose link is lost goes on, and a later sync completes it.
/// </summary>
internal sealed class StandTestRun(Coach coach, DeviceClient client, Diary diary, StoredDevice device, StandPlan plan)
{
    // A cuff takes about 40 s, and measures in the last 20 of them. This puts those around the minute.
    private const double CuffLeadS = 30;

    // The lying reading is over, and typed, before the wearer gets up.
    private const double LyingCuffLeadS = 75;
    private const double LongestWaitForReadingS = 90;
    private const double PollS = 0.25;

    private StandTest? _test;
    private string? _linkFailure;

    private StandReadings Readings => plan.Cuff?.Readings ?? StandReadings.None;

    /// <exception cref="OperationCanceledException">It was stopped before there was anything to store.</exception>
    public StandOutcome Run()
    {
        bool wasStopped = false;
        try
        {
            Lie();
            Stand();
            Finish();
        }
        catch (OperationCanceledException) when (_test is not null || Readings != StandReadings.None)
        {
            wasStopped = true;
            NoteStop();
        }

        return new StandOutcome(device.WearerId, _test!, wasStopped, _linkFailure);
    }

    private void Lie()
    {
        double untilS = coach.NowS + plan.LyingS;
        coach.Tell(Cue.Lie, plan.LyingS);
        PassUntil(untilS - LyingCuffLeadS);
        plan.Cuff?.Ask(StandPoint.Lying, coach.NowS);
        PassUntil(untilS);
        AwaitReading();
    }

    private void Stand()
    {
        double standS = Begin().Standing.FromS;
        coach.Tell(Cue.Stand, plan.StandingS);
        plan.Cuff?.NoteStanding(standS);
        foreach (StandPoint point in StandReadings.PointsOf(plan.StandingS).Skip(1))
        {
            PassUntil(standS + StandReadings.TimeS(point, plan.StandingS) - CuffLeadS);
            plan.Cuff?.Ask(point, coach.NowS);
            SaveProgress();
        }

        PassUntil(standS + plan.StandingS);
        SaveProgress();
    }

    private void Finish()
    {
        coach.Tell(plan.Cuff is null ? Cue.Relax : Cue.RelaxAfterCuff, Coach.LogLagS);
        PassUntil(coach.NowS + Coach.LogLagS);
        AwaitReading();
        try
        {
            if (_linkFailure is null)
            {
                coach.Pull();
            }
        }
        catch (ExplainedException error)
        {
            _linkFailure = error.Message;
        }
    }

    private void NoteStop()
    {
        // A reading may have been typed just before.
        plan.Cuff?.Collect(coach.NowS);
        StandTest test = _test ?? Begin();
        if (coach.NowS < test.Standing.FromS + plan.StandingS)
        {
            _test = test with { Stood = false };
        }

        SaveProgress();
    }

    private void AwaitReading()
    {
        double latestS = coach.NowS + LongestWaitForReadingS;
        while (plan.Cuff?.IsAwaited == true && coach.NowS < latestS)
        {
            PassUntil(coach.NowS + PollS);
        }
    }

    private void PassUntil(double untilS)
    {
        while (coach.NowS < untilS)
        {
            Wait(TimeSpan.FromSeconds(PollS));
            plan.Cuff?.Collect(coach.NowS);
            if (_test is not null && _test.Cuff != Readings)
            {
                SaveProgress();
            }
        }
    }

    private void Wait(TimeSpan duration)
    {
        if (_linkFailure is not null)
        {
            plan.WaitWithoutLink!(duration);
            return;
        }

        try
        {
            client.Listen(duration);
        }
        catch (LinkLostException error) when (plan.WaitWithoutLink is not null)
        {
            _linkFailure = error.Message;
        }
    }

    private StandTest Begin()
    {
        // To the millisecond, which is how the store knows a test.
        double standS = Utc.Milliseconds(coach.NowS) / 1000.0;
        _test = new StandTest(new TimeRange(standS, standS), Readings);
        diary.AddStandTest(_test.Standing, device);
        diary.StandTests.Save(_test);
        return _test;
    }

    private void SaveProgress()
    {
        TimeRange standing = _test!.Standing;
        double untilS = Math.Clamp(coach.NowS, standing.FromS, standing.FromS + plan.StandingS);
        _test = _test with { Standing = standing with { UntilS = untilS }, Cuff = Readings };
        diary.StandTests.Save(_test);
    }
}
