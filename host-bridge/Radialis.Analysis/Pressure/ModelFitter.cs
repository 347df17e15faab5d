using MathNet.Numerics.Statistics;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

internal enum ModelKind
{
    /// <summary>All features, from a population prior made personal.</summary>
    Radialis,

    /// <summary>a × PAT + b.</summary>
    Linear,

    /// <summary>a / PAT + b.</summary>
    Inverse,

    /// <summary>a / PAT² + b.</summary>
    InverseSquare,

    /// <summary>K₁ / (PAT + K₂).</summary>
    Hyperbola,

    /// <summary>a × ln PAT + b.</summary>
    MoensKorteweg,

    /// <summary>Gesche's fixed curve, moved to meet the readings.</summary>
    Gesche,

    /// <summary>a × (R peak to pulse peak) + b × heart rate + c, by ridge regression.</summary>
    Ridge,
}

/// <summary>Fits any of the models to known pressures: a few cuff readings, or hundreds of beats of an arterial line.</summary>
internal sealed record ModelFitter(ModelKind Kind, Prior Prior, double HeightCm = ModelFitter.UsualHeightCm)
{
    /// <summary>Older readings than these add little, and a fit's cost grows with the cube of their number.</summary>
    public const int MostReadings = 40;

    public const string Implausible = "together with the earlier readings it gives pressures that no person could have";

    public const double UsualHeightCm = 175;

    /// <summary>With this many points, a published model is fitted as it was published, to the data alone.</summary>
    public const int PlentifulPoints = 25;

    // Gesche's ninth power takes over above this speed (250 ms at 175 cm). Arrival times from other hardware can land there
    // through nothing but a fixed delay, so a reading is placed on the curve no higher than the second (300 ms).
    private const double GescheFastestCmPerMs = 0.35;
    private const double GescheAnchorCmPerMs = 0.35 * 250 / 300;

    // Judgement: a blood column is not a change of the whole body's pressure, and leaves the heart's own delay alone.
    private const double RaiseSlopeSdShare = 0.5;

    /// <summary>The wearer's own response to height, from a guided arm raise.</summary>
    public HeightResponse? Raise { get; init; }

    /// <summary>The default model with the prior that ships.</summary>
    public static ModelFitter Default => new(ModelKind.Radialis, PriorFile.Shipped.Prior);

    /// <summary>Gesche et al., Eur J Appl Physiol 2012;112:309, with the speed as half the height over the arrival time.</summary>
    public static double GescheMmHg(double cmPerMs) =>
        (700 * cmPerMs * Math.Exp(-cmPerMs)) + (766_000 * Math.Pow(cmPerMs, 9));

    /// <param name="points">At least one, in time order.</param>
    /// <param name="anchor">The one to be most exact at. By default the last.</param>
    public PressureModel Fit(IReadOnlyList<CalibrationPoint> points, CalibrationPoint? anchor = null)
    {
        anchor ??= points[^1];
        HeightResponse response = Raise
            ?? Hydrostatics.Assumed(
                (Kind == ModelKind.Radialis ? Prior.Sbp : Prior.SbpByArrival).Slopes[Features.Arrival]
                    * anchor.Reading.Sbp
            );

        // Arrival times at the wrist and at the finger cannot be compared, nor can either with none.
        CalibrationPoint[] alike =
        [
            .. points.Where(point =>
                (point.ByForce, point.Values[Features.Arrival] == 0)
                == (anchor.ByForce, anchor.Values[Features.Arrival] == 0)
            ),
        ];
        ModelFitter personal = this with
        {
            Kind = anchor.Values[Features.Arrival] == 0 ? ModelKind.Radialis : Kind,
            Prior = Raise is null ? Prior : Prior.Scaled(SlopeRatio(Raise, anchor.Reading)),
        };
        return personal.FitLevelled([.. alike.Select(point => point.At(anchor.HeightCm, response))], anchor) with
        {
            Anchor = anchor,
            Response = response,
        };
    }

