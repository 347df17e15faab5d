using Radialis.Core;
using Radialis.Store.Days;

namespace Radialis.Store.Calibration;

/// <summary>A cuff reading, what the device had logged in the 30 s before it could know of it, and the reading before.</summary>
internal sealed record Prediction(StoredCuffReading Reading, SbpDbp? Estimated, SbpDbp? Held)
{
    private const int FewestBeats = 5;

    /// <summary>Of the readings at some places in a wearer's list.</summary>
    public static List<Prediction> Of(History history, List<StoredCuffReading> all, IEnumerable<int> places) =>
        [
            .. places.Select(place =>
            {
                double timeS = all[place].Reading.TimeS;
                Beat[] valued =
                [
                    .. history
                        .Beats(new TimeRange(timeS - CuffReading.WindowS, timeS))
                        .Where(beat => beat.Sbp is not null),
                ];
                StoredCuffReading? before = all.Take(place).LastOrDefault(reading => reading.Features is not null);
                return new Prediction(
                    all[place],
                    valued.Length < FewestBeats
                        ? null
                        : new SbpDbp(valued.Average(beat => beat.Sbp) ?? 0, valued.Average(beat => beat.Dbp) ?? 0),
                    before is null ? null : new SbpDbp(before.Sbp, before.Dbp)
                );
            }),
        ];

    /// <summary>Mean absolute errors over the used readings that have one before them. Where the device gave no pressure, it scores as holding.</summary>
    public static (int Count, SbpDbp Device, SbpDbp Holding)? Score(IEnumerable<Prediction> predictions)
    {
        Prediction[] scored = [.. predictions.Where(one => one is { Held: not null, Reading.Features: not null })];
        SbpDbp Error(Func<Prediction, SbpDbp?> said) =>
            new(
                scored.Average(one => Math.Abs(said(one)?.Sbp - one.Reading.Sbp ?? 0)),
                scored.Average(one => Math.Abs(said(one)?.Dbp - one.Reading.Dbp ?? 0))
            );
        return scored.Length == 0
            ? null
            : (scored.Length, Error(one => one.Estimated ?? one.Held), Error(one => one.Held));
    }
}
