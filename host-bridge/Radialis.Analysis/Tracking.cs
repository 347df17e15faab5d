namespace Radialis.Analysis;

/// <summary>One pressure in one window, in mmHg. <paramref name="Estimate"/> is null when the device gave too few values.</summary>
internal readonly record struct Comparison(double Reference, double Held, double? Estimate, double? Sd)
{
    /// <summary>A window without an estimate scores as holding the cuff.</summary>
    public double Error => (Estimate ?? Held) - Reference;

    public double HoldError => Held - Reference;
}

internal readonly record struct TrackingWindow(double StartS, Comparison Sbp, Comparison Dbp);

/// <summary>How well one pressure was followed, beside holding the last cuff reading.</summary>
internal sealed record TrackingScore(int Windows, double MaeMmHg, double HoldMaeMmHg, double WithValuePercent, double IntervalHoldsPercent)
{
    public double Ratio => MaeMmHg / HoldMaeMmHg;

    public static TrackingScore Of(IReadOnlyCollection<Comparison> windows)
    {
        Comparison[] valued = [.. windows.Where(window => window.Estimate is not null)];
        return new TrackingScore(
            windows.Count,
            windows.Sum(window => Math.Abs(window.Error)) / windows.Count,
            windows.Sum(window => Math.Abs(window.HoldError)) / windows.Count,
            100.0 * valued.Length / windows.Count,
            100.0 * valued.Count(window => Math.Abs(window.Error) <= 1.96 * window.Sd) / valued.Length);
    }
}

/// <summary>Cuts a recording into 30 s windows, and sets the mean estimate in each beside the mean reference.</summary>
internal static class Tracking
{
    private const double WindowS = CuffReading.WindowS;
    private const int FewestBeats = 5;

    /// <summary>What a perfect cuff would have read in each window from 30 s on, timed at the window's end and not yet rounded.</summary>
    public static List<CuffReading> ReferenceWindows(IEnumerable<ArterialBeat> reference, double startS, double endS) =>
    [
        .. reference.GroupBy(beat => (int)((beat.TimeS - startS) / WindowS))
            .Where(window => window.Key >= 1 && startS + ((window.Key + 1) * WindowS) <= endS && window.Count() >= FewestBeats)
            .Select(window => new CuffReading(startS + ((window.Key + 1) * WindowS), window.Average(beat => beat.Sbp), window.Average(beat => beat.Dbp))),
    ];

    public static CuffReading Rounded(CuffReading reading) => reading with { Sbp = Math.Round(reading.Sbp), Dbp = Math.Round(reading.Dbp) };

    /// <summary>Scores every window that starts after the first reading and was not itself read by the cuff.</summary>
    public static List<TrackingWindow> Compare(IEnumerable<CuffReading> reference, IReadOnlyList<CuffReading> readings, IReadOnlyList<Beat> beats)
    {
        Beat[] estimated = [.. beats.Where(beat => beat.Sbp is not null)];
        double[] timesS = [.. estimated.Select(beat => beat.TimeS)];
        var windows = new List<TrackingWindow>();
        foreach (CuffReading truth in reference.Where(window => window.TimeS > readings[0].TimeS && readings.All(reading => reading.TimeS != window.TimeS)))
        {
            CuffReading held = readings.Last(reading => reading.TimeS < truth.TimeS);
            Beat[] inside = estimated[Sorted.FirstAtOrAfter(timesS, truth.TimeS - WindowS)..Sorted.FirstAtOrAfter(timesS, truth.TimeS)];
            inside = inside.Length >= FewestBeats ? inside : [];
            windows.Add(new TrackingWindow(
                truth.TimeS - WindowS,
                new Comparison(truth.Sbp, held.Sbp, inside.Average(beat => beat.Sbp), inside.Average(beat => beat.SbpSd)),
                new Comparison(truth.Dbp, held.Dbp, inside.Average(beat => beat.Dbp), inside.Average(beat => beat.DbpSd))));
        }

        return windows;
    }
}
