using Radialis.Analysis.Days;
using Radialis.Analysis.Hindsight;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store.Days;

namespace Radialis.Store.Calibration;

/// <summary>
/// Gives one wearer's stored minutes and beats their pressures in hindsight. Nothing of that is stored, so it follows
/// every change of the readings or the model at once.
/// </summary>
internal sealed class StoreHindsight(
    Database database,
    ReviewedReadings readings,
    IReadOnlyList<WearPeriod> datedPeriods
)
{
    private readonly Dictionary<long, HindsightEstimator> _estimators = [];

    // A year has thousands of hours and many more minutes, and each is needed only until the next.
    private readonly byte[] _scratchSums = StoredHour.Empty(0).Bytes;
    private readonly double[] _scratchFeatures = new double[Features.Count];

    /// <summary>Replaces the pressures in an hour's sums.</summary>
    /// <returns>That hour.</returns>
    public StoredHour Revise(WearPeriod period, StoredHour hour)
    {
        HindsightEstimator estimator = EstimatorOf(period.Key);
        double firstMiddleS = period.StartS(hour) + (Minute.LengthS / 2);
        Span<MinuteSums> minutes = hour.Minutes;
        Span<MinutePulse> pulses = hour.Pulses;
        for (int minute = 0; minute < minutes.Length; minute++)
        {
            MinutePulse pulse = pulses.IsEmpty ? default : pulses[minute];
            double middleS = firstMiddleS + (Minute.LengthS * minute);
            HindsightPressure pressure =
                pulse.Beats == 0 ? default : estimator.Estimate(pulse.At(middleS, _scratchFeatures));
            minutes[minute].ReplacePressure(pressure, pulse.Beats);
        }

        return hour;
    }

    /// <summary>Makes an hour's sums from its pulses alone. They tell only the pressure, until the next call.</summary>
    public StoredHour PressuresOf(WearPeriod period, StoredHour pulses)
    {
        StoredHour hour = pulses with { Bytes = _scratchSums };
        return Revise(period, hour);
    }

    /// <param name="period">Whose beats they are.</param>
    /// <param name="logged">In order. Those near either end lack neighbours, and are estimated less well.</param>
    public IEnumerable<RevisedBeat> Revise(WearPeriod period, IEnumerable<StoredBeat> logged)
    {
        // A beat whose time is unknown is of unknown distance from every reading.
        return period.IsDated
            ? ReviseDated(period, logged)
            : logged.Select(stored => new RevisedBeat(stored, BeatHindsight.Uncalibrated(stored.Beat)));
    }

    private IEnumerable<RevisedBeat> ReviseDated(WearPeriod period, IEnumerable<StoredBeat> logged)
    {
        var waiting = new Queue<StoredBeat>();
        Beat Dated(StoredBeat stored)
        {
            waiting.Enqueue(stored);
            return stored.Beat with { TimeS = period.UtcS(stored.TimeUs) };
        }

        foreach (Beat estimated in new BeatHindsight(EstimatorOf(period.Key)).Estimate(logged.Select(Dated)))
        {
            StoredBeat stored = waiting.Dequeue();
            yield return new RevisedBeat(stored, stored.Beat.WithPressureOf(estimated));
        }
    }

    private HindsightEstimator EstimatorOf(BootKey boot)
    {
        if (!_estimators.TryGetValue(boot.DeviceId, out HindsightEstimator? estimator))
        {
            var pulses = new PulseHistory(database, datedPeriods, boot.WearerId, boot.DeviceId);
            estimator = new HindsightEstimator(readings.On(boot.DeviceId), pulses);
            _estimators[boot.DeviceId] = estimator;
        }

        return estimator;
    }
}
