namespace Radialis.Store;

/// <summary>
/// Works out the minutes' pulses that a store of version 1 lacks. It commits a few hours at a time, so it can be
/// stopped or killed at any point, and the next opening carries on.
/// </summary>
internal sealed class PulseBackfill(Database database)
{
    private const int HoursPerCommit = 24;

    /// <param name="progress">Told the share done.</param>
    public void Run(Action<double>? progress)
    {
        var table = new HourTable(database);
        List<HourKey> pending = table.WithoutPulses();
        if (pending.Count == 0)
        {
            return;
        }

        Dictionary<long, StoredDevice> devices = new Devices(database).All().ToDictionary(device => device.Id);
        var builder = new HourBuilder(database);
        int done = 0;
        foreach (HourKey[] hours in pending.Chunk(HoursPerCommit))
        {
            progress?.Invoke((double)done / pending.Count);

            // The beats are read before the store is locked, so that another program need hardly wait.
            StoredHour[] filled = Array.ConvertAll(hours, hour => builder.Build(devices[hour.Boot.DeviceId], hour));
            database.Transact(() =>
            {
                foreach ((HourKey hour, StoredHour pulses) in hours.Zip(filled))
                {
                    table.FillPulses(hour.Boot, pulses);
                }
            });
            done += hours.Length;
        }
    }
}
