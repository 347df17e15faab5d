extern alias hosted;
using System.Diagnostics;
using hosted::Radialis.Hosted;
using Radialis.Bridge.Bluetooth.BlueZ;
using Tmds.DBus;
using Properties = System.Collections.Generic.Dictionary<string, object>;

namespace Radialis.Tests.Bridge.Bluetooth;

/// <summary>
/// Puts a booted board on the guest's second controller, in real time: its own GATT table with its own protection,
/// and its own answers to pairing. BlueZ takes the place of the ESP32's Bluetooth stack.
/// </summary>
internal sealed class BlueZPeripheral(string busAddress, HostedBoard board)
    : IObjectManager,
        IAdvertisement,
        IDisposable
{
    public static readonly ObjectPath Adapter = "/org/bluez/hci1";

    private readonly BlueZBus _bus = new(busAddress);
    private readonly Lock _interpreter = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Dictionary<Guid, Characteristic> _characteristics = [];
    private readonly Dictionary<ObjectPath, IDictionary<string, IDictionary<string, object>>> _objects = [];
    private readonly Properties _advertisement = new() { ["Type"] = "peripheral", ["Discoverable"] = true };
    private readonly HashSet<ObjectPath> _watched = [];
    private Task _running = Task.CompletedTask;
    private bool _secured;
    private double _owedS;

    public ObjectPath ObjectPath => "/board";

    /// <summary>How often a client has been asked to prove the passkey.</summary>
    public int Pairings { get; private set; }

    public async Task StartAsync()
    {
        while (!await IsAdapterPoweredAsync())
        {
            await Task.Delay(200);
        }

        foreach (GattEntry entry in HostedLink.Table)
        {
            AddCharacteristic(entry);
        }

        _advertisement["LocalName"] = HostedLink.Name;
        _advertisement["ServiceUUIDs"] = new[] { $"{HostedLink.AdvertisedService}" };

        // BlueZ cannot display a passkey of our choosing. With a keyboard on both sides it asks both for one, which is
        // the same exchange.
        var agent = new PasskeyAgent(_ => With(BeginPairing));
        await _bus.Connection.RegisterObjectsAsync([this, agent, .. _characteristics.Values]);
        await _bus.Proxy<IAgentManager>("/org/bluez").RegisterAgentAsync(agent.ObjectPath, "KeyboardOnly");
        await _bus.Proxy<IAgentManager>("/org/bluez").RequestDefaultAgentAsync(agent.ObjectPath);
        await _bus.Proxy<IGattManager>(Adapter).RegisterApplicationAsync(ObjectPath, new Properties());
        await AdvertiseAsync(true);
        _running = Task.Run(RunAsync);
    }

    public Task AdvertiseAsync(bool on) =>
        on
            ? _bus.Proxy<IAdvertisingManager>(Adapter).RegisterAdvertisementAsync(ObjectPath, new Properties())
            : _bus.Proxy<IAdvertisingManager>(Adapter).UnregisterAdvertisementAsync(ObjectPath);

    /// <summary>The board restarts, and like the stock image it forgets its bonds.</summary>
    public async Task CutPowerAsync()
    {
        await AdvertiseAsync(false);
        foreach (BlueZObject client in await ClientsAsync())
        {
            await _bus.Proxy<IAdapter>(Adapter).RemoveDeviceAsync(client.Path);
        }

        With(() =>
        {
            _secured = false;
            board.CutPower();
            board.RunFor(1);
        });
        await AdvertiseAsync(true);
    }

    /// <summary>Waits for every link to close, and advertises afresh.</summary>
    public async Task SettleAsync()
    {
        for (int tries = 0; tries < 50 && await IsAnyLinkUpAsync(); tries++)
        {
            await Task.Delay(200);
        }

        await AdvertiseAsync(false);
        await AdvertiseAsync(true);
    }

    public async Task DropLinkAsync() => await _bus.Proxy<IDevice>(await OnlyClientAsync()).DisconnectAsync();

    /// <summary>The board runs on one thread at a time, so everything that touches it goes through here.</summary>
    public T With<T>(Func<T> work)
    {
        lock (_interpreter)
        {
            return work();
        }
    }

    public void With(Action work)
    {
        lock (_interpreter)
        {
            work();
        }
    }

    public Task<IDictionary<ObjectPath, IDictionary<string, IDictionary<string, object>>>> GetManagedObjectsAsync() =>
        Task.FromResult<IDictionary<ObjectPath, IDictionary<string, IDictionary<string, object>>>>(_objects);

    public Task<IDictionary<string, object>> GetAllAsync() =>
        Task.FromResult<IDictionary<string, object>>(_advertisement);

    public void Dispose()
    {
        _stop.Cancel();
        _running.GetAwaiter().GetResult();
        _stop.Dispose();
        _bus.Dispose();
    }

    private static string[] FlagsOf(GattEntry entry)
    {
        string?[] flags =
        [
            entry.Readable ? "read" : null,
            entry.Notifies ? "notify" : null,
            entry.WriteIsGuarded ? "encrypt-authenticated-write" : null,
            entry.Writable ? "write" : null,
        ];
        return [.. flags.OfType<string>()];
    }

    private void AddCharacteristic(GattEntry entry)
    {
        ObjectPath service = $"/board/s{entry.Service:N}";
        Describe(service, "GattService1", new Properties { ["UUID"] = $"{entry.Service}", ["Primary"] = true });

        var characteristic = new Characteristic($"{service}/c{entry.Uuid:N}", entry.Uuid, this);
        _characteristics[entry.Uuid] = characteristic;
        var properties = new Properties
        {
            ["UUID"] = $"{entry.Uuid}",
            ["Service"] = service,
            ["Flags"] = FlagsOf(entry),
        };
        Describe(characteristic.ObjectPath, "GattCharacteristic1", properties);
    }

    /// <returns>The passkey, or null if the board refuses to pair.</returns>
    private int? BeginPairing()
    {
        Pairings++;
        int passkey = HostedLink.BeginPairing();
        return passkey >= 0 ? passkey : null;
    }

    private void Describe(ObjectPath path, string kind, Properties properties) =>
        _objects[path] = new Dictionary<string, IDictionary<string, object>> { [$"org.bluez.{kind}"] = properties };

    private async Task<bool> IsAdapterPoweredAsync() =>
        (await _bus.ListAsync("Adapter1", default)).Exists(adapter => adapter.Path == Adapter && adapter.IsPowered);

    private async Task<bool> IsAnyLinkUpAsync() =>
        (await _bus.ListAsync("Device1", default)).Exists(device => device.IsConnected);

    private async Task<List<BlueZObject>> ClientsAsync() =>
        (await _bus.ListAsync("Device1", default)).FindAll(device => device.IsUnder(Adapter));

    private async Task<ObjectPath> OnlyClientAsync() => (await ClientsAsync()).Single().Path;

    private async Task RunAsync()
    {
        var watch = Stopwatch.StartNew();
        while (!_stop.IsCancellationRequested)
        {
            double seconds = watch.Elapsed.TotalSeconds;
            watch.Restart();
            With(() => Advance(seconds));
            await Task.Delay(20);
        }
    }

    private void Advance(double seconds)
    {
        _owedS += seconds;
        while (_owedS > 0)
        {
            double beforeS = board.Clock.NowS;
            board.Threads.Step();
            _owedS -= board.Clock.NowS - beforeS;
        }

        while (board.Link.Notifications.TryDequeue(out var sent))
        {
            _characteristics[sent.Characteristic].Notify(sent.Value);
        }
    }

    /// <summary>Runs a request from a client, first telling the board of the connection if it is new.</summary>
    private async Task ServeAsync(Action request)
    {
        if (!With(() => board.Link.Connected))
        {
            ObjectPath client = await OnlyClientAsync();
            if (With(() => _watched.Add(client)))
            {
                await _bus.Proxy<IDevice>(client).WatchPropertiesAsync(OnClientChanged);
            }
        }

        With(() =>
        {
            ConnectIfNew();
            request();
        });
    }

    private void ConnectIfNew()
    {
        if (board.Link.Connected)
        {
            return;
        }

        board.Link.Connect(mtu: 247);

        // Both stacks remember a bonded client's subscriptions. The ESP32's announces them again, and BlueZ does not.
        foreach (Characteristic characteristic in _characteristics.Values)
        {
            characteristic.Restore();
        }
    }

    private void OnClientChanged(PropertyChanges changes)
    {
        if (BlueZBus.IsDisconnection(changes))
        {
            With(() =>
            {
                board.Link.Disconnect();
                _secured = false;
            });
        }
    }

    // BlueZ lets a guarded write through only on an authenticated link, and has no other way of saying that there is
    // one.
    private void Write(Guid uuid, byte[] value)
    {
        if (!_secured && HostedLink.Table.Single(entry => entry.Uuid == uuid).WriteIsGuarded)
        {
            _secured = board.Link.Encrypt(succeeds: true, authenticated: true);
        }

        if (board.Link.Write(uuid, value) != 0)
        {
            throw new DBusException("org.bluez.Error.NotAuthorized", "Refused.");
        }
    }

    private sealed class Characteristic(ObjectPath path, Guid uuid, BlueZPeripheral owner) : IServedCharacteristic
    {
        private bool _subscribed;

        public event Action<PropertyChanges>? Changed;

        public ObjectPath ObjectPath => path;

        public void Restore() => HostedLink.Subscribe(uuid, _subscribed);

        public void Notify(byte[] value) => Changed?.Invoke(PropertyChanges.ForProperty("Value", value));

        public Task<byte[]> ReadValueAsync(IDictionary<string, object> options) =>
            Task.FromResult(owner.With(() => HostedLink.Read(uuid)));

        public Task WriteValueAsync(byte[] value, IDictionary<string, object> options) =>
            owner.ServeAsync(() => owner.Write(uuid, value));

        public Task StartNotifyAsync() => owner.ServeAsync(() => Subscribe(true));

        public Task StopNotifyAsync()
        {
            owner.With(() => Subscribe(false));
            return Task.CompletedTask;
        }

        public Task<IDisposable> WatchPropertiesAsync(Action<PropertyChanges> handler) =>
            SignalWatcher.AddAsync(this, nameof(Changed), handler);

        private void Subscribe(bool subscribed)
        {
            _subscribed = subscribed;
            Restore();
        }
    }
}
