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
    /// <summary>Between the two channels' beat intervals, each found without the other.</summary>
    public double HeartRateCorrelation =>
        Peaks.Correlation(Intervals.Select(pair => pair.NearS), Intervals.Select(pair => pair.FarS));

    /// <summary>Most beats pair, and their intervals agree. A paced heart has no variation to correlate, so close agreement will do.</summary>
    public bool HeartRatesAgree =>
        Beats.Count >= Math.Max(0.5 * Near.TimesS.Length, 5)
        && (HeartRateCorrelation > 0.7 || Intervals.Select(pair => Math.Abs(pair.NearS - pair.FarS)).Median() < 0.01);

    private IEnumerable<(double NearS, double FarS)> Intervals =>
        Beats
            .Zip(Beats.Skip(1))
            .Where(pair =>
                Array.BinarySearch(Near.TimesS, pair.Second.TimeS)
                    == Array.BinarySearch(Near.TimesS, pair.First.TimeS) + 1
                && pair.Second.TimeS - pair.First.TimeS < 2
            )
            .Select(pair =>
                (
                    pair.Second.TimeS - pair.First.TimeS,
                    pair.Second.TimeS - pair.First.TimeS + ((pair.Second.TransitMs - pair.First.TransitMs) / 1000)
                )
            );

    /// <summary>An accelerometer rings at each beat, and its band needs steep edges to keep mains hum out. A pulse wave is timed by its steepest rise.</summary>
    public static MatchedBeats Detect(Signal raw, SensorKind kind, double? lowHz = null, double? highHz = null) =>
        kind == SensorKind.Accelerometer
            ? MatchedBeats.Find(Filters.Band(WithoutStuck(raw), lowHz ?? 15, highHz ?? 35, order: 6), eitherSign: true)
            : MatchedBeats.Find(Filters.Band(raw, lowHz ?? 0.8, highHz ?? 15).Slope(), eitherSign: false);

    /// <summary>Seeks each far beat in a window around the commonest delay, which may be longer than a beat on a bedside monitor.</summary>
    public static TransitTimes Match(MatchedBeats near, MatchedBeats far, SensorKind kind)
    {
        (double longestS, double windowS) = kind == SensorKind.Accelerometer ? (0.25, 0.05) : (1.5, 0.08);
        IEnumerable<double> DelaysS(double timeS, double fromS, double untilS) =>
            new ArraySegment<double>(far.TimesS)[Sorted.FirstAtOrAfter(far.TimesS, timeS + fromS)..]
                .Select(farS => farS - timeS)
                .TakeWhile(delayS => delayS < untilS);

        // Of delays a whole beat apart, the true one is the steadiest. Where the rhythm is too even to tell, the shortest is taken.
        double[] delays = [.. near.TimesS.Take(2000).SelectMany(timeS => DelaysS(timeS, 0, longestS)).Order()];
        (double CentreS, int Count)[] votes =
        [
            .. Enumerable
                .Range(0, (int)(longestS * 200))
                .Select(step => step / 200.0)
                .Select(centreS => (centreS, delays.Count(delayS => Math.Abs(delayS - centreS) < 0.02))),
        ];
        int most = votes.Max(vote => vote.Count);
        double roughS = votes.First(vote => vote.Count >= 0.85 * most).CentreS;
        double usualS = delays.Where(delayS => Math.Abs(delayS - roughS) < windowS).DefaultIfEmpty().Median();
        return new TransitTimes(
            near,
            far,
            [
                .. near.TimesS.SelectMany(timeS =>
                    DelaysS(timeS, Math.Max(usualS - windowS, 1e-4), usualS + windowS)
                        .Take(1)
                        .Select(delayS => new TransitBeat(timeS, 1000 * delayS))
                ),
            ]
        );
    }

    /// <summary>A sensor that repeats one value for most of a beat has dropped out, and the step at each end would ring like a beat.</summary>
    private static Signal WithoutStuck(Signal raw)
    {
        double[] values = [.. raw.Values];
        for (int from = 0, until = 1; until <= values.Length; until++)
        {
            if (until == values.Length || values[until] != values[from])
            {
                if (until - from > raw.Samples(0.7))
                {
                    values.AsSpan(Math.Max(from - 1, 0)..Math.Min(until + 1, values.Length)).Fill(double.NaN);
                }

                from = until;
            }
        }

        return raw with
        {
            Values = values,
        };
    }
}
