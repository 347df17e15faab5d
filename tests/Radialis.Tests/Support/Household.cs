using NodaTime;
using Radialis.Benchmarks.Lives;
using Radialis.Bridge;
using Radialis.Bridge.Link;
using Radialis.Simulator;
using Radialis.Store;
using Radialis.Tests.Bridge;

namespace Radialis.Tests.Support;

/// <summary>One simulated device, and any number of stores to sync it with. The first is <c>s.db</c>.</summary>
internal sealed class Household(double rrS = 0.8) : IDisposable
{
    public const string Store = "s.db";

    private readonly Scratch _scratch = new();

    public SimulatedDevice Device { get; } = new(Bodies.Metronome(rrS));

    public bool HasOlderFirmware { get; set; }

    /// <summary>Of the last sync.</summary>
    public List<string> Warnings { get; } = [];

    public string this[string name] => _scratch[name];

    public void Wear(double seconds) => Device.RunUntil(Device.Clock.NowS + seconds);

    public LogSync Sync(
        string store = Store,
        string? wearer = null,
        double clockErrorH = 0,
        bool trustsClock = false,
        bool takesNewLog = false,
        Action<Database, LogSync, DeviceClient>? then = null
    )
    {
        Warnings.Clear();
        using Database database = Database.Open(this[store], create: true);
        var sync = new LogSync(database)
        {
            Wearer = wearer,
            Zone = DateTimeZone.Utc,
            TrustsClock = trustsClock,
            TakesNewLog = takesNewLog,
            OnWarning = Warnings.Add,
        };
        var client = new DeviceClient(
            HasOlderFirmware ? new OlderFirmware(Device.Connect()) : Device.Connect(),
            new WrongClock(Device.Clock, TimeSpan.FromHours(clockErrorH))
        );
        sync.Pull(client);
        then?.Invoke(database, sync, client);
        return sync;
    }

    /// <summary>Takes a confirmed reading after some quiet wear, and syncs.</summary>
    /// <returns>Its number.</returns>
    public long Calibrate(double sbp, double dbp, string store = Store)
    {
        Wear(seconds: 40);
        long wearerId = Sync(store).Device!.WearerId;
        long id;
        using (Database database = Database.Open(this[store], create: false))
        {
            id = new CuffReadings(database).Add(wearerId, Device.Clock.GetUtcNow(), sbp, dbp)!.Value;
            new CuffReadings(database).Confirm(wearerId, [id]);
        }

        Wear(seconds: 5);
        Sync(store);
        return id;
    }

    /// <summary>What the device logs a little later, to the nearest 10 mmHg.</summary>
    public double? LoggedSbp()
    {
        Wear(seconds: 15);
        return Device.ReadLog().Beats().Last().Sbp is { } sbp ? 10 * Math.Round(sbp / 10) : null;
    }

    public List<Dictionary<string, string>> Export(string store = Store, string? wearer = null)
    {
        using Database database = Database.Open(this[store], create: false);
        return ExportedBeats.Of(database, wearer);
    }

    /// <summary>Runs a command that needs no device on a store.</summary>
    public Command Succeed(string store, params string[] args) => Command.Succeed([.. args, "--db", this[store]]);

    public void AssertWarned(string saying) =>
        Assert.Contains(Warnings, warning => warning.Contains(saying, StringComparison.Ordinal));

    public void Dispose() => _scratch.Dispose();
}
