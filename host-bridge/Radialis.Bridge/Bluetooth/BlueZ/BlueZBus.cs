using System.Net.Sockets;
using Radialis.Core;
using Tmds.DBus;

namespace Radialis.Bridge.Bluetooth.BlueZ;

/// <summary>A connection to BlueZ on the system bus.</summary>
internal sealed class BlueZBus(string address) : IDisposable
{
    public static readonly TimeSpan CallLimit = TimeSpan.FromSeconds(10);

    private Task? _connected;

    // Otherwise code after an await runs on the thread that reads the bus, and a wait there stops every reply.
    public Connection Connection { get; } =
        new(new ClientConnectionOptions(address) { RunContinuationsAsynchronously = true });

    /// <summary>The failures that a call on the bus can end in.</summary>
    public static bool IsFailure(Exception error) =>
        error is DBusException or TimeoutException or DisconnectedException or ObjectDisposedException;

    /// <summary>For tidying up, where a failure leaves nothing to be done.</summary>
    public static async Task TryAsync(Func<Task> call)
    {
        try
        {
            await call().WaitAsync(CallLimit);
        }
        catch (Exception error) when (IsFailure(error)) { }
    }

    public static Task<IDisposable> WatchValueAsync(
        ICharacteristic characteristic,
        Action<byte[]> onValue,
        CancellationToken cancel
    )
    {
        void OnChanged(PropertyChanges changes)
        {
            if (changes.Changed.FirstOrDefault(change => change.Key == "Value").Value is byte[] value)
            {
                onValue(value);
            }
        }

        return characteristic.WatchPropertiesAsync(OnChanged).WaitAsync(CallLimit, cancel);
    }

    public static bool IsDisconnection(PropertyChanges changes) =>
        changes.Changed.Any(change => change is { Key: "Connected", Value: false });

    public async Task<ICharacteristic> FindCharacteristicAsync(ObjectPath device, string uuid, CancellationToken cancel)
    {
        List<BlueZObject> characteristics = await ListAsync("GattCharacteristic1", cancel);
        BlueZObject characteristic = characteristics.Find(candidate =>
            candidate.IsUnder(device) && uuid.Equals(candidate["UUID"])
        ) ?? throw new TimeoutException("The service is missing.");
        return Proxy<ICharacteristic>(characteristic.Path);
    }

    public T Proxy<T>(ObjectPath path) => Connection.CreateProxy<T>("org.bluez", path);

    /// <summary>
    /// The objects with an interface such as Device1, in order of path. The first call connects to the bus.
    /// </summary>
    public async Task<List<BlueZObject>> ListAsync(string kind, CancellationToken cancel)
    {
        try
        {
            _connected ??= Connection.ConnectAsync();
            await _connected.WaitAsync(CallLimit, cancel);

            string interfaceName = $"org.bluez.{kind}";
            var interfacesByPath = await Proxy<IObjectManager>("/")
                .GetManagedObjectsAsync()
                .WaitAsync(CallLimit, cancel);
            return
            [
                .. interfacesByPath
                    .Where(entry => entry.Value.ContainsKey(interfaceName))
                    .Select(entry => new BlueZObject(entry.Key, entry.Value[interfaceName]))
                    .OrderBy(listed => listed.Path.ToString(), StringComparer.Ordinal),
            ];
        }
        catch (DBusException error) when (error.ErrorName.EndsWith(".AccessDenied", StringComparison.Ordinal))
        {
            throw new ExplainedException(
                "You are not allowed to use Bluetooth. Add your user to the 'bluetooth' group, and log in again.",
                error
            );
        }
        catch (Exception error) when (IsFailure(error) || error is ConnectException or SocketException)
        {
            throw new LinkLostException(
                $"BlueZ does not answer ({error.Message.TrimEnd('.')}). This computer has no Bluetooth adapter, "
                    + "or needs the 'bluez' package and 'systemctl start bluetooth'.",
                error
            );
        }
    }

    public void Dispose() => Connection.Dispose();
}
