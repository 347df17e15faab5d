using MathNet.Numerics.Statistics;
using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Transit;

internal enum SensorKind
{
    Accelerometer,
    Pulse,
}

internal sealed record TransitBeat(double TimeS, double TransitMs);

/// <summary>The time each beat takes from a site near the heart to one further on.</summary>
internal sealed record TransitTimes(MatchedBeats Near, MatchedBeats Far, IReadOnlyList<TransitBeat> Beats)
{
    private const double StuckS = 0.7;

    // The commonest delay is the first, on a grid, with nearly the most votes from the delays within reach of it.
    private const int MostVotingBeats = 2000;
    private const double TrialsASecond = 200;
    private const double VoteReachS = 0.02;
    private const double NearlyMostShare = 0.85;
    private const double ShortestDelayS = 1e-4;

    // For the heart rates to agree.
    private const int FewestMatches = 5;
    private const double LeastMatchedShare = 0.5;
    private const double LeastCorrelation = 0.7;
    private const double CloseAgreementS = 0.01;
    private const double LongestIntervalS = 2;

    /// <summary>Between the two channels' beat intervals, each found without the other.</summary>
    public double HeartRateCorrelation =>
        Peaks.Correlation(
            Intervals().Select(interval => interval.NearS),
            Intervals().Select(interval => interval.FarS)
        );

    /// <summary>
    /// Most beats match, and their intervals agree. A paced heart has no variation to correlate, so close agreement
    /// will do.
    /// </summary>
    public bool HeartRatesAgree =>
        Beats.Count >= Math.Max(LeastMatchedShare * Near.TimesS.Length, FewestMatches)
        && (HeartRateCorrelation > LeastCorrelation || UsualDisagreementS() < CloseAgreementS);

    public static MatchedBeats Detect(Signal raw, SensorKind kind, double? lowHz = null, double? highHz = null)
    {
        if (kind == SensorKind.Accelerometer)
        {
            // It rings at each beat, and its band needs steep edges to keep mains hum out.
            Signal ringing = Filters.Band(WithoutStuck(raw), lowHz ?? 15, highHz ?? 35, order: 6);
            return MatchedBeats.Find(ringing, eitherSign: true);
        }

        // A pulse wave is timed by its steepest rise.
        Signal pulse = Filters.Band(raw, lowHz ?? 0.8, highHz ?? 15);
        return MatchedBeats.Find(pulse.Slope(), eitherSign: false);
    }

    /// <summary>
    /// Seeks each far beat in a window around the commonest delay, which may be longer than a beat on a bedside
    /// monitor.
    /// </summary>
    public static TransitTimes Match(MatchedBeats near, MatchedBeats far, SensorKind kind)
    {
        double longestDelayS = kind == SensorKind.Accelerometer ? 0.25 : 1.5;
        double reachS = kind == SensorKind.Accelerometer ? 0.05 : 0.08;
        double usualS = CommonestDelayS(near, far, longestDelayS, reachS);
        double soonestS = Math.Max(usualS - reachS, ShortestDelayS);

        var beats = new List<TransitBeat>();
        foreach (double nearS in near.TimesS)
        {
            if (DelaysS(nearS, far, soonestS, usualS + reachS) is [double delayS, ..])
            {
                beats.Add(new TransitBeat(nearS, 1000 * delayS));
            }
        }

        return new TransitTimes(near, far, beats);
    }

    // Of delays a whole beat apart, the true one is the steadiest. Where the rhythm is too even to tell, the shortest
    // is taken.
    private static double CommonestDelayS(MatchedBeats near, MatchedBeats far, double longestS, double reachS)
    {
        IEnumerable<double> votersS = near.TimesS.Take(MostVotingBeats);
        double[] delaysS = [.. votersS.SelectMany(nearS => DelaysS(nearS, far, fromS: 0, longestS))];
        IEnumerable<double> DelaysAround(double centreS, double withinS) =>
            delaysS.Where(delayS => Math.Abs(delayS - centreS) < withinS);

        double[] trialsS = [.. Enumerable.Range(0, (int)(longestS * TrialsASecond)).Select(i => i / TrialsASecond)];
        int[] votes = [.. trialsS.Select(trialS => DelaysAround(trialS, VoteReachS).Count())];
        double enoughVotes = NearlyMostShare * votes.Max();
        double roughS = trialsS[Array.FindIndex(votes, count => count >= enoughVotes)];
        return DelaysAround(roughS, reachS).DefaultIfEmpty().Median();
    }

    /// <summary>From one near beat to each far beat that follows it by a delay in this range.</summary>
    private static List<double> DelaysS(double nearS, MatchedBeats far, double fromS, double untilS)
    {
        int first = Sorted.FirstAtOrAfter(far.TimesS, nearS + fromS);
        return [.. far.TimesS.Skip(first).Select(farS => farS - nearS).TakeWhile(delayS => delayS < untilS)];
    }

    /// <summary>
    /// A sensor that repeats one value for most of a beat has dropped out, and the step at each end would ring like a
    /// beat.
    /// </summary>
    private static Signal WithoutStuck(Signal raw)
    {
        double[] values = [.. raw.Values];
        int longestRun = raw.Samples(StuckS);
        int runStart = 0;
        for (int i = 1; i <= values.Length; i++)
        {
            if (i < values.Length && values[i] == values[runStart])
            {
                continue;
            }

            if (i - runStart > longestRun)
            {
                Range runAndItsSteps = Math.Max(runStart - 1, 0)..Math.Min(i + 1, values.Length);
                values.AsSpan(runAndItsSteps).Fill(double.NaN);
            }

            runStart = i;
        }

        return raw with
        {
            Values = values,
        };
    }

    private double UsualDisagreementS() =>
        Intervals().Select(interval => Math.Abs(interval.NearS - interval.FarS)).Median();

    /// <summary>Each interval between two matched beats in a row, as each channel measured it.</summary>
    private IEnumerable<(double NearS, double FarS)> Intervals()
    {
        int NearIndex(TransitBeat beat) => Array.BinarySearch(Near.TimesS, beat.TimeS);
        foreach ((TransitBeat beat, TransitBeat next) in Beats.Zip(Beats.Skip(1)))
        {
            double nearS = next.TimeS - beat.TimeS;
            if (NearIndex(next) == NearIndex(beat) + 1 && nearS < LongestIntervalS)
            {
                yield return (nearS, nearS + ((next.TransitMs - beat.TransitMs) / 1000));
            }
        }
    }
}
