using Radialis.Analysis;
using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Store.Calibration;

/// <summary>Estimates stored beats again from all of their wearer's readings, later ones too, anchored at the reading nearest in time.</summary>
internal sealed class StoreReestimator(Database database)
{
    private readonly Dictionary<(long Device, long Wearer), History> _histories = [];

    public Beat Estimate(StoredDevice device, StoredBeat stored, double? utcS)
    {
        if (!_histories.TryGetValue((device.Id, stored.WearerId), out History? history))
        {
            ModelFitter fitter = new Wearers(database).Get(stored.WearerId).Fitter;
            history = _histories[(device.Id, stored.WearerId)] = new History(
                fitter,
                new CuffReadingMatcher(database).Points(device, stored.WearerId)
            );
        }

        return history.Estimate(stored, utcS);
    }

    private sealed class History(ModelFitter fitter, List<CalibrationPoint> points)
    {
        private readonly Reestimator _estimator = new();
        private readonly double[] _timesS = [.. points.Select(point => point.Reading.TimeS)];
        private (double TimeS, CalibrationRecord Record)? _anchor;

        // A beat whose time is unknown is of unknown distance from every reading, so it gets no pressure.
        public Beat Estimate(StoredBeat stored, double? utcS)
        {
            _estimator.Calibrate(utcS is { } timeS && points.Count > 0 ? At(timeS, stored.TimeUs) : null);
            return _estimator.Estimate(stored.Beat, stored.TimeUs);
        }

        private CalibrationRecord At(double utcS, long timeUs)
        {
            double nearestS = Sorted.Nearest(_timesS, utcS);
            if (_anchor is not { } anchor || anchor.TimeS != nearestS)
            {
                CalibrationPoint[] near =
                [
                    .. points.OrderBy(point => Math.Abs(point.Reading.TimeS - nearestS)).Take(ModelFitter.MostReadings),
                ];
                _anchor = anchor = (
                    nearestS,
                    fitter.Fit([.. near.OrderBy(point => point.Reading.TimeS)], near[0]).ToRecord(0, 0)
                );
            }

            anchor.Record.TimeUs = timeUs;
            anchor.Record.AgeS = (int)Math.Abs(utcS - nearestS);
            return anchor.Record;
        }
    }
}