    /// <summary>
    /// The known blood column of an arm raise gives a slope in mmHg for each ms. It is one noisy sight of how the wearer
    /// differs from the population, and is weighed against that as such.
    /// </summary>
    private double SlopeRatio(HeightResponse raise, CuffReading reading)
    {
        double usual =
            -(
                (Prior.SbpByArrival.Slopes[Features.Arrival] * reading.Sbp)
                + (2 * Prior.DbpByArrival.Slopes[Features.Arrival] * reading.Dbp)
            ) / 3;
        double spread = Math.Pow(
            Prior.SbpByArrival.SlopeSds[Features.Arrival] / Prior.SbpByArrival.Slopes[Features.Arrival],
            2
        );
        return Math.Pow(
            Hydrostatics.MmHgPerMs(raise) / usual,
            spread / (spread + (RaiseSlopeSdShare * RaiseSlopeSdShare))
        );
    }

    private PressureModel FitLevelled(CalibrationPoint[] points, CalibrationPoint anchor)
    {
        double arrivalMs = anchor.Values[Features.Arrival];
        bool own = Kind == ModelKind.Radialis;
        double gescheSbpSlope =
            (GescheAt(arrivalMs, 0.5) - GescheAt(arrivalMs, -0.5)) / points.Select(point => point.Reading.Sbp).Median();
        return new PressureModel(
            anchor.Reading.TimeS,
            anchor.Values,
            Prior.HalfLifeS,
            Terms(reading => reading.Sbp, own ? Prior.Sbp : Prior.SbpByArrival),
            Terms(reading => reading.Dbp, own ? Prior.Dbp : Prior.DbpByArrival)
        )
        {
            BelowMs = Kind switch
            {
                ModelKind.Radialis or ModelKind.Linear or ModelKind.Ridge => 200,
                ModelKind.Gesche => Math.Min(GeschePlaceMs(arrivalMs) - (HeightCm / 2 / GescheFastestCmPerMs), 200),
                _ => arrivalMs / 2,
            },
        };

        FittedTerms Terms(Func<CuffReading, double> pressure, PressurePrior prior)
        {
            if (Kind == ModelKind.Gesche)
            {
                // The paper has SBP only. DBP follows it in the population's proportion.
                double slope =
                    gescheSbpSlope * prior.Slopes[Features.Arrival] / Prior.SbpByArrival.Slopes[Features.Arrival];
                FittedTerms terms = FitBent(
                    points,
                    anchor,
                    pressure,
                    prior with
                    {
                        Slopes = OnlyArrival(slope),
                        SlopeSds = OnlyArrival(0),
                    },
                    Bend(arrivalMs, 0)
                );
                return terms with { SlopeSds = OnlyArrival(prior.SlopeSds[Features.Arrival] * terms.Level) };
            }

            // The hyperbola's bend depends on its own slope: PAT + K₂ is the level over that slope.
            FittedTerms fitted = FitBent(
                points,
                anchor,
                pressure,
                prior,
                Bend(arrivalMs, prior.Slopes[Features.Arrival])
            );
            for (int round = 0; Kind == ModelKind.Hyperbola && round < 3; round++)
            {
                fitted = FitBent(
                    points,
                    anchor,
                    pressure,
                    prior,
                    Bend(arrivalMs, fitted.Slopes[Features.Arrival] / fitted.Level)
                );
            }

            return fitted;
        }
    }

    private static double[] OnlyArrival(double value) => [value, .. new double[Features.Count - 1]];

    private double GeschePlaceMs(double arrivalMs) => Math.Max(arrivalMs, HeightCm / 2 / GescheAnchorCmPerMs);

    private double GescheAt(double arrivalMs, double changeMs) =>
        GescheMmHg(
            Math.Min(HeightCm / 2 / Math.Max(GeschePlaceMs(arrivalMs) + changeMs, 1), GescheFastestCmPerMs * 1.01)
        );

