using Radialis.Core;
using Radialis.Store.Days;

namespace Radialis.Store.Calibration;

/// <summary>
/// A cuff reading, what the device had logged in the 30 s before it could know of it, and the reading before.
/// </summary>
internal sealed record Prediction(StoredCuffReading Reading, SbpDbp? Estimated, SbpDbp? Held)
{
    private const int FewestBeats = 5;

    /// <summary>Of the readings at some places in a wearer's list.</summary>
    public static List<Prediction> Of(History history, List<StoredCuffReading> readings, IEnumerable<int> places) =>
        [.. places.Select(place => At(history, readings, place))];

    /// <summary>
    /// Mean absolute errors over the used readings that have one before them. Where the device gave no pressure, it
    /// scores as holding.
    /// </summary>
    public static (int Count, SbpDbp Device, SbpDbp Holding)? Score(IEnumerable<Prediction> predictions)
    {
        Prediction[] scored = [.. predictions.Where(IsScored)];
        if (scored.Length == 0)
        {
            return null;
        }

        SbpDbp deviceError = MeanError(scored, prediction => prediction.Estimated ?? prediction.Held);
        SbpDbp holdingError = MeanError(scored, prediction => prediction.Held);
        return (scored.Length, deviceError, holdingError);
    }

    private static Prediction At(History history, List<StoredCuffReading> readings, int place)
    {
        StoredCuffReading reading = readings[place];
        StoredCuffReading? previous = readings.Take(place).LastOrDefault(earlier => earlier.Features is not null);
        SbpDbp? held = previous is null ? null : new SbpDbp(previous.Sbp, previous.Dbp);
        return new Prediction(reading, MeanBefore(history, reading.CuffReading.TimeS), held);
    }

    private static SbpDbp? MeanBefore(History history, double timeS)
    {
        var window = new TimeRange(timeS - CuffReading.WindowS, timeS);
        List<Beat> beats = history.Beats(window).FindAll(beat => beat.Sbp is not null);
        if (beats.Count < FewestBeats)
        {
            return null;
        }

        return new SbpDbp(beats.Average(beat => beat.Sbp) ?? 0, beats.Average(beat => beat.Dbp) ?? 0);
    }

    private static bool IsScored(Prediction prediction) =>
        prediction.Held is not null && prediction.Reading.Features is not null;

    private static SbpDbp MeanError(Prediction[] scored, Func<Prediction, SbpDbp?> predicted) =>
        new(
            scored.Average(prediction => Math.Abs((predicted(prediction)?.Sbp - prediction.Reading.Sbp) ?? 0)),
            scored.Average(prediction => Math.Abs((predicted(prediction)?.Dbp - prediction.Reading.Dbp) ?? 0))
        );
}
