using Radialis.Analysis;
using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Store.Days;

/// <summary>Finds a wearer's stand-ups in the store, and analyses them.</summary>
internal sealed class StandUps(History history)
{
    // Signs closer together than this are of one stand-up, and the surest is kept.
    private const double SameStandUpS = 30;

    /// <summary>In time order.</summary>
    public List<StandUpTime> In(TimeRange range)
    {
        List<TimeRange> tests = history.Diary.StandTests(range);
        List<StandUpTime> standUps = tests.ConvertAll(test => new StandUpTime(
            test.FromS,
            StandUpKind.Guided,
            test.Seconds
        ));
        AddUnlessListed(standUps, history.Events.In(EventCode.Mark, range), StandUpKind.Marked);
        AddUnlessListed(standUps, history.Events.In(EventCode.StandUp, range), StandUpKind.Detected);
        return [.. standUps.OrderBy(standUp => standUp.TimeS)];
    }

    public StandUp Analyse(StandUpTime time)
    {
        List<Beat> beats = history.Beats(new TimeRange(time.TimeS - StandUp.RestS, time.TimeS + time.StandingS));
        return StandUp.Analyse(beats.Select(CurvePoint.Of), time.TimeS, time.StandingS);
    }

    /// <summary>Adds the signs that are not near a stand-up of a surer kind.</summary>
    private static void AddUnlessListed(List<StandUpTime> standUps, List<TimedEvent> signs, StandUpKind kind)
    {
        double[] surerS = [.. standUps.Select(standUp => standUp.TimeS).Order()];
        foreach (TimedEvent sign in signs)
        {
            if (surerS.Length == 0 || Math.Abs(Sorted.Nearest(surerS, sign.TimeS) - sign.TimeS) > SameStandUpS)
            {
                standUps.Add(new StandUpTime(sign.TimeS, kind, StandUp.ClassicS));
            }
        }
    }
}
