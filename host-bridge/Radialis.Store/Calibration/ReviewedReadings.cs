using Radialis.Analysis.Pressure;
using Radialis.Analysis.Readings;

namespace Radialis.Store.Calibration;

/// <summary>
/// A wearer's cuff readings as they now stand. Which are held is worked out from all of them each time, and never
/// stored, so that it follows every change.
/// </summary>
internal sealed class ReviewedReadings
{
    private readonly ModelFitter _fitter;
    private readonly CalibrationPoint[] _points;
    private readonly Dictionary<long, TrustedReadings> _byDevice = [];

    public ReviewedReadings(Database database, Wearer wearer)
    {
        _fitter = wearer.Fitter;
        All = new CuffReadings(database).Of(wearer.Id);
        _points = [.. All.Select(reading => reading.ToPoint())];
        foreach ((int place, Expectation expected) in ReadingReview.Held(_points, _fitter))
        {
            All[place] = All[place] with { HeldAgainst = expected };
        }
    }

    /// <summary>In time order.</summary>
    public List<StoredCuffReading> All { get; }

    /// <summary>Those that were joined to one device's beats.</summary>
    public TrustedReadings On(long deviceId)
    {
        if (!_byDevice.TryGetValue(deviceId, out TrustedReadings? trusted))
        {
            trusted = Gather(deviceId);
            _byDevice[deviceId] = trusted;
        }

        return trusted;
    }

    private TrustedReadings Gather(long deviceId)
    {
        List<CalibrationPoint> used = [];
        List<(CalibrationPoint, Expectation)> held = [];
        foreach ((StoredCuffReading reading, CalibrationPoint point) in All.Zip(_points))
        {
            if (reading.Features is null || reading.DeviceId != deviceId)
            {
                continue;
            }

            if (reading.HeldAgainst is { } expected)
            {
                held.Add((point, expected));
            }
            else
            {
                used.Add(point);
            }
        }

        return new TrustedReadings(_fitter, used, held);
    }
}
