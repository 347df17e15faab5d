using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis.Transit;

/// <summary>A beat with both a transit time and a reference SBP.</summary>
internal sealed record ReferencedBeat(double TimeS, double TransitMs, double Sbp);

/// <summary>
/// One model of SBP from transit time. The fit figures are on the very beats it was fitted to, and flatter it.
/// The unseen ones are on the second half after fitting to the first, beside holding the first half's mean.
/// </summary>
internal sealed record TransitFit(
    ModelKind Model,
    bool Smoothed,
    double SlopeMmHgPerMs,
    double FitCorrelation,
    double FitMae,
    double UnseenCorrelation,
    double UnseenMae,
    double HoldMae
)
{
    // The calibration models are made for arrival at the finger. They depend only on relative change, so the usual transit time is scaled to this.
    private const double UsualArrivalMs = 300;

    public static ReferencedBeat[] Match(IEnumerable<TransitBeat> beats, List<ArterialBeat> reference, double offsetS)
    {
        double[] timesS = [.. reference.Select(beat => beat.TimeS - offsetS)];
        return timesS.Length == 0
            ? []
            :
            [
                .. beats
                    .Select(beat => (Beat: beat, At: Sorted.NearestIndex(timesS, beat.TimeS)))
                    .Where(pair => Math.Abs(timesS[pair.At] - pair.Beat.TimeS) < 0.5)
                    .Select(pair => new ReferencedBeat(pair.Beat.TimeS, pair.Beat.TransitMs, reference[pair.At].Sbp)),
            ];
    }

    public static ReferencedBeat[] Smooth(ReferencedBeat[] beats, int window) =>
        [
            .. beats
                .Zip(
                    Filters.SavitzkyGolay([.. beats.Select(beat => beat.TransitMs)], window),
                    Filters.SavitzkyGolay([.. beats.Select(beat => beat.Sbp)], window)
                )
                .Select(one => new ReferencedBeat(one.First.TimeS, one.Second, one.Third)),
        ];

    /// <returns>Nothing with too few beats to fit to half of them.</returns>
    public static IEnumerable<TransitFit> All(ReferencedBeat[] beats, int window) =>
        beats.Length < 2 * ModelFitter.PlentifulPoints
            ? []
            : ((bool[])[false, true]).SelectMany(smoothed =>
                ((ModelKind[])[ModelKind.Linear, ModelKind.MoensKorteweg, ModelKind.Gesche]).Select(model =>
                    Score(model, beats, smoothed ? window : 1)
                )
            );

    /// <summary>By least squares. Gesche's curve keeps its published shape, and gets a gain and a level.</summary>
    public static Func<double, double> Fitted(ModelKind model, ReferencedBeat[] beats)
    {
        double usualMs = beats.Select(beat => beat.TransitMs).Median();
        double[] Values(double transitMs) =>
            [Math.Clamp(transitMs / usualMs, 0.4, 2) * UsualArrivalMs, .. new double[Features.Count - 1]];
        CalibrationPoint Point(ReferencedBeat beat) =>
            new(new CuffReading(0, beat.Sbp, beat.Sbp), Values(beat.TransitMs));
        PressureModel fitted = (ModelFitter.Default with { Kind = model }).Fit(
            [.. beats.Select(Point)],
            Point(beats[0] with { TransitMs = usualMs })
        );
        double Curve(double transitMs) => fitted.At(Values(transitMs), 0).Sbp;
        (double level, double gain) = Fit.Line(
            [.. beats.Select(beat => Curve(beat.TransitMs))],
            [.. beats.Select(beat => beat.Sbp)]
        );
        return model == ModelKind.Gesche ? transitMs => level + (gain * Curve(transitMs)) : Curve;
    }

    private static TransitFit Score(ModelKind model, ReferencedBeat[] beats, int window)
    {
        // Each half is smoothed alone, so that nothing of the second reaches the fit.
        (ReferencedBeat[] all, ReferencedBeat[] early, ReferencedBeat[] late) = (
            Smooth(beats, window),
            Smooth(beats[..(beats.Length / 2)], window),
            Smooth(beats[(beats.Length / 2)..], window)
        );
        (Func<double, double> whole, Func<double, double> half) = (Fitted(model, all), Fitted(model, early));
        static double Mae(ReferencedBeat[] some, Func<double, double> sbp) =>
            some.Average(beat => Math.Abs(sbp(beat.TransitMs) - beat.Sbp));
        static double Correlation(ReferencedBeat[] some, Func<double, double> sbp) =>
            Peaks.Correlation(some.Select(beat => sbp(beat.TransitMs)), some.Select(beat => beat.Sbp));
        (double usualMs, double held) = (all.Select(beat => beat.TransitMs).Median(), early.Average(beat => beat.Sbp));
        return new TransitFit(
            model,
            window > 1,
            whole(usualMs + 0.5) - whole(usualMs - 0.5),
            Correlation(all, whole),
            Mae(all, whole),
            Correlation(late, half),
            Mae(late, half),
            Mae(late, _ => held)
        );
    }
}
