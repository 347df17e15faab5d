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
    // The calibration models are made for arrival at the finger. They depend only on relative change, so the usual
    // transit time is scaled to this, and the others in proportion, within limits.
    private const double UsualArrivalMs = 300;
    private const double LeastShareOfUsual = 0.4;
    private const double MostShareOfUsual = 2;

    private const double SameBeatS = 0.5;
    private const int UnsmoothedWindow = 1;

    private static readonly ModelKind[] Models = [ModelKind.Linear, ModelKind.MoensKorteweg, ModelKind.Gesche];

    /// <summary>Gives each beat the SBP of the same beat in a reference, whose clock is later by the offset.</summary>
    public static ReferencedBeat[] Match(IEnumerable<TransitBeat> beats, List<ArterialBeat> reference, double offsetS)
    {
        if (reference.Count == 0)
        {
            return [];
        }

        double[] timesS = [.. reference.Select(beat => beat.TimeS - offsetS)];
        var matched = new List<ReferencedBeat>();
        foreach (TransitBeat beat in beats)
        {
            int nearest = Sorted.NearestIndex(timesS, beat.TimeS);
            if (Math.Abs(timesS[nearest] - beat.TimeS) < SameBeatS)
            {
                matched.Add(new ReferencedBeat(beat.TimeS, beat.TransitMs, reference[nearest].Sbp));
            }
        }

        return [.. matched];
    }

    public static ReferencedBeat[] Smooth(ReferencedBeat[] beats, int window)
    {
        double[] transitsMs = Filters.SavitzkyGolay([.. beats.Select(beat => beat.TransitMs)], window);
        double[] sbps = Filters.SavitzkyGolay([.. beats.Select(beat => beat.Sbp)], window);
        return [.. beats.Select((beat, i) => new ReferencedBeat(beat.TimeS, transitsMs[i], sbps[i]))];
    }

    /// <returns>
    /// Every model on the raw beats, then on the smoothed. Nothing with too few to fit to half of them.
    /// </returns>
    public static IEnumerable<TransitFit> All(ReferencedBeat[] beats, int window)
    {
        if (beats.Length < 2 * ModelFitter.PlentifulPoints)
        {
            return [];
        }

        IEnumerable<TransitFit> raw = Models.Select(model => Score(model, beats, UnsmoothedWindow));
        IEnumerable<TransitFit> smoothed = Models.Select(model => Score(model, beats, window));
        return raw.Concat(smoothed);
    }

    /// <summary>By least squares. Gesche's curve keeps its published shape, and gets a gain and a level.</summary>
    /// <returns>SBP for a transit time in ms.</returns>
    public static Func<double, double> Fitted(ModelKind model, ReferencedBeat[] beats)
    {
        Func<double, double> curve = CalibrationCurve(model, beats);
        if (model != ModelKind.Gesche)
        {
            return curve;
        }

        (double level, double gain) = Fit.Line(
            [.. beats.Select(beat => curve(beat.TransitMs))],
            [.. beats.Select(beat => beat.Sbp)]
        );
        return transitMs => level + (gain * curve(transitMs));
    }

    /// <summary>Fits a calibration model, with each beat as a cuff reading and the usual one as its anchor.</summary>
    private static Func<double, double> CalibrationCurve(ModelKind model, ReferencedBeat[] beats)
    {
        double usualMs = UsualTransitMs(beats);
        CalibrationPoint[] points = [.. beats.Select(beat => Point(beat.TransitMs, beat.Sbp))];
        ModelFitter fitter = ModelFitter.Default with { Kind = model };
        PressureModel fitted = fitter.Fit(points, anchor: Point(usualMs, beats[0].Sbp));
        return transitMs => fitted.At(FeatureValues(transitMs), ageS: 0).Sbp;

        CalibrationPoint Point(double transitMs, double sbp) =>
            new(new CuffReading(TimeS: 0, Sbp: sbp, Dbp: sbp), FeatureValues(transitMs));

        double[] FeatureValues(double transitMs)
        {
            double shareOfUsual = Math.Clamp(transitMs / usualMs, LeastShareOfUsual, MostShareOfUsual);
            double[] values = new double[Features.Count];
            values[Features.Arrival] = shareOfUsual * UsualArrivalMs;
            return values;
        }
    }

    private static TransitFit Score(ModelKind model, ReferencedBeat[] beats, int window)
    {
        ReferencedBeat[] whole = Smooth(beats, window);
        Func<double, double> wholeFit = Fitted(model, whole);
        double usualMs = UsualTransitMs(whole);

        // Each half is smoothed alone, so that nothing of the second reaches the fit.
        int middle = beats.Length / 2;
        ReferencedBeat[] firstHalf = Smooth(beats[..middle], window);
        ReferencedBeat[] secondHalf = Smooth(beats[middle..], window);
        Func<double, double> firstHalfFit = Fitted(model, firstHalf);
        double heldSbp = firstHalf.Average(beat => beat.Sbp);

        return new TransitFit(
            model,
            Smoothed: window > UnsmoothedWindow,
            SlopeMmHgPerMs: wholeFit(usualMs + 0.5) - wholeFit(usualMs - 0.5),
            FitCorrelation: Correlation(whole, wholeFit),
            FitMae: Mae(whole, wholeFit),
            UnseenCorrelation: Correlation(secondHalf, firstHalfFit),
            UnseenMae: Mae(secondHalf, firstHalfFit),
            HoldMae: Mae(secondHalf, _ => heldSbp)
        );
    }

    private static double UsualTransitMs(ReferencedBeat[] beats) => beats.Select(beat => beat.TransitMs).Median();

    private static double Mae(ReferencedBeat[] beats, Func<double, double> sbpAt) =>
        beats.Average(beat => Math.Abs(sbpAt(beat.TransitMs) - beat.Sbp));

    private static double Correlation(ReferencedBeat[] beats, Func<double, double> sbpAt) =>
        Peaks.Correlation(beats.Select(beat => sbpAt(beat.TransitMs)), beats.Select(beat => beat.Sbp));
}
