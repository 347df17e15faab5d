using Radialis.Analysis;
using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Store.Calibration;

/// <summary>
/// Estimates stored beats again from all of their wearer's readings, later ones too, anchored at the reading nearest in
/// time.
/// </summary>
internal sealed class StoreReestimator(Database database)
{
    private readonly Dictionary<(long DeviceId, long WearerId), AnchoredEstimator> _estimators = [];

    public Beat Estimate(StoredDevice device, StoredBeat stored, double? utcS)
    {
        if (!_estimators.TryGetValue((device.Id, stored.WearerId), out AnchoredEstimator? estimator))
        {
            ModelFitter fitter = new Wearers(database).Get(stored.WearerId).Fitter;
            List<CalibrationPoint> points = new CuffReadingMatcher(database).Points(device, stored.WearerId);
            estimator = new AnchoredEstimator(fitter, points);
            _estimators[(device.Id, stored.WearerId)] = estimator;
        }

        return estimator.Estimate(stored, utcS);
    }

    /// <summary>
    /// Follows one wearer's beats on one device, and fits again whenever another reading becomes the nearest.
    /// </summary>
    private sealed class AnchoredEstimator(ModelFitter fitter, List<CalibrationPoint> points)
    {
        private readonly Reestimator _reestimator = new();
        private readonly double[] _readingTimesS = [.. points.Select(point => point.Reading.TimeS)];
        private CalibrationRecord? _calibration;
        private double _anchorS;

        public Beat Estimate(StoredBeat stored, double? utcS)
        {
            _reestimator.Calibrate(CalibrationAt(utcS, stored.TimeUs));
            return _reestimator.Estimate(stored.Beat, stored.TimeUs);
        }

        private CalibrationRecord? CalibrationAt(double? utcS, long timeUs)
        {
            // A beat whose time is unknown is of unknown distance from every reading, so it gets no pressure.
            if (utcS is null || points.Count == 0)
            {
                return null;
            }

            double nearestS = Sorted.Nearest(_readingTimesS, utcS.Value);
            if (_calibration is null || _anchorS != nearestS)
            {
                _calibration = FitAround(nearestS);
                _anchorS = nearestS;
            }

            _calibration.TimeUs = timeUs;
            _calibration.AgeS = (int)Math.Abs(utcS.Value - nearestS);
            return _calibration;
        }

        private CalibrationRecord FitAround(double anchorS)
        {
            CalibrationPoint[] nearestFirst =
            [
                .. points.OrderBy(point => Math.Abs(point.Reading.TimeS - anchorS)).Take(ModelFitter.MostReadings),
            ];
            CalibrationPoint[] inTimeOrder = [.. nearestFirst.OrderBy(point => point.Reading.TimeS)];
            return fitter.Fit(inTimeOrder, nearestFirst[0]).ToRecord(0, 0);
        }
    }
}
