using MathNet.Numerics;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>One pressure's fitted terms, in mmHg. <see cref="PressureTerms"/> says what each does.</summary>
internal sealed record FittedTerms(
    double Level,
    double Transient,
    double[] Slopes,
    double[] SlopeSds,
    double BaseSd,
    double DriftSd,
    double DailySd
)
{
    /// <summary>Bends the change of arrival time before its slope applies. It passes through 0 with a slope of 1.</summary>
    public Func<double, double> Bend { get; init; } = changeMs => changeMs;

    public double At(double[] changes, double transientLeft) =>
        Level
        + (transientLeft * Transient)
        + changes.Select((change, i) => Slopes[i] * (i == Features.Arrival ? Bend(change) : change)).Sum();
}

/// <summary>A fitted model in floating point, anchored at one reading, and its translation for the device.</summary>
internal sealed record PressureModel(
    double AnchorTimeS,
    double[] Reference,
    double HalfLifeS,
    FittedTerms Sbp,
    FittedTerms Dbp
)
{
    // A new reading is asked for once the calibration's own SD reaches this share of SBP. Three readings that agree stay under it for days.
    private const double AskShare = 0.10;

    // Leaves room for the device's rounding within the 0.5 mmHg that it must keep to.
    private const double CurveToleranceMmHg = 0.2;
    private const int CurveSamples = 64;

    /// <summary>How far arrival time may fall from the reference, in ms, before the model is not to be believed.</summary>
    public double BelowMs { get; init; } = 200;

    public double AboveMs { get; init; } = 200;

    /// <summary>The reading it is anchored at, with the arm's height and the force pulse then.</summary>
    public CalibrationPoint? Anchor { get; init; }

    public HeightResponse Response { get; init; } = new(0, 0, 0);

    public (double Sbp, double Dbp) At(double[] values, double ageS)
    {
        double[] changes = CalibrationPoint.Changes(values, Reference);
        double left = Math.Pow(2, -ageS / HalfLifeS);
        return (Sbp.At(changes, left), Dbp.At(changes, left));
    }

    /// <summary>A bent model becomes a polynomial, over as much of its range as one can follow.</summary>
    public CalibrationRecord ToRecord(long timeUs, double ageS)
    {
        var record = new CalibrationRecord
        {
            TimeUs = timeUs,
            AgeS = Fixed(ageS, 0, 31),
            HalfLifeS = Fixed(HalfLifeS, 0, 16),
            AskSdQ2 = Fixed(AskShare * Sbp.Level, 2, 16),
        };
        Reference.Select(value => Fixed(value, 4, 15)).ToArray().CopyTo(record.ReferenceQ4, 0);
        (record.HeightSlopeQ12, record.HeightCurveQ20, record.HeightSdPercent) = (
            Fixed(Response.SlopeMs, 12, 15),
            Fixed(Response.CurveMs, 20, 15),
            Fixed(100 * Response.SdShare, 0, 8)
        );
        if (Anchor is { } anchor)
        {
            (record.ArrivalByForce, record.HeightCm) = (anchor.ByForce, Fixed(anchor.HeightCm, 0, 7));
            (record.ForceAmplitudeLogQ4, record.ForceMeanQ6) = (
                Fixed(anchor.ForceLog, 4, 12),
                Fixed(anchor.ForceMeanShare, 6, 6)
            );
        }

        for (double share = 1; ; share *= 0.9)
        {
            (record.BelowQ4, record.AboveQ4) = (
                Fixed(share * BelowMs, 4, 16),
                Fixed(Math.Sqrt(share) * AboveMs, 4, 16)
            );
            if (Fill(record.Sbp, Sbp, record) & Fill(record.Dbp, Dbp, record) || share < 0.02)
            {
                return record;
            }
        }
    }

    private static int Fixed(double value, int fractionBits, int magnitudeBits)
    {
        double most = Math.Pow(2, magnitudeBits) - 1;
        return (int)Math.Clamp(Math.Round(Math.ScaleB(value, fractionBits)), -most, most);
    }

    /// <returns>Whether the polynomial follows the bend closely enough.</returns>
    private static bool Fill(PressureTerms terms, FittedTerms fitted, CalibrationRecord record)
    {
        terms.LevelQ2 = Fixed(fitted.Level, 2, 16);
        terms.TransientQ2 = Fixed(fitted.Transient, 2, 15);
        terms.BaseSdQ2 = Math.Max(Fixed(fitted.BaseSd, 2, 16), 1);
        terms.DriftSdQ2 = Fixed(fitted.DriftSd, 2, 16);
        terms.DailySdQ2 = Fixed(fitted.DailySd, 2, 16);
        fitted.Slopes.Select(slope => Fixed(slope, 12, 15)).ToArray().CopyTo(terms.SlopesQ12, 0);
        fitted.SlopeSds.Select(sd => Fixed(sd, 12, 15)).ToArray().CopyTo(terms.SlopeSdsQ12, 0);

        double spanMs = Math.Max(record.BelowQ4, record.AboveQ4) / 16.0;
        double[] places = Generate.LinearSpaced(
            CurveSamples,
            -record.BelowQ4 / 16.0 / spanMs,
            record.AboveQ4 / 16.0 / spanMs
        );
        double[] rest =
        [
            .. places.Select(u =>
                (fitted.Slopes[Features.Arrival] * fitted.Bend(u * spanMs))
                - (terms.SlopesQ12[Features.Arrival] / 4096.0 * u * spanMs)
            ),
        ];
        Func<double, double>[] powers =
        [
            .. Enumerable
                .Range(2, PressureTerms.CurveTerms)
                .Select(Func<double, double> (power) => u => Math.Pow(u, power)),
        ];
        Fit.LinearCombination(places, rest, powers)
            .Select(weight => Fixed(weight, 8, 23))
            .ToArray()
            .CopyTo(terms.CurveQ8, 0);
        return places
            .Zip(rest)
            .All(point =>
                Math.Abs(
                    powers.Select((power, i) => terms.CurveQ8[i] / 256.0 * power(point.First)).Sum() - point.Second
                ) <= CurveToleranceMmHg
            );
    }
}
