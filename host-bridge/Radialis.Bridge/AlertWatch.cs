using Radialis.Analysis;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;

namespace Radialis.Bridge;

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

    /// <returns>The alerts raised by beats that no earlier call, in any process, had looked at.</returns>
    public List<StoredAlert> CatchUp(StoredDevice device)
    {
        Wearer wearer = new Wearers(database).Get(device.WearerId);
        var alerts = new Alerts(database);
        int judgedSeq = alerts.JudgedSeq(device);
        (_, _, AlertMonitor monitor, int nextSeq) =
            _state is { } state && (state.DeviceId, state.Wearer) == (device.Id, wearer)
                ? state
                : (device.Id, wearer, new AlertMonitor(wearer.Limits), Math.Max(judgedSeq - WarmUpRecords, 0));
        var raised = new List<Alert>();
        foreach (
            StoredBeat stored in new RecordStore(database)
                .Beats(device, nextSeq)
                .Where(stored => stored.WearerId == wearer.Id)
        )
        {
            // Pressure is meant to fall in sleep, so only the fixed limits watch for a fall then.
            raised.AddRange(
                monitor
                    .Add(stored.Beat)
                    .Where(alert =>
                        alert.Seq >= judgedSeq
                        && !(alert.Kind == AlertKind.BelowUsual && new RecordStore(database).WasAsleep(device, stored))
                    )
            );
            NoteAsking(stored.Beat);
            nextSeq = stored.Beat.Seq + 1;
        }

        _state = (device.Id, wearer, monitor, nextSeq);
        if (nextSeq > judgedSeq)
        {
            alerts.Add(device, raised, nextSeq);
        }

        return raised.Count == 0 ? [] : alerts.Since(device, wearer.Id, judgedSeq);
    }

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
