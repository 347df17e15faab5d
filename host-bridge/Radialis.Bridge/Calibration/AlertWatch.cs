using NodaTime;
using Radialis.Analysis;
using Radialis.Bridge.Store;
using Radialis.Protocol;

namespace Radialis.Bridge.Calibration;

/// <summary>A logged alert. Its time is null when its boot cannot be dated.</summary>
internal sealed record StoredAlert(OffsetDateTime? Time, string Device, bool Simulated, Alert Alert)
{
    public override string ToString() => Alert.Kind switch
    {
        AlertKind.SbpLow => $"SBP stayed under {Alert.LimitMmHg:F0}",
        AlertKind.MapLow => $"MAP stayed under {Alert.LimitMmHg:F0}",
        AlertKind.SbpHigh => $"SBP stayed over {Alert.LimitMmHg:F0}",
        AlertKind.BelowUsual => $"SBP stayed well below its usual level, under {Alert.LimitMmHg:F0}",
        _ => $"SBP stayed well above its usual level, over {Alert.LimitMmHg:F0}",
    } + $" (estimated {Alert.MmHg:F0} mmHg){(Simulated ? ", simulated" : "")}";
}

/// <summary>Runs the alert rules over a device's beats as they are stored, and logs what they raise.</summary>
internal sealed class AlertWatch(Database database)
{
    // A little over a day, from which the wearer's usual level is learned again after a restart of the bridge.
    private const int WarmUpRecords = 130_000;

    // Of the newest beats, most must ask for a cuff reading before the wearer is.
    private const int AskingBeats = 30;

    private readonly Queue<bool> _asking = new();
    private (long DeviceId, Wearer Wearer, AlertMonitor Monitor, int NextSeq)? _state;

    /// <summary>Whether the device has lately found its calibration too uncertain.</summary>
    public bool NeedsCuff => _asking.Count == AskingBeats && _asking.Count(asks => asks) > AskingBeats * 3 / 4;

    /// <summary>A wearer's alerts, oldest first within each device.</summary>
    public static List<StoredAlert> Of(Database database, long wearerId) => [.. new Devices(database).All().SelectMany(device => Read(database, device, wearerId, 0))];

    /// <returns>The alerts raised by beats that no earlier call, in any process, had looked at.</returns>
    public List<StoredAlert> CatchUp(StoredDevice device)
    {
        Wearer wearer = new Wearers(database).Get(device.WearerId);
        int judgedSeq = (int)database.Number("SELECT alerted_seq FROM devices WHERE id = $1", device.Id);
        (_, _, AlertMonitor monitor, int nextSeq) = _state is { } state && (state.DeviceId, state.Wearer) == (device.Id, wearer)
            ? state
            : (device.Id, wearer, new AlertMonitor(wearer.Limits), Math.Max(judgedSeq - WarmUpRecords, 0));
        var raised = new List<Alert>();
        foreach (StoredBeat stored in new RecordStore(database).Beats(device, nextSeq).Where(stored => stored.WearerId == wearer.Id))
        {
            raised.AddRange(monitor.Add(stored.Beat).Where(alert => alert.Seq >= judgedSeq && !(alert.Kind == AlertKind.BelowUsual && WasAsleep(device, stored))));
            NoteAsking(stored.Beat);
            nextSeq = stored.Beat.Seq + 1;
        }

        _state = (device.Id, wearer, monitor, nextSeq);
        if (nextSeq > judgedSeq)
        {
            database.Transact(() =>
            {
                raised.ForEach(alert => database.Execute("INSERT OR IGNORE INTO alerts VALUES ($1, $2, $3, $4, $5)", device.Id, alert.Seq, alert.Kind.ToString(), alert.MmHg, alert.LimitMmHg));
                database.Execute("UPDATE devices SET alerted_seq = max(alerted_seq, $2) WHERE id = $1", device.Id, nextSeq);
            });
        }

        return raised.Count == 0 ? [] : Read(database, device, wearer.Id, judgedSeq);
    }

    private static List<StoredAlert> Read(Database database, StoredDevice device, long wearerId, int fromSeq)
    {
        TimeLine timeLine = new Clocks(database).TimeLine(device);
        return
        [
            .. database.Query(
                "SELECT boot, time_us, seq, kind, mmhg, limit_mmhg FROM alerts JOIN beats USING (device_id, seq) WHERE device_id = $1 AND wearer_id = $2 AND seq >= $3 ORDER BY seq",
                row => new StoredAlert(
                    timeLine.At(row.GetInt32(0), row.GetInt64(1)).Time,
                    device.Name,
                    device.Source == Sources.Simulated,
                    new Alert(row.GetInt32(2), Enum.Parse<AlertKind>(row.GetString(3)), row.GetDouble(4), row.GetDouble(5))),
                device.Id, wearerId, fromSeq),
        ];
    }

    // Pressure is meant to fall in sleep, so only the fixed limits watch for a fall then.
    private bool WasAsleep(StoredDevice device, StoredBeat stored) => database.Query(
        "SELECT value FROM events WHERE wearer_id = $1 AND device_id = $2 AND code = $3 AND boot = $4 AND time_us <= $5 ORDER BY time_us DESC LIMIT 1",
        row => row.GetInt32(0), stored.WearerId, device.Id, (int)EventCode.Sleep, stored.Beat.Boot, stored.TimeUs).FirstOrDefault() == 1;

    private void NoteAsking(Beat beat)
    {
        if (beat.TrustedPatMs is not null)
        {
            _asking.Enqueue((beat.Flags & (BeatFlags.NeedsCuff | BeatFlags.Uncalibrated)) != 0);
            if (_asking.Count > AskingBeats)
            {
                _asking.Dequeue();
            }
        }
    }
}