    private Func<double, double> Bend(double arrivalMs, double slopeShare) =>
        Kind switch
        {
            ModelKind.Inverse => d => d / (1 + (d / arrivalMs)),
            ModelKind.InverseSquare => d => arrivalMs / 2 * (1 - Math.Pow(1 + (d / arrivalMs), -2)),
            ModelKind.Hyperbola => d => d / Math.Max(1 - (slopeShare * d), 0.05),
            ModelKind.MoensKorteweg => d => arrivalMs * Math.Log(1 + (d / arrivalMs)),
            ModelKind.Gesche => d =>
                (GescheAt(arrivalMs, d) - GescheAt(arrivalMs, 0))
                / (GescheAt(arrivalMs, 0.5) - GescheAt(arrivalMs, -0.5)),
            _ => d => d,
        };

    private FittedTerms FitBent(
        IReadOnlyList<CalibrationPoint> points,
        CalibrationPoint anchor,
        Func<CuffReading, double> pressure,
        PressurePrior prior,
        Func<double, double> bend
    )
    {
        Observation[] seen =
        [
            .. points.Select(point =>
            {
                double[] changes = CalibrationPoint.Changes(point.Values, anchor.Values);
                changes[Features.Arrival] = bend(changes[Features.Arrival]);
                return new Observation(pressure(point.Reading), changes, point.Reading.TimeS - anchor.Reading.TimeS);
            }),
        ];
        if (Kind == ModelKind.Radialis || (Kind != ModelKind.Ridge && seen.Length < PlentifulPoints))
        {
            return PersonalFit.Fit(seen, prior, Prior.HalfLifeS) with { Bend = bend };
        }

        double mean = seen.Average(one => one.MmHg);
        (double level, double[] slopes) = Kind == ModelKind.Ridge ? FitRidge(seen, mean) : FitLine(seen, mean, prior);
        double residual = Math.Sqrt(
            seen.Average(one =>
                Math.Pow(level + slopes.Zip(one.Changes, (slope, change) => slope * change).Sum() - one.MmHg, 2)
            )
        );

        // The published methods state no uncertainty, so they get that of a single reading, or their own residual if it is more.
        FittedTerms single = PersonalFit.Fit(
            [new Observation(mean, new double[Features.Count], 0)],
            prior,
            Prior.HalfLifeS
        );
        return single with { Level = level, Slopes = slopes, BaseSd = Math.Max(single.BaseSd, residual), Bend = bend };
    }

    private (double Level, double[] Slopes) FitLine(Observation[] seen, double mean, PressurePrior prior)
    {
        double meanChange = seen.Average(one => one.Changes[Features.Arrival]);
        double squares = seen.Sum(one => Math.Pow(one.Changes[Features.Arrival] - meanChange, 2));
        double slope =
            Kind == ModelKind.Gesche || squares < 1
                ? prior.Slopes[Features.Arrival] * seen.Select(one => one.MmHg).Median()
                : seen.Sum(one => (one.Changes[Features.Arrival] - meanChange) * (one.MmHg - mean)) / squares;
        return (mean - (slope * meanChange), OnlyArrival(slope));
    }

    // The method knows no population, so from a few readings it can only hold their mean.
    private static (double Level, double[] Slopes) FitRidge(Observation[] seen, double mean)
    {
        double[] slopes = new double[Features.Count];
        if (seen.Length < PlentifulPoints)
        {
            return (mean, slopes);
        }

        double[] line = RidgeFit.CrossValidated(
            [
                .. seen.Select(one =>
                    new[] { one.Changes[Features.Arrival] + one.Changes[Features.Crest], one.Changes[Features.Rate] }
                ),
            ],
            [.. seen.Select(one => one.MmHg)]
        );
        (slopes[Features.Arrival], slopes[Features.Crest], slopes[Features.Rate]) = (line[1], line[1], line[2]);
        return (line[0], slopes);
    }
}
