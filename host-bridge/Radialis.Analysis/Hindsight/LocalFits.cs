using Radialis.Analysis.Pressure;
using Radialis.Analysis.Readings;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis.Hindsight;

/// <summary>
/// Fits a device's readings a block at a time, and only when asked, so that a day costs the same among years of them.
/// </summary>
internal sealed class LocalFits(TrustedReadings readings, IPulseHistory history)
{
    // Each block is fitted with as many readings again around it.
    private const int BlockReadings = ModelFitter.MostReadings / 2;

    private readonly Dictionary<(int First, bool ByForce), LocalFit> _fits = [];
    private readonly CalibrationPoint?[] _steadied = new CalibrationPoint?[readings.Points.Count];

    /// <summary>The middle of the 30 s that a reading describes.</summary>
    public static double MiddleS(CalibrationPoint point) => point.Reading.TimeS - (CuffReading.WindowS / 2);

    /// <summary>The fit for the time after a reading, for arrival times at one site.</summary>
    /// <returns>Also the place of its first point among all the readings.</returns>
    public (LocalFit Fit, int First) After(int place, bool byForce)
    {
        int count = Math.Min(readings.Points.Count, ModelFitter.MostReadings);
        int blockStart = place / BlockReadings * BlockReadings;
        int first = Math.Clamp(blockStart - (BlockReadings / 2), 0, readings.Points.Count - count);
        if (!_fits.TryGetValue((first, byForce), out LocalFit? fit))
        {
            CalibrationPoint[] points =
            [
                .. Enumerable.Range(first, count).Select(one => AtSite(Steadied(one), byForce)),
            ];
            fit = new LocalFit(readings.Fitter, points);
            _fits[(first, byForce)] = fit;
        }

        return (fit, first);
    }

    /// <summary>A reading's features lose their noise as a beat's do, so that the two can be compared.</summary>
    private CalibrationPoint Steadied(int place)
    {
        if (_steadied[place] is { } known)
        {
            return known;
        }

        CalibrationPoint point = readings.Points[place];
        double middleS = MiddleS(point);
        var course = new PulseCourse(history, new TimeRange(middleS, middleS), readings.Fitter.Prior.Sbp);
        var halfMinute = new PulseSample(middleS, point.FeatureValues)
        {
            ByForce = point.ByForce,
            HeightCm = point.HeightCm,
        };
        double[] offsets = course.Steadying(halfMinute);
        double[] steadied = [.. point.FeatureValues.Select((value, feature) => value + offsets[feature])];
        return _steadied[place] = point with { FeatureValues = steadied };
    }

    /// <summary>Where the lag between the sites is unknown, a reading at the other one still tells the level.</summary>
    private CalibrationPoint AtSite(CalibrationPoint point, bool byForce)
    {
        if (!point.HasArrival || point.ByForce == byForce)
        {
            return point;
        }

        double[] values = new double[Features.Count];
        if (history.FingerLagMs is { } lagMs)
        {
            values[Features.Arrival] = point.ArrivalMs + (byForce ? -lagMs : lagMs);
            values[Features.Rate] = point.FeatureValues[Features.Rate];
        }

        return point with
        {
            FeatureValues = values,
            ByForce = byForce,
        };
    }
}
