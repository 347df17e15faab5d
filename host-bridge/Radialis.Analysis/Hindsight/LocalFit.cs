using MathNet.Numerics.LinearAlgebra;
using Radialis.Analysis.Pressure;
using Radialis.Analysis.Readings;
using Radialis.Protocol;

namespace Radialis.Analysis.Hindsight;

/// <summary>
/// What a few dozen readings in a row say of the time that they span: the wearer's slopes then, and how to weigh the
/// readings at any moment.
/// </summary>
internal sealed class LocalFit
{
    /// <summary>A reading's values are the change of each feature from the anchor's, and then SBP and DBP.</summary>
    public const int SbpValue = Features.Count;
    public const int DbpValue = Features.Count + 1;
    public const int ValueCount = Features.Count + 2;

    private readonly CalibrationPoint[] _points;
    private readonly LevelKriging _kriging;
    private readonly double[][] _values;

    /// <param name="fitter">The wearer's.</param>
    /// <param name="points">In time order. Those with an arrival time all have it from one site.</param>
    public LocalFit(ModelFitter fitter, CalibrationPoint[] points)
    {
        // The middle arrival time is where a bent model's slope should hold.
        CalibrationPoint[] timed = [.. points.Where(point => point.HasArrival).OrderBy(point => point.ArrivalMs)];
        Anchor = timed.Length > 0 ? timed[timed.Length / 2] : points[^1];
        Model = fitter.Fit(points, Anchor);

        (PressurePrior sbpPrior, PressurePrior dbpPrior) = fitter.Prior.For(fitter.Kind);
        DbpSdRatio = dbpPrior.DriftSd / sbpPrior.DriftSd;
        _points = points;
        _kriging = new LevelKriging(sbpPrior, fitter.Prior.HalfLifeS, points);
        _values = Array.ConvertAll(points, ValuesOf);
    }

    public CalibrationPoint Anchor { get; }

    /// <summary>Only its slopes, bend, range and response to height are used.</summary>
    public PressureModel Model { get; }

    /// <summary>DBP's SD over SBP's, each as a share of its pressure.</summary>
    public double DbpSdRatio { get; }

    /// <summary>What an arm's height adds to the arrival time, beyond what the anchor's did.</summary>
    public double HeightDelayMs(in PulseSample sample)
    {
        if (sample.HeightCm is not { } heightCm)
        {
            return 0;
        }

        HeightResponse response = Model.Response;
        double meanDelayMs = response.DelayMs(heightCm) + (response.CurveMs * sample.HeightVariance);
        return meanDelayMs - response.DelayMs(Anchor.HeightCm);
    }

    /// <summary>By their places among the points. Before the first and after the last, both are that one.</summary>
    public ReadingBridge Between(int earlier, int later)
    {
        Vector<double>[] terms =
        [
            _kriging.WithLevelAt(_points[earlier]),
            _kriging.WithLevelAt(_points[later]),
            _kriging.WithDriftAt(_points[earlier]),
            _kriging.WithDriftAt(_points[later]),
        ];
        Vector<double>[] weights = Array.ConvertAll(terms, _kriging.Weights);
        double[][] values = Array.ConvertAll(weights, WeightedValues);
        double[][] explained = Array.ConvertAll(terms, term => Array.ConvertAll(weights, term.DotProduct));
        return new ReadingBridge(_kriging, values, explained);
    }

    private double[] WeightedValues(Vector<double> weights)
    {
        double[] sums = new double[ValueCount];
        for (int point = 0; point < _values.Length; point++)
        {
            double weight = weights.At(point);
            for (int value = 0; value < sums.Length; value++)
            {
                sums[value] += weight * _values[point][value];
            }
        }

        return sums;
    }

    // A feature that a reading lacks is taken to have been the anchor's.
    private double[] ValuesOf(CalibrationPoint point)
    {
        double[] own = point.AtHeight(Anchor.HeightCm, Model.Response).FeatureValues;
        double[] values = [.. new double[Features.Count], point.Reading.Sbp, point.Reading.Dbp];
        for (int feature = 0; feature < Features.Count; feature++)
        {
            if (own[feature] != 0 && Anchor.FeatureValues[feature] != 0)
            {
                values[feature] = own[feature] - Anchor.FeatureValues[feature];
            }
        }

        values[Features.Arrival] = Model.Sbp.Bend(Math.Clamp(values[Features.Arrival], -Model.BelowMs, Model.AboveMs));
        return values;
    }
}
