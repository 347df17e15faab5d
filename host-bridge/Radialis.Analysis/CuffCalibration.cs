using MathNet.Numerics.Statistics;
using Radialis.Protocol;

namespace Radialis.Analysis;

/// <summary>A cuff reading in mmHg. It describes the 30 s before its time.</summary>
internal readonly record struct CuffReading(double TimeS, double Sbp, double Dbp)
{
    public const double WindowS = 30;

    /// <summary>Why no person could have this reading, or null.</summary>
    public string? Impossibility =>
        Sbp is < 40 or > 300 ? "SBP must be from 40 to 300 mmHg"
        : Dbp is < 20 or > 200 ? "DBP must be from 20 to 200 mmHg"
        : Sbp < Dbp + 5 ? "SBP must be at least 5 mmHg above DBP"
        : null;
}

/// <summary>Makes the device's coefficients from one cuff reading and a population slope.</summary>
internal static class CuffCalibration
{
    public const int FewestBeats = 5;

    // The slope of Gesche's curve (Eur J Appl Physiol 2012) at 300 ms. It is fitted to none of our recordings.
    // That paper gives SBP only; diastolic pressure is taken to move half as far.
    private const double SbpSlopeMmHgPerMs = -0.71;
    private const double DbpSlopeMmHgPerMs = SbpSlopeMmHgPerMs / 2;

    // Round figures for the error seen in bedside patients; docs/accuracy.md says how often they hold.
    private const double SbpSdMmHg = 12;
    private const double DbpSdMmHg = 7;
    private const int SlopeSdPercent = 60;

    /// <summary>Times are the device's. Returns null when the reading's window holds too few good beats.</summary>
    public static CalibrationRecord? Fit(CuffReading reading, IEnumerable<Beat> beats)
    {
        double[] arrivalsMs = [.. beats
            .Where(beat => beat.TimeS >= reading.TimeS - CuffReading.WindowS && beat.TimeS <= reading.TimeS)
            .Select(beat => beat.TrustedPatMs)
            .OfType<double>()];
        return arrivalsMs.Length < FewestBeats ? null : new CalibrationRecord
        {
            TimeUs = (long)(reading.TimeS * 1e6),
            ArrivalUs = (int)(arrivalsMs.Median() * 1000),
            SbpQ2 = (int)Math.Round(reading.Sbp * 4),
            DbpQ2 = (int)Math.Round(reading.Dbp * 4),
            SbpSlopeQ12 = (int)Math.Round(SbpSlopeMmHgPerMs * 4096),
            DbpSlopeQ12 = (int)Math.Round(DbpSlopeMmHgPerMs * 4096),
            SbpSdQ2 = (int)(SbpSdMmHg * 4),
            DbpSdQ2 = (int)(DbpSdMmHg * 4),
            SlopeSdPercent = SlopeSdPercent,
        };
    }
}
