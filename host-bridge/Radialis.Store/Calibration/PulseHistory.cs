using Radialis.Analysis;
using Radialis.Analysis.Days;
using Radialis.Analysis.Hindsight;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store.Days;

namespace Radialis.Store.Calibration;

/// <summary>One wearer's stored pulses on one device, timed in seconds since 1970.</summary>
internal sealed class PulseHistory : IPulseHistory
{
    private readonly HourTable _hours;
    private readonly WearPeriod[] _periods;
    private readonly Lazy<double?> _fingerLagMs;
    private readonly Lazy<double[]> _seatingStartsS;

    /// <summary>The periods are all of the wearer's that can be dated.</summary>
    public PulseHistory(Database database, IEnumerable<WearPeriod> periods, long wearerId, long deviceId)
    {
        _hours = new HourTable(database);
        _periods = [.. periods.Where(period => period.Device.Id == deviceId)];
        _fingerLagMs = new Lazy<double?>(() => _hours.FingerLagMs(wearerId, deviceId));
        _seatingStartsS = new Lazy<double[]>(() =>
            SeatingStartsS(new EventTable(database).TimesUs(wearerId, deviceId, EventCode.HoldDown))
        );
    }

    public double? FingerLagMs => _fingerLagMs.Value;

    public List<PulseSample> Minutes(TimeRange range)
    {
        List<PulseSample> minutes = [];
        foreach (WearPeriod period in _periods)
        {
            if (period.Span.Overlaps(range))
            {
                AddMinutes(minutes, period, range);
            }
        }

        // One boot's last hour may overlap the next one's first.
        minutes.Sort((a, b) => a.TimeS.CompareTo(b.TimeS));
        return minutes;
    }

    public TimeRange Seating(double timeS)
    {
        double[] startsS = _seatingStartsS.Value;
        int next = Sorted.FirstAtOrAfter(startsS, Math.BitIncrement(timeS));
        return new TimeRange(startsS[next - 1], startsS[next]);
    }

    private void AddMinutes(List<PulseSample> minutes, WearPeriod period, TimeRange range)
    {
        DeviceTimeRange within = period.Within(range);
        long firstHour = within.FromUs / StoredHour.HourUs;
        long lastHour = within.UntilUs / StoredHour.HourUs;
        foreach (StoredHour stored in _hours.PulsesBetween(period.Key, firstHour, lastHour))
        {
            double firstMiddleS = period.StartS(stored) + (Minute.LengthS / 2);
            Span<MinutePulse> pulses = stored.Pulses;
            for (int minute = 0; minute < pulses.Length; minute++)
            {
                double middleS = firstMiddleS + (Minute.LengthS * minute);
                if (range.Holds(middleS) && pulses[minute].Beats >= MinuteSums.FewestBeats)
                {
                    minutes.Add(pulses[minute].At(middleS));
                }
            }
        }
    }

    // A device that restarts cannot know whether it was taken off, so it seats the dome afresh too.
    private double[] SeatingStartsS(ILookup<int, long> changesUs)
    {
        IEnumerable<double> startsS = _periods.SelectMany(period =>
            changesUs[period.Boot].Prepend(0).Select(period.UtcS)
        );
        return [double.NegativeInfinity, .. startsS.Order(), double.PositiveInfinity];
    }
}
