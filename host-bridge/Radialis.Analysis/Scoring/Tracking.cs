using Radialis.Core;

namespace Radialis.Analysis.Scoring;

internal readonly record struct TrackingWindow(double StartS, Comparison Sbp, Comparison Dbp)
{
    /// <summary>Sets the mean of some estimated beats beside the truth.</summary>
    public static TrackingWindow Of(
        double startS,
        CuffReading truth,
        CuffReading held,
        IReadOnlyCollection<Beat> estimated
    )
    {
        double? Mean(Func<Beat, double?> figure) => estimated.Average(figure);
        var sbp = new Comparison(truth.Sbp, held.Sbp, Mean(beat => beat.Sbp), Mean(beat => beat.SbpSd));
        var dbp = new Comparison(truth.Dbp, held.Dbp, Mean(beat => beat.Dbp), Mean(beat => beat.DbpSd));
        return new TrackingWindow(startS, sbp, dbp);
    }
}

/// <summary>Cuts a recording into 30 s windows, and sets the mean estimate in each beside the mean reference.</summary>
internal static class Tracking
{
    public const int FewestBeats = 5;

    /// <summary>A recording's first window starts this far into it.</summary>
    public const double LeadInS = 30;

    private const double WindowS = CuffReading.WindowS;

    /// <summary>
    /// What a perfect cuff would have read in each window from 30 s on, timed at the window's end and not yet rounded.
    /// </summary>
    public static List<CuffReading> ReferenceWindows(IEnumerable<ArterialBeat> reference, double startS, double endS) =>
        Means(reference, startS + LeadInS, endS, WindowS);

    /// <summary>The mean pressures of each whole window with enough beats, timed at its end.</summary>
    public static List<CuffReading> Means(IEnumerable<ArterialBeat> beats, double fromS, double untilS, double windowS)
    {
        int WindowIndex(ArterialBeat beat) => (int)Math.Floor((beat.TimeS - fromS) / windowS);

        var readings = new List<CuffReading>();
        foreach (IGrouping<int, ArterialBeat> window in beats.GroupBy(WindowIndex))
        {
            double windowEndS = fromS + ((window.Key + 1) * windowS);
            if (window.Key >= 0 && windowEndS <= untilS && window.Count() >= FewestBeats)
            {
                double sbp = window.Average(beat => beat.Sbp);
                double dbp = window.Average(beat => beat.Dbp);
                readings.Add(new CuffReading(windowEndS, sbp, dbp));
            }
        }

        return readings;
    }

    /// <summary>Scores every window that starts after the first reading and was not itself read by the cuff.</summary>
    public static List<TrackingWindow> Compare(
        IEnumerable<CuffReading> reference,
        IReadOnlyList<CuffReading> readings,
        IReadOnlyList<Beat> beats,
        double windowS = WindowS
    )
    {
        Beat[] estimated = [.. beats.Where(beat => beat.Sbp is not null)];
        double[] timesS = [.. estimated.Select(beat => beat.TimeS)];
        bool IsScored(CuffReading truth) =>
            truth.TimeS > readings[0].TimeS && readings.All(reading => reading.TimeS != truth.TimeS);

        var windows = new List<TrackingWindow>();
        foreach (CuffReading truth in reference.Where(IsScored))
        {
            double startS = truth.TimeS - windowS;
            int from = Sorted.FirstAtOrAfter(timesS, startS);
            int until = Sorted.FirstAtOrAfter(timesS, truth.TimeS);
            Beat[] inside = estimated[from..until];
            CuffReading held = readings.Last(reading => reading.TimeS < truth.TimeS);
            windows.Add(TrackingWindow.Of(startS, truth, held, inside.Length >= FewestBeats ? inside : []));
        }

        return windows;
    }
}
