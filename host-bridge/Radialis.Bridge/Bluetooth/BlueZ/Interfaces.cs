using System.Runtime.CompilerServices;
using Tmds.DBus;

// The D-Bus library generates proxies for the interfaces below at run time.
[assembly: InternalsVisibleTo(Connection.DynamicAssemblyName)]

namespace Radialis.Bridge.Bluetooth.BlueZ;

[DBusInterface("org.freedesktop.DBus.ObjectManager")]
internal interface IObjectManager : IDBusObject
{
    Task<IDictionary<ObjectPath, IDictionary<string, IDictionary<string, object>>>> GetManagedObjectsAsync();
}

[DBusInterface("org.bluez.Adapter1")]
internal interface IAdapter : IDBusObject
{
    Task SetDiscoveryFilterAsync(IDictionary<string, object> filter);

    Task StartDiscoveryAsync();

    Task StopDiscoveryAsync();

    Task RemoveDeviceAsync(ObjectPath device);
}

[DBusInterface("org.bluez.Device1")]
internal interface IDevice : IDBusObject
{
    Task ConnectAsync();

    Task DisconnectAsync();

    Task PairAsync();

    Task<T> GetAsync<T>(string property);

    Task<IDisposable> WatchPropertiesAsync(Action<PropertyChanges> handler);
}

[DBusInterface("org.bluez.GattCharacteristic1")]
internal interface ICharacteristic : IDBusObject
{
    Task WriteValueAsync(byte[] value, IDictionary<string, object> options);

    Task StartNotifyAsync();

    Task StopNotifyAsync();

    Task<IDisposable> WatchPropertiesAsync(Action<PropertyChanges> handler);
}

[DBusInterface("org.bluez.AgentManager1")]
internal interface IAgentManager : IDBusObject
{
    Task RegisterAgentAsync(ObjectPath agent, string capability);

    Task RequestDefaultAgentAsync(ObjectPath agent);
}

/// <summary>Only the passkey is answered. BlueZ takes the error for any other way of pairing as a refusal.</summary>
[DBusInterface("org.bluez.Agent1")]
internal interface IAgent : IDBusObject
{
    Task<uint> RequestPasskeyAsync(ObjectPath device);
}
