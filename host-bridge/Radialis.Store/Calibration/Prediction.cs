using Radialis.Analysis.Readings;
using Radialis.Core;
using Radialis.Store.Days;

namespace Radialis.Store.Calibration;

/// <summary>Mean absolute errors in mmHg, over the used readings that have one before them.</summary>
/// <param name="Count">How many those are.</param>
/// <param name="Miss">Of the predictions.</param>
/// <param name="StatedSd">The mean of the SDs that the predictions stated.</param>
/// <param name="Holding">Of holding the reading before.</param>
internal sealed record PredictionScore(int Count, SbpDbp Miss, SbpDbp StatedSd, SbpDbp Holding);

/// <summary>A cuff reading, and what was known of the pressure just before it.</summary>
/// <param name="Reading">The reading.</param>
/// <param name="Estimated">What the device logged in its 30 s.</param>
/// <param name="Held">The used reading before it.</param>
internal sealed record Prediction(StoredCuffReading Reading, SbpDbp? Estimated, SbpDbp? Held)
{
    private const int FewestBeats = 5;

    /// <summary>What the device logged, or where it gave no pressure, what the earlier readings predict.</summary>
    private (SbpDbp MmHg, SbpDbp Sd)? Foreseen { get; init; }

    /// <summary>Of the readings at some places in a wearer's list.</summary>
    public static List<Prediction> Of(History history, IEnumerable<int> places) =>
        [.. places.Select(place => At(history, place))];

    /// <returns>Null when none of the readings tests anything.</returns>
    public static PredictionScore? Score(IEnumerable<Prediction> predictions)
    {
        List<(SbpDbp Miss, SbpDbp Sd, SbpDbp Holding)> scored = [];
        foreach (Prediction prediction in predictions)
        {
            if (prediction is { Reading.IsUsed: true, Held: { } held, Foreseen: { } foreseen })
            {
                scored.Add((prediction.DistanceFrom(foreseen.MmHg), foreseen.Sd, prediction.DistanceFrom(held)));
            }
        }

        if (scored.Count == 0)
        {
            return null;
        }

        return new PredictionScore(
            scored.Count,
            Miss: Mean(scored.ConvertAll(one => one.Miss)),
            StatedSd: Mean(scored.ConvertAll(one => one.Sd)),
            Holding: Mean(scored.ConvertAll(one => one.Holding))
        );
    }

    private static Prediction At(History history, int place)
    {
        List<StoredCuffReading> readings = history.Readings.All;
        StoredCuffReading reading = readings[place];
        StoredCuffReading? previous = readings.Take(place).LastOrDefault(earlier => earlier.IsUsed);
        SbpDbp? held = previous is null ? null : new SbpDbp(previous.Sbp, previous.Dbp);
        (SbpDbp MmHg, SbpDbp Sd)? logged = LoggedBefore(history, reading.CuffReading.TimeS);
        return new Prediction(reading, logged?.MmHg, held)
        {
            Foreseen = logged ?? FromEarlierReadings(history, reading),
        };
    }

    private static (SbpDbp MmHg, SbpDbp Sd)? LoggedBefore(History history, double timeS)
    {
        var window = new TimeRange(timeS - CuffReading.WindowS, timeS);
        List<Beat> beats = history.LoggedBeats(window).FindAll(beat => beat.Sbp is not null);
        if (beats.Count < FewestBeats)
        {
            return null;
        }

        return (
            Mean(beats.ConvertAll(beat => new SbpDbp(beat.Sbp ?? 0, beat.Dbp ?? 0))),
            Mean(beats.ConvertAll(beat => new SbpDbp(beat.SbpSd ?? 0, beat.DbpSd ?? 0)))
        );
    }

    private static (SbpDbp MmHg, SbpDbp Sd)? FromEarlierReadings(History history, StoredCuffReading reading)
    {
        Expectation? expected = reading.DeviceId is { } deviceId
            ? history.Readings.On(deviceId).ForeseenAt(reading.CuffReading.TimeS)
            : null;
        return expected is null ? null : (expected.Predicted, expected.Sd);
    }

    private static SbpDbp Mean(List<SbpDbp> pressures) =>
        new(pressures.Average(pressure => pressure.Sbp), pressures.Average(pressure => pressure.Dbp));

    private SbpDbp DistanceFrom(SbpDbp other) =>
        new(Math.Abs(other.Sbp - Reading.Sbp), Math.Abs(other.Dbp - Reading.Dbp));
}
