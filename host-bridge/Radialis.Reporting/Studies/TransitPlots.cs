using MathNet.Numerics;
using Radialis.Analysis.Pressure;
using Radialis.Analysis.Transit;
using Radialis.Analysis.Waves;
using Radialis.Core;

namespace Radialis.Reporting.Studies;

/// <summary>The beats at two sites, and the models fitted to the time between them.</summary>
internal static class TransitPlots
{
    // A longer interval holds a gap, and gives no heart rate.
    private const double LongestIntervalS = 2;
    private const int PointsPerCurve = 40;

    private static readonly ModelKind[] Models = [ModelKind.Linear, ModelKind.MoensKorteweg, ModelKind.Gesche];

    public static Plot[] OfBeats(TransitTimes times, double[] smoothedMs) =>
        [OverTime(times, smoothedMs), Templates(times), HeartRates(times)];

    public static Plot OfFits(ReferencedBeat[] smoothed)
    {
        double shortestMs = smoothed.Min(beat => beat.TransitMs);
        double longestMs = smoothed.Max(beat => beat.TransitMs);
        double[] axisMs = Generate.LinearSpaced(PointsPerCurve, shortestMs, longestMs);
        List<Trace> traces = [Trace.Of("beats", smoothed, beat => beat.TransitMs, beat => beat.Sbp)];
        foreach (ModelKind model in Models)
        {
            Func<double, double> sbpAt = TransitFit.Fitted(model, smoothed);
            traces.Add(Trace.Of(EnumText.Spell(model), axisMs, ms => ms, sbpAt, TraceStyle.Dashed));
        }

        return new Plot("Fits to the smoothed series", "transit time, ms", "SBP, mmHg", [.. traces]);
    }

    private static Plot OverTime(TransitTimes times, double[] smoothedMs)
    {
        var series = times.Beats.Zip(smoothedMs, (beat, ms) => (beat.TimeS, Ms: ms));
        Trace smoothed = Trace.Of("smoothed", series, point => point.TimeS, point => point.Ms, TraceStyle.Line);
        Trace beats = Trace.Of("beats", times.Beats, beat => beat.TimeS, beat => beat.TransitMs);
        return new Plot("Transit time", "s", "ms", smoothed, beats) { IsWide = true };
    }

    private static Plot Templates(TransitTimes times) =>
        new(
            "Templates",
            "ms from the mark",
            "share of its size",
            Template("nearer", times.Near.Template, TraceStyle.Line),
            Template("further", times.Far.Template, TraceStyle.Dashed)
        );

    private static Trace Template(string name, Signal template, TraceStyle style)
    {
        double size = template.Values.Select(Math.Abs).DefaultIfEmpty(1).Max();
        return Trace.Of(name, template.Map((value, _) => value / size), style, xScale: 1000);
    }

    private static Plot HeartRates(TransitTimes times) =>
        new(
            "Heart rate",
            "s",
            "beats a minute",
            HeartRate("nearer", times.Near.TimesS),
            HeartRate("further", times.Far.TimesS)
        );

    private static Trace HeartRate(string name, double[] timesS)
    {
        IEnumerable<TimeRange> intervals = timesS
            .Zip(timesS.Skip(1), (beatS, nextS) => new TimeRange(beatS, nextS))
            .Where(interval => interval.Seconds < LongestIntervalS);
        return Trace.Of(name, intervals, interval => interval.UntilS, interval => 60 / interval.Seconds);
    }
}
