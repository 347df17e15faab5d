using Radialis.Analysis;
using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Store.Days;

internal enum StandUpKind
{
    Guided,

    /// <summary>The wearer pressed the button.</summary>
    Marked,
    Detected,
}

/// <summary>A stand-up, timed in seconds since 1970. Only a guided one is known to start from lying and to stay standing.</summary>
internal sealed record StandUpTime(double TimeS, StandUpKind Kind, double StandingS);

/// <summary>Finds a wearer's stand-ups in the store, and analyses them.</summary>
internal sealed class StandUps(History history)
{
    // Signs closer together than this are of one stand-up, and the surest is kept.
    private const double SameS = 30;

    /// <summary>In time order.</summary>
    public List<StandUpTime> In(TimeRange range)
    {
        List<StandUpTime> found =
        [
            .. history
                .Diary.StandTests(range)
                .Select(test => new StandUpTime(test.FromS, StandUpKind.Guided, test.Seconds)),
        ];
        foreach (
            (EventCode code, StandUpKind kind) in (ReadOnlySpan<(EventCode, StandUpKind)>)
                [(EventCode.Mark, StandUpKind.Marked), (EventCode.StandUp, StandUpKind.Detected)]
        )
        {
            double[] surerS = [.. found.Select(one => one.TimeS).Order()];
            found.AddRange(
                history
                    .Events(code, range)
                    .Where(sign =>
                        surerS.Length == 0 || Math.Abs(Sorted.Nearest(surerS, sign.TimeS) - sign.TimeS) > SameS
                    )
                    .Select(sign => new StandUpTime(sign.TimeS, kind, StandUp.ClassicS))
            );
        }

        return [.. found.OrderBy(one => one.TimeS)];
    }

    public StandUp Analyse(StandUpTime time) =>
        StandUp.Analyse(
            history.Beats(new TimeRange(time.TimeS - StandUp.RestS, time.TimeS + time.StandingS)).Select(CurvePoint.Of),
            time.TimeS,
            time.StandingS
        );
}
