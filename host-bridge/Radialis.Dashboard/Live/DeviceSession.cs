using System.Diagnostics;
using Radialis.Bridge;
using Radialis.Bridge.Bluetooth;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;

namespace Radialis.Dashboard.Live;

internal enum LinkPhase
{
    Disconnected,
    Connecting,
    Pulling,
    Following,
}

/// <summary>What the page is told of the link. <paramref name="Share"/> is how much of a pull is done.</summary>
internal sealed record LinkState(LinkPhase Phase, string Text, double Share = 0)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public DeviceStatus? Status { get; init; }

    /// <summary>The newest in the store.</summary>
    public Beat? Beat { get; init; }

    public bool NeedsCuff { get; init; }
}

/// <summary>The dashboard's one link to a device: it pulls the log, and then follows it for as long as a page is open.</summary>
internal sealed class DeviceSession(string storePath) : IDisposable
{
    private const int LeaseSeconds = 5;
    private const int MostWarnings = 5;

    // A link keeps the device awake and other programs away. A hidden tab asks only once a minute.
    private static readonly TimeSpan LongestUnwatched = TimeSpan.FromMinutes(3);

    private readonly Lock _starting = new();
    private (Thread Thread, CancellationTokenSource Stop)? _run;
    private volatile LinkState _state = new(LinkPhase.Disconnected, "Not connected.");
    private long _watchedAt;
    private long _tracesWantedAt;

    public LiveTraces Traces { get; private set; } = new();

    public LinkState Watch(bool withTraces)
    {
        _watchedAt = Stopwatch.GetTimestamp();
        _tracesWantedAt = withTraces ? _watchedAt : _tracesWantedAt;
        return _state;
    }

    /// <summary>Connects by this computer's own means, and again after a loss.</summary>
    public void Connect(string? device) =>
        Start(
            (follow, progress, cancel) =>
            {
                using var connector = new DeviceConnector(cancel);
                new Reconnector(() => connector.Connect(device), TimeProvider.System, cancel)
                {
                    OnLost = (lost, _) =>
                        _state = _state with
                        {
                            Phase = LinkPhase.Connecting,
                            Text = $"{lost.Message} Trying again.",
                            Status = null,
                        },
                }.Run(follow, progress);
            }
        );

    /// <summary>Takes over a link that is already open.</summary>
    public void Use(ITransport link) =>
        Start(
            (follow, _, cancel) =>
            {
                using (link)
                {
                    follow(new DeviceClient(link, TimeProvider.System, cancel));
                }
            }
        );

    /// <summary>Ends the link. The session can connect again.</summary>
    public void Dispose()
    {
        lock (_starting)
        {
            _run?.Stop.Cancel();
            _run?.Thread.Join();
            _run?.Stop.Dispose();
            _run = null;
        }
    }

    private void Start(Action<Action<DeviceClient>, Func<long>, CancellationToken> link)
    {
        lock (_starting)
        {
            Dispose();
            var stop = new CancellationTokenSource();
            (_state, Traces, _watchedAt) = (
                new LinkState(LinkPhase.Connecting, "Looking for the device."),
                new LiveTraces(),
                Stopwatch.GetTimestamp()
            );
            _run = (new Thread(() => Run(link, stop.Token)) { IsBackground = true }, stop);
            _run.Value.Thread.Start();
        }
    }

    private void Run(Action<Action<DeviceClient>, Func<long>, CancellationToken> link, CancellationToken cancel)
    {
        string ending = "Disconnected.";
        try
        {
            using Database database = Database.Open(storePath, create: true);
            var sync = new LogSync(database)
            {
                Following = true,
                OnWarning = Warn,
                OnStored = (_, _, share) =>
                    _state = _state.Phase == LinkPhase.Pulling ? _state with { Share = share } : _state,
            };
            var alerts = new AlertWatch(database);
            link(client => Follow(client, database, sync, alerts), () => sync.Records, cancel);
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
        }

        _state = new LinkState(LinkPhase.Disconnected, ending) { Warnings = _state.Warnings };
    }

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
        for (int second = 0; second == 0 || Stopwatch.GetElapsedTime(_watchedAt) < LongestUnwatched; second++)
        {
            if (second % (int)LogSync.FollowGap.TotalSeconds == 0)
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
        }
    }

    private void Pull(DeviceClient client, Database database, LogSync sync, AlertWatch alerts)
    {
        long beatsBefore = sync.Beats;
        sync.Pull(client);
        if (sync.Device is { } device)
        {
            alerts
                .CatchUp(device)
                .ForEach(alert => Warn($"Alert at {alert.Time:HH:mm 'on' yyyy-MM-dd}: {alert}. Check it with a cuff."));
            Beat? newest = sync.Beats > beatsBefore ? new RecordStore(database).Newest(device)?.Beat : null;
            _state = _state with
            {
                Phase = LinkPhase.Following,
                Text =
                    $"Up to date with {device.Name}{(device.Source == Sources.Simulated ? " (simulated)" : "")}: {sync.Beats:N0} new beats.",
                Share = 1,
                Beat = newest,
                NeedsCuff = alerts.NeedsCuff && (newest?.Flags & (BeatFlags.NeedsCuff | BeatFlags.Uncalibrated)) != 0,
            };
        }
    }

    private void Warn(string warning) =>
        _state = _state with { Warnings = [.. _state.Warnings.Append(warning).Distinct().TakeLast(MostWarnings)] };
}
