using Radialis.Analysis.Days;
using Radialis.Protocol;

namespace Radialis.Store;

/// <summary>Adds a batch of beats to the stored sums of their minutes. For use inside a transaction.</summary>
internal sealed class HourSums(Database database, StoredDevice device)
{
    private readonly HourTable _table = new(database);
    private readonly Dictionary<(int Boot, long Hour), MinuteSums[]> _changed = [];

    public void Add(int boot, BeatRecord beat)
    {
        long hour = beat.TimeUs / StoredHour.HourUs;
        if (!_changed.TryGetValue((boot, hour), out MinuteSums[]? minutes))
        {
            StoredHour? stored = _table.Find(KeyOf(boot), hour);
            minutes = stored is null ? new MinuteSums[StoredHour.MinutesPerHour] : stored.Minutes.ToArray();
            _changed[(boot, hour)] = minutes;
        }

        minutes[beat.TimeUs / StoredHour.MinuteUs % StoredHour.MinutesPerHour].Add(beat);
    }

    public void Save()
    {
        foreach (((int boot, long hour), MinuteSums[] minutes) in _changed)
        {
            _table.Save(KeyOf(boot), StoredHour.Of(hour, minutes));
        }
    }

    private BootKey KeyOf(int boot) => new(device.WearerId, device.Id, boot);
}
