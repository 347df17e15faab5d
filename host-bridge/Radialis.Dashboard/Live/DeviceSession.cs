using System.Diagnostics;
using Radialis.Bridge;
using Radialis.Bridge.Bluetooth;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Store;

namespace Radialis.Dashboard.Live;

/// <summary>The dashboard's one link to a device. It pulls the log, and then follows it while a page is open.</summary>
internal sealed class DeviceSession(string storePath) : IDisposable
{
    // The device streams its traces for this long after each request.
    private const int LeaseSeconds = 5;
    private const int MostWarnings = 5;

    // A link keeps the device awake and other programs away. A hidden tab asks only once a minute.
    private static readonly TimeSpan LongestUnwatched = TimeSpan.FromMinutes(3);

    private readonly Lock _starting = new();
    private Worker? _worker;
    private volatile LinkState _state = new(LinkPhase.Disconnected, "Not connected.");

    // Both are Stopwatch timestamps.
    private long _watchedAt;
    private long _tracesWantedAt;

    /// <summary>Reaches the device in its own way, and runs a job over the link.</summary>
    /// <param name="job">It is run again after each new connection.</param>
    /// <param name="progress">A number that rises whenever the job gets somewhere.</param>
    /// <param name="cancel">Ends the link.</param>
    private delegate void LinkRunner(Action<DeviceClient> job, Func<long> progress, CancellationToken cancel);

    public LiveTraces Traces { get; private set; } = new();

    /// <summary>Gives the link's state, and notes that a page is still open.</summary>
    public LinkState Watch(bool withTraces)
    {
        _watchedAt = Stopwatch.GetTimestamp();
        if (withTraces)
        {
            _tracesWantedAt = _watchedAt;
        }

        return _state;
    }

    /// <summary>Connects by this computer's own means, and again after a loss.</summary>
    public void Connect(string? device)
    {
        void RunAndReconnect(Action<DeviceClient> job, Func<long> progress, CancellationToken cancel)
        {
            using var connector = new DeviceConnector(cancel);
            var reconnector = new Reconnector(() => connector.Connect(device), TimeProvider.System, cancel)
            {
                OnLost = (loss, _) => ShowLoss(loss),
            };
            reconnector.Run(job, progress);
        }

        Start(RunAndReconnect);
    }

    /// <summary>Takes over a link that is already open.</summary>
    public void Use(ITransport link)
    {
        void RunOnce(Action<DeviceClient> job, Func<long> _, CancellationToken cancel)
        {
            using (link)
            {
                job(new DeviceClient(link, TimeProvider.System, cancel));
            }
        }

        Start(RunOnce);
    }

    /// <summary>Ends the link. The session can connect again.</summary>
    public void Disconnect()
    {
        lock (_starting)
        {
            if (_worker is null)
            {
                return;
            }

            _worker.Stop.Cancel();
            _worker.Thread.Join();
            _worker.Stop.Dispose();
            _worker = null;
        }
    }

    public void Dispose() => Disconnect();

    private void Start(LinkRunner runLink)
    {
        lock (_starting)
        {
            Disconnect();
            _state = new LinkState(LinkPhase.Connecting, "Looking for the device.");
            Traces = new LiveTraces();
            _watchedAt = Stopwatch.GetTimestamp();

            var stop = new CancellationTokenSource();
            var thread = new Thread(() => Run(runLink, stop.Token)) { IsBackground = true };
            _worker = new Worker(thread, stop);
            thread.Start();
        }
    }

    private void Run(LinkRunner runLink, CancellationToken cancel)
    {
        string ending = "Disconnected.";
        LogSync? sync = null;
        try
        {
            using Database database = Database.Open(storePath, create: true);
            sync = new LogSync(database)
            {
                Following = true,
                OnWarning = Warn,
                OnStored = (_, _, share) => ShowProgress(share),
            };
            var alerts = new AlertWatch(database);
            runLink(client => Follow(client, database, sync, alerts), () => sync.Records, cancel);
        }
        catch (OperationCanceledException)
        {
            // The user asked for it.
        }
        catch (Exception error)
        {
            // Nothing may end the server from this thread.
            ending = error is ExplainedException or UsageException
                ? error.Message
                : $"The link failed: {error.Message} Try again, or run 'radialis sync' to learn more.";
            ending = $"{ending} {sync?.WhatWasKept}".TrimEnd();
        }

        _state = new LinkState(LinkPhase.Disconnected, ending) { Warnings = _state.Warnings };
    }

    /// <summary>Pulls the log, and then makes a pass each second until no page has asked for some time.</summary>
    private void Follow(DeviceClient client, Database database, LogSync sync, AlertWatch alerts)
    {
        var signals = new LiveSignals();
        signals.Sampled += Traces.Add;
        client.Received += signals.Take;
        _state = _state with
        {
            Phase = LinkPhase.Pulling,
            Text = "Pulling the log.",
            Status = DeviceStatus.Ask(client),
        };

        int secondsBetweenPulls = (int)LogSync.FollowGap.TotalSeconds;
        int second = 0;
        do
        {
            if (second % secondsBetweenPulls == 0)
            {
                Pull(client, database, sync, alerts);
            }

            if (Stopwatch.GetElapsedTime(_tracesWantedAt).TotalSeconds < LeaseSeconds)
            {
                client.StreamWaves(LeaseSeconds, LiveTraces.Shown);
            }

            client.Listen(TimeSpan.FromSeconds(1));
            DeviceStatus status = DeviceStatus.Ask(client);
            _state = _state with { Status = status };
            second++;
        } while (Stopwatch.GetElapsedTime(_watchedAt) < LongestUnwatched);
    }

    private void Pull(DeviceClient client, Database database, LogSync sync, AlertWatch alerts)
    {
        long beatsBefore = sync.Beats;
        sync.Pull(client);
        if (sync.Device is not { } device)
        {
            return;
        }

        foreach (StoredAlert alert in alerts.CatchUp(device, sync.SentCalibration))
        {
            Warn($"Alert at {alert.Time:HH:mm 'on' yyyy-MM-dd}: {alert}. Check it with a cuff.");
        }

        Beat? newest = sync.Beats > beatsBefore ? new RecordStore(database).Newest(device)?.Beat : null;
        string name = device.Source == Sources.Simulated ? $"{device.Name} (simulated)" : device.Name;
        _state = _state with
        {
            Phase = LinkPhase.Following,
            Text = $"Up to date with {name}: {sync.Beats:N0} new beats.",
            Share = 1,
            Beat = newest,
            NeedsCuff = alerts.NeedsCuff,
        };
    }

    // Only the first pull is long enough to need a progress bar.
    private void ShowProgress(double share)
    {
        if (_state.Phase == LinkPhase.Pulling)
        {
            _state = _state with { Share = share };
        }
    }

    private void ShowLoss(Exception loss) =>
        _state = _state with { Phase = LinkPhase.Connecting, Text = $"{loss.Message} Trying again.", Status = null };

    private void Warn(string warning)
    {
        IEnumerable<string> latest = _state.Warnings.Append(warning).Distinct().TakeLast(MostWarnings);
        _state = _state with { Warnings = [.. latest] };
    }

    /// <summary>The thread that holds the link, and the means to end it.</summary>
    private sealed record Worker(Thread Thread, CancellationTokenSource Stop);
}
