using Radialis.Analysis.Hindsight;
using Radialis.Protocol;

namespace Radialis.Store;

/// <summary>
/// Adds a batch of beats to the stored sums and pulses of their minutes. For use inside a transaction.
/// </summary>
internal sealed class HourSums(Database database, StoredDevice device)
{
    private readonly HourTable _table = new(database);
    private readonly Dictionary<(int Boot, long Hour), ChangedHour> _changed = [];

    /// <summary>Takes a beat that is not yet stored.</summary>
    public void Add(int boot, BeatRecord beat)
    {
        long hour = beat.TimeUs / StoredHour.HourUs;
        if (!_changed.TryGetValue((boot, hour), out ChangedHour? changed))
        {
            changed = new ChangedHour(_table.Find(KeyOf(boot), hour) ?? StoredHour.Empty(hour));
            _changed[(boot, hour)] = changed;
        }

        int minute = StoredHour.MinuteOf(beat.TimeUs);
        bool isBegun = changed.Stored.Minutes[minute].Beats > 0;
        MinutePulseBuilder pulse = changed.Pulses[minute] ?? (isBegun ? Resume(boot, beat.TimeUs) : new());
        changed.Pulses[minute] = pulse;
        pulse.Add(beat);
        changed.Stored.Minutes[minute].Add(beat);
    }

    public void Save()
    {
        foreach (((int boot, long _), ChangedHour changed) in _changed)
        {
            Span<MinutePulse> pulses = changed.Stored.Pulses;
            for (int minute = 0; minute < pulses.Length; minute++)
            {
                pulses[minute] = changed.Pulses[minute]?.Build() ?? pulses[minute];
            }

            _table.Save(KeyOf(boot), changed.Stored);
        }
    }

    private BootKey KeyOf(int boot) => new(device.WearerId, device.Id, boot);

    /// <summary>A minute that an earlier batch began is read again, since a pulse cannot be added to.</summary>
    private MinutePulseBuilder Resume(int boot, long timeUs)
    {
        long fromUs = timeUs / StoredHour.MinuteUs * StoredHour.MinuteUs;
        var minute = new DeviceTimeRange(fromUs, fromUs + StoredHour.MinuteUs);
        var pulse = new MinutePulseBuilder();
        foreach (BeatRecord earlier in new RecordStore(database).Records(device, KeyOf(boot), minute))
        {
            pulse.Add(earlier);
        }

        return pulse;
    }

    private sealed record ChangedHour(StoredHour Stored)
    {
        /// <summary>Null for a minute that the batch has not touched.</summary>
        public MinutePulseBuilder?[] Pulses { get; } = new MinutePulseBuilder?[StoredHour.MinutesPerHour];
    }
}
