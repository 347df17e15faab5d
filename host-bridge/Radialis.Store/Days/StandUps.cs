using Radialis.Analysis;
using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Store.Days;

/// <summary>Finds a wearer's stand-ups in the store, and analyses them.</summary>
internal sealed class StandUps(History history)
{
    // Signs closer together than this are of one stand-up, and the surest is kept.
    private const double SameStandUpS = WristResponse.RiseWithinS;

    /// <summary>In time order.</summary>
    public List<StandUpTime> In(TimeRange range)
    {
        List<StandTest> tests = history.Diary.StandTests.In(range);
        List<StandUpTime> standUps = tests.ConvertAll(test => new StandUpTime(StandUpKind.Guided, test));
        AddUnlessListed(standUps, history.Events.In(EventCode.Mark, range), StandUpKind.Marked);
        AddUnlessListed(standUps, history.Events.In(EventCode.StandUp, range), StandUpKind.Detected);
        return [.. standUps.OrderBy(standUp => standUp.TimeS)];
    }

    public StandUp Analyse(StandTest test)
    {
        double standS = test.Standing.FromS;
        TimeRange withRest = test.Standing with { FromS = standS - StandUp.RestS };
        var rising = new TimeRange(standS - SameStandUpS, standS + SameStandUpS);

        List<Beat> beats = history.Beats(withRest);
        bool sawRise = history.Events.In(EventCode.StandUp, rising).Count > 0;
        bool domeShifted = history.Events.In(EventCode.HoldDown, withRest).Count > 0;
        WristResponse wrist = WristResponse.Of(beats, test.Standing, sawRise, domeShifted);
        return StandUp.OfEstimated(beats.Select(CurvePoint.Of), test, wrist);
    }

    /// <summary>Adds the signs that are not near a stand-up of a surer kind.</summary>
    private static void AddUnlessListed(List<StandUpTime> standUps, List<TimedEvent> signs, StandUpKind kind)
    {
        double[] surerS = [.. standUps.Select(standUp => standUp.TimeS).Order()];
        foreach (TimedEvent sign in signs)
        {
            if (surerS.Length == 0 || Math.Abs(Sorted.Nearest(surerS, sign.TimeS) - sign.TimeS) > SameStandUpS)
            {
                var standing = new TimeRange(sign.TimeS, sign.TimeS + StandUp.ClassicS);
                standUps.Add(new StandUpTime(kind, new StandTest(standing, StandReadings.None)));
            }
        }
    }
}
