using MathNet.Numerics.Statistics;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>How cleanly the pulse was timed during a reading. The names are stored.</summary>
/// <param name="JitterMs">The median change of arrival time from one beat to the next.</param>
/// <param name="Quality">The beats' mean, of 100.</param>
internal sealed record PulseNoise(double JitterMs, double Quality);

/// <summary>
/// How many times the population's slope on arrival time suits a wearer, judged by what is known at a cuff reading.
/// </summary>
internal static class ArrivalGain
{
    // Either of these alone halves the slope. The beats of a clean recording have about 2 ms and lose 1 point.
    private const double HalvingJitterMs = 7;
    private const double HalvingLostQuality = 4;

    // Even the noisiest pulse follows a large change.
    private const double LeastClarity = 0.25;

    // For a reading that was stored without its noise.
    private const double UsualClarity = 0.75;

    // Each range is about what the recordings cover, and a wearer beyond it counts as at its end.
    private const double SlowestBpm = 60;
    private const double UsualBpm = 80;
    private const double FastestBpm = 100;
    private const double LeastPulsePressureShare = 0.4;
    private const double UsualPulsePressureShare = 0.5;
    private const double MostPulsePressureShare = 0.65;

    /// <summary>The median over those with an arrival time, so that one poor reading changes little.</summary>
    public static SbpDbp Of(IEnumerable<CalibrationPoint> points)
    {
        SbpDbp[] gains = [.. points.Where(point => point.HasArrival).Select(Of).DefaultIfEmpty(new SbpDbp(1, 1))];
        return new SbpDbp(gains.Select(gain => gain.Sbp).Median(), gains.Select(gain => gain.Dbp).Median());
    }

    public static SbpDbp Of(CalibrationPoint point)
    {
        double gain = Clarity(point.Noise) * Pace(point.FeatureValues[Features.Rate]);
        return new SbpDbp(gain * Stiffness(point.Reading), gain);
    }

    /// <summary>The share of a change in the pulse that is likely to be the artery's and not the sensors'.</summary>
    public static double Clarity(IEnumerable<CalibrationPoint> points) =>
        points.Where(point => point.HasArrival).Select(point => Clarity(point.Noise)).DefaultIfEmpty(1).Median();

    public static double Clarity(PulseNoise? noise)
    {
        if (noise is null)
        {
            return UsualClarity;
        }

        double jitter = noise.JitterMs / HalvingJitterMs;
        double lostQuality = (100 - noise.Quality) / HalvingLostQuality;
        return Math.Max(1 / (1 + (jitter * jitter) + (lostQuality * lostQuality)), LeastClarity);
    }

    /// <summary>A delay counts as a share of the heartbeat, so a ms is worth more in a quick one.</summary>
    private static double Pace(double rateBpm) =>
        rateBpm == 0 ? 1 : Math.Clamp(rateBpm, SlowestBpm, FastestBpm) / UsualBpm;

    /// <summary>Stiff arteries give a wide pulse pressure, and their SBP moves more for each ms.</summary>
    private static double Stiffness(CuffReading reading)
    {
        double share = (reading.Sbp - reading.Dbp) / reading.Sbp;
        return Math.Clamp(share, LeastPulsePressureShare, MostPulsePressureShare) / UsualPulsePressureShare;
    }
}
