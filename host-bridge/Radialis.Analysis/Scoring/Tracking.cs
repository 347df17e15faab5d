using Radialis.Core;

namespace Radialis.Analysis.Scoring;

/// <summary>One pressure over one stretch, in mmHg. <paramref name="Estimate"/> is null when the device gave too few values.</summary>
internal readonly record struct Comparison(double Reference, double Held, double? Estimate, double? Sd)
{
    /// <summary>A stretch without an estimate scores as holding the cuff.</summary>
    public double Given => Estimate ?? Held;

    public double Error => Given - Reference;

    public Comparison Holding => this with { Estimate = Held, Sd = null };
}

internal readonly record struct TrackingWindow(double StartS, Comparison Sbp, Comparison Dbp)
{
    /// <summary>Sets the mean of some estimated beats beside the truth.</summary>
    public static TrackingWindow Of(
        double startS,
        CuffReading truth,
        CuffReading held,
        IReadOnlyCollection<Beat> estimated
    ) =>
        new(
            startS,
            new Comparison(
                truth.Sbp,
                held.Sbp,
                estimated.Average(beat => beat.Sbp),
                estimated.Average(beat => beat.SbpSd)
            ),
            new Comparison(
                truth.Dbp,
                held.Dbp,
                estimated.Average(beat => beat.Dbp),
                estimated.Average(beat => beat.DbpSd)
            )
        );
}

/// <summary>Cuts a recording into 30 s windows, and sets the mean estimate in each beside the mean reference.</summary>
internal static class Tracking
{
    public const int FewestBeats = 5;

    private const double WindowS = CuffReading.WindowS;

    /// <summary>What a perfect cuff would have read in each window from 30 s on, timed at the window's end and not yet rounded.</summary>
    public static List<CuffReading> ReferenceWindows(IEnumerable<ArterialBeat> reference, double startS, double endS) =>
        [
            .. reference
                .GroupBy(beat => (int)((beat.TimeS - startS) / WindowS))
                .Where(window =>
                    window.Key >= 1 && startS + ((window.Key + 1) * WindowS) <= endS && window.Count() >= FewestBeats
                )
                .Select(window => new CuffReading(
                    startS + ((window.Key + 1) * WindowS),
                    window.Average(beat => beat.Sbp),
                    window.Average(beat => beat.Dbp)
                )),
        ];

    /// <summary>Scores every window that starts after the first reading and was not itself read by the cuff.</summary>
    public static List<TrackingWindow> Compare(
        IEnumerable<CuffReading> reference,
        IReadOnlyList<CuffReading> readings,
        IReadOnlyList<Beat> beats
    )
    {
        Beat[] estimated = [.. beats.Where(beat => beat.Sbp is not null)];
        double[] timesS = [.. estimated.Select(beat => beat.TimeS)];
        var windows = new List<TrackingWindow>();
        foreach (
            CuffReading truth in reference.Where(window =>
                window.TimeS > readings[0].TimeS && readings.All(reading => reading.TimeS != window.TimeS)
            )
        )
        {
            Beat[] inside = estimated[
                Sorted.FirstAtOrAfter(timesS, truth.TimeS - WindowS)..Sorted.FirstAtOrAfter(timesS, truth.TimeS)
            ];
            windows.Add(
                TrackingWindow.Of(
                    truth.TimeS - WindowS,
                    truth,
                    readings.Last(reading => reading.TimeS < truth.TimeS),
                    inside.Length >= FewestBeats ? inside : []
                )
            );
        }

        return windows;
    }
}
