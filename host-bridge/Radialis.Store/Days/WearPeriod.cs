using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Store.Days;

/// <summary>One boot of one device, with the whole hours in which it logged a wearer's beats, in order.</summary>
internal sealed record WearPeriod(BootKey Key, StoredDevice Device, TimeLine TimeLine, IReadOnlyList<long> Hours)
{
    public int Boot => Key.Boot;

    public bool IsDated => TimeLine.IsDated(Boot);

    public TimeRange Span { get; } =
        new(
            TimeLine.UtcS(Key.Boot, Hours[0] * StoredHour.HourUs) ?? 0,
            TimeLine.UtcS(Key.Boot, (Hours[^1] + 1) * StoredHour.HourUs) ?? 0
        );

    /// <summary>All of a wearer's, dated or not, by device and boot.</summary>
    public static List<WearPeriod> Of(Database database, long wearerId)
    {
        Dictionary<long, StoredDevice> devices = new Devices(database).All().ToDictionary(device => device.Id);
        var timeLines = new Dictionary<long, TimeLine>();
        var periods = new List<WearPeriod>();
        foreach (IGrouping<BootKey, long> hours in new HourTable(database).HoursByBoot(wearerId))
        {
            StoredDevice device = devices[hours.Key.DeviceId];
            if (!timeLines.TryGetValue(device.Id, out TimeLine? timeLine))
            {
                timeLine = new Clocks(database).TimeLine(device);
                timeLines[device.Id] = timeLine;
            }

            periods.Add(new WearPeriod(hours.Key, device, timeLine, [.. hours]));
        }

        return periods;
    }

    public double UtcS(long timeUs) => TimeLine.UtcS(Boot, timeUs) ?? 0;

    /// <summary>
    /// A crystal drifts by under a second an hour, so only an hour's start is dated, and not each minute.
    /// </summary>
    public double StartS(StoredHour hour) => UtcS(hour.Hour * StoredHour.HourUs);

    /// <summary>A range in device time, cut to this boot.</summary>
    public DeviceTimeRange Within(TimeRange range) =>
        new(
            FromUs: range.FromS <= Span.FromS ? 0 : TimeLine.DeviceTimeUs(Boot, range.FromS),
            UntilUs: range.UntilS >= Span.UntilS ? Record.TimeLimitUs : TimeLine.DeviceTimeUs(Boot, range.UntilS)
        );

    public long[] HoursTouching(DeviceTimeRange range) =>
        [
            .. Hours.Where(hour =>
                (hour + 1) * StoredHour.HourUs > range.FromUs && hour * StoredHour.HourUs < range.UntilUs
            ),
        ];
}
