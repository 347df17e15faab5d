using System.Runtime.CompilerServices;
using Tmds.DBus;

[assembly: InternalsVisibleTo(Connection.DynamicAssemblyName)]

namespace Radialis.Tests.Bridge.Bluetooth;

// BlueZ's interfaces for being a peripheral, which the bridge itself never needs.

[DBusInterface("org.bluez.GattManager1")]
internal interface IGattManager : IDBusObject
{
    Task RegisterApplicationAsync(ObjectPath root, IDictionary<string, object> options);
}

[DBusInterface("org.bluez.LEAdvertisingManager1")]
internal interface IAdvertisingManager : IDBusObject
{
    Task RegisterAdvertisementAsync(ObjectPath advertisement, IDictionary<string, object> options);

    Task UnregisterAdvertisementAsync(ObjectPath advertisement);
}

[DBusInterface("org.bluez.LEAdvertisement1")]
internal interface IAdvertisement : IDBusObject
{
    Task<IDictionary<string, object>> GetAllAsync();
}

[DBusInterface("org.bluez.Adapter1")]
internal interface IAdapterSettings : IDBusObject
{
    Task SetAsync(string property, object value);
}

[DBusInterface("org.bluez.GattCharacteristic1")]
internal interface IServedCharacteristic : IDBusObject
{
    Task<byte[]> ReadValueAsync(IDictionary<string, object> options);

    Task WriteValueAsync(byte[] value, IDictionary<string, object> options);

    Task StartNotifyAsync();

    Task StopNotifyAsync();

    Task<IDisposable> WatchPropertiesAsync(Action<PropertyChanges> handler);
}
