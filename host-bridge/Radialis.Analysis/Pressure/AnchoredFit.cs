using MathNet.Numerics.Statistics;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>
/// One model's fit to points that all have the anchor's arm height. Every model is a level plus slopes on the features'
/// changes from the anchor. The published ones differ in how they bend the change of arrival time.
/// </summary>
internal sealed class AnchoredFit(
    ModelKind kind,
    Prior population,
    double heightCm,
    CalibrationPoint[] points,
    CalibrationPoint anchor
)
{
    private const int HyperbolaRefits = 3;

    // Keeps the hyperbola off its pole.
    private const double LeastHyperbolaDivisor = 0.05;

    // Arrival times whose squared deviations add up to less than this, in ms², show no slope.
    private const double LeastSumOfSquares = 1;

    private readonly GescheCurve _gesche = new(heightCm, anchor.ArrivalMs);

    public PressureModel Model()
    {
        (PressurePrior sbpPrior, PressurePrior dbpPrior) = population.For(kind);
        FittedTerms sbp = Fit(reading => reading.Sbp, sbpPrior);
        FittedTerms dbp = Fit(reading => reading.Dbp, dbpPrior);
        return new PressureModel(anchor.Reading.TimeS, anchor.FeatureValues, population.HalfLifeS, sbp, dbp)
        {
            BelowMs = RangeBelowMs(),
        };
    }

    private static double[] OnlyArrival(double value) => [value, .. new double[Features.Count - 1]];

    private double RangeBelowMs() =>
        kind switch
        {
            ModelKind.Radialis or ModelKind.Linear or ModelKind.Ridge => PressureModel.UsualRangeMs,
            ModelKind.Gesche => Math.Min(_gesche.RangeBelowMs, PressureModel.UsualRangeMs),
            _ => anchor.ArrivalMs / 2,
        };

    private FittedTerms Fit(Func<CuffReading, double> pressure, PressurePrior prior) =>
        kind switch
        {
            ModelKind.Inverse => FitBent(pressure, prior, InverseBend),
            ModelKind.InverseSquare => FitBent(pressure, prior, InverseSquareBend),
            ModelKind.MoensKorteweg => FitBent(pressure, prior, LogarithmBend),
            ModelKind.Hyperbola => FitHyperbola(pressure, prior),
            ModelKind.Gesche => FitGesche(pressure, prior),
            _ => FitBent(pressure, prior, changeMs => changeMs),
        };

    private double InverseBend(double changeMs) => changeMs / ArrivalRatio(changeMs);

    private double InverseSquareBend(double changeMs) =>
        anchor.ArrivalMs / 2 * (1 - Math.Pow(ArrivalRatio(changeMs), -2));

    private double LogarithmBend(double changeMs) => anchor.ArrivalMs * Math.Log(ArrivalRatio(changeMs));

    /// <summary>The arrival time after a change, over the anchor's.</summary>
    private double ArrivalRatio(double changeMs) => 1 + (changeMs / anchor.ArrivalMs);

    // The hyperbola's bend depends on its own slope: PAT + K₂ is the level over that slope.
    private FittedTerms FitHyperbola(Func<CuffReading, double> pressure, PressurePrior prior)
    {
        FittedTerms FitWith(double slopeShare) =>
            FitBent(pressure, prior, changeMs =>
                changeMs / Math.Max(1 - (slopeShare * changeMs), LeastHyperbolaDivisor)
            );

        FittedTerms terms = FitWith(prior.Slopes[Features.Arrival]);
        for (int refit = 0; refit < HyperbolaRefits; refit++)
        {
            terms = FitWith(terms.Slopes[Features.Arrival] / terms.Level);
        }

        return terms;
    }

    // The curve fixes the slope, and the readings only move its level.
    private FittedTerms FitGesche(Func<CuffReading, double> pressure, PressurePrior prior)
    {
        // The paper has SBP only. DBP follows it in the population's proportion.
        double sbpSlopeShare = _gesche.SlopeMmHgPerMs / points.Select(point => point.Reading.Sbp).Median();
        double slopeShare =
            sbpSlopeShare * prior.Slopes[Features.Arrival] / population.SbpByArrival.Slopes[Features.Arrival];

        PressurePrior fixedSlope = prior with { Slopes = OnlyArrival(slopeShare), SlopeSds = OnlyArrival(0) };
        FittedTerms terms = FitBent(pressure, fixedSlope, _gesche.Bend);
        return terms with { SlopeSds = OnlyArrival(prior.SlopeSds[Features.Arrival] * terms.Level) };
    }

    private FittedTerms FitBent(Func<CuffReading, double> pressure, PressurePrior prior, Func<double, double> bend)
    {
        Observation Observe(CalibrationPoint point)
        {
            double[] changes = CalibrationPoint.Changes(point.FeatureValues, anchor.FeatureValues);
            changes[Features.Arrival] = bend(changes[Features.Arrival]);
            return new Observation(pressure(point.Reading), changes, point.Reading.TimeS - anchor.Reading.TimeS)
            {
                StepVariance = Math.Abs(point.StepVariance - anchor.StepVariance),
            };
        }

        Observation[] readings = [.. points.Select(Observe)];
        bool usesPrior = kind switch
        {
            ModelKind.Radialis => true,
            ModelKind.Ridge => false,
            _ => readings.Length < ModelFitter.PlentifulPoints,
        };
        FittedTerms terms = usesPrior
            ? PersonalFit.Fit(readings, prior, population.HalfLifeS)
            : FitAsPublished(readings, prior);
        return terms with { Bend = bend };
    }

    private FittedTerms FitAsPublished(Observation[] readings, PressurePrior prior)
    {
        double meanMmHg = readings.Average(reading => reading.MmHg);
        (double level, double[] slopes) =
            kind == ModelKind.Ridge ? FitRidge(readings, meanMmHg) : FitLine(readings, meanMmHg, prior);

        double Error(Observation reading) => level + reading.ChangeMmHg(slopes) - reading.MmHg;
        double residualMmHg = Math.Sqrt(readings.Average(reading => Math.Pow(Error(reading), 2)));

        // The published methods state no uncertainty, so they get that of a single reading, or their own residual if
        // it is more.
        var meanReading = new Observation(meanMmHg, Changes: new double[Features.Count], AfterS: 0);
        FittedTerms single = PersonalFit.Fit([meanReading], prior, population.HalfLifeS);
        return single with { Level = level, Slopes = slopes, BaseSd = Math.Max(single.BaseSd, residualMmHg) };
    }

    private (double Level, double[] Slopes) FitLine(Observation[] readings, double meanMmHg, PressurePrior prior)
    {
        double meanChangeMs = readings.Average(reading => reading.Changes[Features.Arrival]);
        double DeviationMs(Observation reading) => reading.Changes[Features.Arrival] - meanChangeMs;
        double sumOfSquares = readings.Sum(reading => Math.Pow(DeviationMs(reading), 2));

        bool keepsPriorSlope = kind == ModelKind.Gesche || sumOfSquares < LeastSumOfSquares;
        double slope = keepsPriorSlope
            ? prior.Slopes[Features.Arrival] * readings.Select(reading => reading.MmHg).Median()
            : readings.Sum(reading => DeviationMs(reading) * (reading.MmHg - meanMmHg)) / sumOfSquares;
        return (meanMmHg - (slope * meanChangeMs), OnlyArrival(slope));
    }

    // The method knows no population, so from a few readings it can only hold their mean.
    private static (double Level, double[] Slopes) FitRidge(Observation[] readings, double meanMmHg)
    {
        double[] slopes = new double[Features.Count];
        if (readings.Length < ModelFitter.PlentifulPoints)
        {
            return (meanMmHg, slopes);
        }

        // Its arrival time is to the pulse's peak: the foot's plus the crest time.
        static double[] PeakArrivalAndRate(Observation reading) =>
            [reading.Changes[Features.Arrival] + reading.Changes[Features.Crest], reading.Changes[Features.Rate]];
        RidgeFit fit = RidgeFit.CrossValidated(
            inputs: [.. readings.Select(PeakArrivalAndRate)],
            targets: [.. readings.Select(reading => reading.MmHg)]
        );
        slopes[Features.Arrival] = fit.Slopes[0];
        slopes[Features.Crest] = fit.Slopes[0];
        slopes[Features.Rate] = fit.Slopes[1];
        return (fit.Intercept, slopes);
    }
}
