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

    // The wearer is asked for a cuff reading once more than three quarters of this many newest beats ask for one.
    private const int RecentBeats = 30;

    // Another reading within this time of the last is not worth the wearer's trouble.
    private static readonly TimeSpan QuietAfterReading = TimeSpan.FromMinutes(30);

    private readonly Alerts _alerts = new(database);
    private readonly RecordStore _records = new(database);
    private readonly Queue<bool> _recentAsks = new();
    private Progress? _progress;

    /// <summary>
    /// Whether the device has lately found its calibration too uncertain, and no reading was just taken.
    /// </summary>
    public bool NeedsCuff { get; private set; }

    /// <param name="device">Whose beats to judge.</param>
    /// <param name="justCalibrated">Whether it has just been sent a calibration, which those knew nothing of.</param>
    /// <returns>The alerts raised by beats that no earlier call, in any process, had looked at.</returns>
    public List<StoredAlert> CatchUp(StoredDevice device, bool justCalibrated = false)
    {
        Wearer wearer = new Wearers(database).Get(device.WearerId);
        int judgedSeq = _alerts.JudgedSeq(device);
        Progress progress = ResumeOrStart(device, wearer, judgedSeq);

        var raised = new List<Alert>();
        int nextSeq = progress.NextSeq;
        var calibrations = new Queue<LoggedCalibration>(_records.Calibrations(device, nextSeq));
        foreach (StoredBeat stored in _records.Beats(device, nextSeq).Where(stored => stored.WearerId == wearer.Id))
        {
            while (calibrations.TryPeek(out LoggedCalibration? next) && next.Seq < stored.Beat.Seq)
            {
                progress.Monitor.Recalibrate(calibrations.Dequeue().Calibration, next.Boot);
                _recentAsks.Clear();
            }

            foreach (Alert alert in progress.Monitor.Add(stored.Beat))
            {
                if (alert.Seq >= judgedSeq && !IsFallInSleep(alert, device, stored))
                {
                    raised.Add(alert);
                }
            }

            NoteWhetherItAsksForCuff(stored.Beat);
            nextSeq = stored.Beat.Seq + 1;
        }

        if (justCalibrated || calibrations.Count > 0)
        {
            _recentAsks.Clear();
        }

        NeedsCuff = MostRecentBeatsAsk() && !FollowsReading(device);
        _progress = progress with { NextSeq = nextSeq };
        if (nextSeq > judgedSeq)
        {
            _alerts.Add(device, raised, nextSeq);
        }

        return raised.Count == 0 ? [] : _alerts.Since(device, wearer.Id, judgedSeq);
    }

    private Progress ResumeOrStart(StoredDevice device, Wearer wearer, int judgedSeq)
    {
        if (_progress is not null && _progress.DeviceId == device.Id && _progress.Wearer == wearer)
        {
            return _progress;
        }

        int warmUpSeq = Math.Max(judgedSeq - WarmUpRecords, 0);
        return new Progress(device.Id, wearer, new AlertMonitor(wearer.Limits), warmUpSeq);
    }

    // Pressure is meant to fall in sleep, so only the fixed limits watch for a fall then.
    private bool IsFallInSleep(Alert alert, StoredDevice device, StoredBeat stored) =>
        alert.Kind == AlertKind.BelowUsual && _records.WasAsleep(device, stored);

    private bool MostRecentBeatsAsk() =>
        _recentAsks.Count == RecentBeats && _recentAsks.Count(asks => asks) > RecentBeats * 3 / 4;

    /// <summary>Whether a reading that may be of use was taken shortly before the newest beat, or since.</summary>
    private bool FollowsReading(StoredDevice device)
    {
        DateTimeOffset? readingUtc = new CuffReadings(database).LatestNotRefusedUtc(device.WearerId);
        return _records.NewestUtc(device) - readingUtc < QuietAfterReading;
    }

    private void NoteWhetherItAsksForCuff(Beat beat)
    {
        if (beat.TrustedPatMs is null)
        {
            return;
        }

        _recentAsks.Enqueue((beat.Flags & (BeatFlags.NeedsCuff | BeatFlags.Uncalibrated)) != 0);
        if (_recentAsks.Count > RecentBeats)
        {
            _recentAsks.Dequeue();
        }
    }

    /// <summary>A monitor that has seen a wearer's beats on one device, up to a sequence number.</summary>
    private sealed record Progress(long DeviceId, Wearer Wearer, AlertMonitor Monitor, int NextSeq);
}
