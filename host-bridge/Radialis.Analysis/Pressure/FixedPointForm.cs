using MathNet.Numerics;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>Translates any fitted model into the one form that the device evaluates.</summary>
internal static class FixedPointForm
{
    // A new reading is asked for once the calibration's own SD reaches this share of SBP. Three readings that agree
    // stay under it for days.
    public const double AskShare = 0.10;

    // Leaves room for the device's rounding within the 0.5 mmHg that it must keep to.
    private const double CurveToleranceMmHg = 0.2;
    private const int CurveSamples = 64;

    private const double RangeShrink = 0.9;
    private const double LeastRangeShare = 0.02;

    // The polynomial's terms start at the square, since the slope is the first.
    private static readonly Func<double, double>[] CurveTerms =
    [
        .. Enumerable.Range(2, PressureTerms.CurveTerms).Select(Power),
    ];

    public static CalibrationRecord Of(PressureModel model, long timeUs, double ageS)
    {
        var record = new CalibrationRecord
        {
            TimeUs = timeUs,
            AgeS = Fixed(ageS, fractionBits: 0, magnitudeBits: 31),
            HalfLifeS = Fixed(model.HalfLifeS, fractionBits: 0, magnitudeBits: 16),
            AskSdQ2 = Fixed(AskShare * model.Sbp.Level, fractionBits: 2, magnitudeBits: 16),
            HeightSlopeQ12 = Fixed(model.Response.SlopeMs, fractionBits: 12, magnitudeBits: 15),
            HeightCurveQ20 = Fixed(model.Response.CurveMs, fractionBits: 20, magnitudeBits: 15),
            HeightSdPercent = Fixed(100 * model.Response.SdShare, fractionBits: 0, magnitudeBits: 8),
        };
        SetFixed(record.ReferenceQ4, model.Reference, fractionBits: 4, magnitudeBits: 15);
        if (model.Anchor is { } anchor)
        {
            record.ArrivalByForce = anchor.ByForce;
            record.HeightCm = Fixed(anchor.HeightCm, fractionBits: 0, magnitudeBits: 7);
            record.ForceAmplitudeLogQ4 = Fixed(anchor.ForceLog, fractionBits: 4, magnitudeBits: 12);
            record.ForceMeanQ6 = Fixed(anchor.ForceMeanShare, fractionBits: 6, magnitudeBits: 6);
        }

        SetLinearTerms(record.Sbp, model.Sbp);
        SetLinearTerms(record.Dbp, model.Dbp);
        SetRangeAndCurves(record, model);
        return record;
    }

    private static void SetLinearTerms(PressureTerms terms, FittedTerms fitted)
    {
        terms.LevelQ2 = Fixed(fitted.Level, fractionBits: 2, magnitudeBits: 16);
        terms.TransientQ2 = Fixed(fitted.Transient, fractionBits: 2, magnitudeBits: 15);
        terms.BaseSdQ2 = Math.Max(Fixed(fitted.BaseSd, fractionBits: 2, magnitudeBits: 16), 1);
        terms.DriftSdQ2 = Fixed(fitted.DriftSd, fractionBits: 2, magnitudeBits: 16);
        terms.DailySdQ2 = Fixed(fitted.DailySd, fractionBits: 2, magnitudeBits: 16);
        SetFixed(terms.SlopesQ12, fitted.Slopes, fractionBits: 12, magnitudeBits: 15);
        SetFixed(terms.SlopeSdsQ12, fitted.SlopeSds, fractionBits: 12, magnitudeBits: 15);
    }

    /// <summary>A bent model becomes a polynomial, over as much of its range as one can follow.</summary>
    private static void SetRangeAndCurves(CalibrationRecord record, PressureModel model)
    {
        double rangeShare = 1;
        while (true)
        {
            record.BelowQ4 = Fixed(rangeShare * model.BelowMs, fractionBits: 4, magnitudeBits: 16);
            record.AboveQ4 = Fixed(Math.Sqrt(rangeShare) * model.AboveMs, fractionBits: 4, magnitudeBits: 16);
            double belowMs = record.BelowQ4 / 16.0;
            double aboveMs = record.AboveQ4 / 16.0;

            bool followsSbp = SetCurve(record.Sbp, model.Sbp, belowMs, aboveMs);
            bool followsDbp = SetCurve(record.Dbp, model.Dbp, belowMs, aboveMs);
            if ((followsSbp && followsDbp) || rangeShare < LeastRangeShare)
            {
                return;
            }

            rangeShare *= RangeShrink;
        }
    }

    /// <summary>Fits the polynomial to what the rounded slope leaves of the bend.</summary>
    /// <returns>Whether it follows that closely enough.</returns>
    private static bool SetCurve(PressureTerms terms, FittedTerms fitted, double belowMs, double aboveMs)
    {
        // A place is a change of arrival time, as a share of the range's wider side.
        double spanMs = Math.Max(belowMs, aboveMs);
        double[] places = Generate.LinearSpaced(CurveSamples, -belowMs / spanMs, aboveMs / spanMs);

        double slope = fitted.Slopes[Features.Arrival];
        double roundedSlope = terms.SlopesQ12[Features.Arrival] / 4096.0;
        double RemainderMmHg(double place) => (slope * fitted.Bend(place * spanMs)) - (roundedSlope * place * spanMs);
        double[] remaindersMmHg = [.. places.Select(RemainderMmHg)];

        double[] weights = Fit.LinearCombination(places, remaindersMmHg, CurveTerms);
        SetFixed(terms.CurveQ8, weights, fractionBits: 8, magnitudeBits: 23);

        double CurveMmHg(double place) => CurveTerms.Select((term, i) => terms.CurveQ8[i] / 256.0 * term(place)).Sum();
        IEnumerable<double> errorsMmHg = places.Select((place, i) => CurveMmHg(place) - remaindersMmHg[i]);
        return errorsMmHg.All(error => Math.Abs(error) <= CurveToleranceMmHg);
    }

    private static Func<double, double> Power(int exponent) => place => Math.Pow(place, exponent);

    /// <summary>Rounded, and cut to what its field can hold.</summary>
    private static int Fixed(double value, int fractionBits, int magnitudeBits)
    {
        double most = Math.Pow(2, magnitudeBits) - 1;
        return (int)Math.Clamp(Math.Round(Math.ScaleB(value, fractionBits)), -most, most);
    }

    private static void SetFixed(int[] fields, double[] values, int fractionBits, int magnitudeBits)
    {
        for (int i = 0; i < values.Length; i++)
        {
            fields[i] = Fixed(values[i], fractionBits, magnitudeBits);
        }
    }
}
