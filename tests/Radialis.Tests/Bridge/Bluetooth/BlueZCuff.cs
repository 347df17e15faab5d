using Radialis.Bridge.Bluetooth.BlueZ;
using Radialis.Bridge.Calibration;
using Tmds.DBus;
using Objects = System.Collections.Generic.IDictionary<
    Tmds.DBus.ObjectPath,
    System.Collections.Generic.IDictionary<string, System.Collections.Generic.IDictionary<string, object>>
>;
using Properties = System.Collections.Generic.Dictionary<string, object>;

namespace Radialis.Tests.Bridge.Bluetooth;

/// <summary>
/// A cuff with the standard service on the guest's second controller. It indicates its readings to whoever subscribes.
/// </summary>
internal sealed class BlueZCuff(string busAddress) : IObjectManager, IAdvertisement, IDisposable
{
    private readonly BlueZBus _bus = new(busAddress);

    public ObjectPath ObjectPath => "/cuff";

    public async Task StartAsync(byte[][] readings)
    {
        await _bus.ListAsync("Adapter1", default);
        await _bus.Connection.RegisterObjectsAsync([this, new Measurement(readings)]);
        await _bus.Proxy<IGattManager>(BlueZPeripheral.Adapter).RegisterApplicationAsync(ObjectPath, new Properties());
        await _bus.Proxy<IAdvertisingManager>(BlueZPeripheral.Adapter)
            .RegisterAdvertisementAsync(ObjectPath, new Properties());
    }

    public Task<Objects> GetManagedObjectsAsync()
    {
        var service = new Properties { ["UUID"] = CuffMeasurement.Service, ["Primary"] = true };
        var measurement = new Properties
        {
            ["UUID"] = CuffMeasurement.Characteristic,
            ["Service"] = new ObjectPath("/cuff/service"),
            ["Flags"] = new[] { "indicate" },
        };
        Objects objects = new Dictionary<ObjectPath, IDictionary<string, IDictionary<string, object>>>
        {
            ["/cuff/service"] = With("GattService1", service),
            ["/cuff/service/measurement"] = With("GattCharacteristic1", measurement),
        };
        return Task.FromResult(objects);
    }

    public Task<IDictionary<string, object>> GetAllAsync() =>
        Task.FromResult<IDictionary<string, object>>(
            new Properties
            {
                ["Type"] = "peripheral",
                ["Discoverable"] = true,
                ["LocalName"] = "Cuff",
                ["ServiceUUIDs"] = new[] { CuffMeasurement.Service },
            }
        );

    public void Dispose() => _bus.Dispose();

    private static Dictionary<string, IDictionary<string, object>> With(string kind, Properties properties) =>
        new() { [$"org.bluez.{kind}"] = properties };

    private sealed class Measurement(byte[][] readings) : IServedCharacteristic
    {
        public event Action<PropertyChanges>? Changed;

        public ObjectPath ObjectPath => "/cuff/service/measurement";

        // The readings follow the answer to the subscription, so they are not waited for.
        public Task StartNotifyAsync()
        {
            _ = Task.Run(IndicateReadingsAsync);
            return Task.CompletedTask;
        }

        public Task StopNotifyAsync() => Task.CompletedTask;

        public Task<byte[]> ReadValueAsync(IDictionary<string, object> options) =>
            throw new DBusException("org.bluez.Error.NotSupported", "It only indicates.");

        public Task WriteValueAsync(byte[] value, IDictionary<string, object> options) => ReadValueAsync(options);

        public Task<IDisposable> WatchPropertiesAsync(Action<PropertyChanges> handler) =>
            SignalWatcher.AddAsync(this, nameof(Changed), handler);

        private async Task IndicateReadingsAsync()
        {
            foreach (byte[] reading in readings)
            {
                await Task.Delay(400);
                Changed?.Invoke(PropertyChanges.ForProperty("Value", reading));
            }
        }
    }
}
