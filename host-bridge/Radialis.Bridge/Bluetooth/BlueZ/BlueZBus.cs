using Radialis.Core;
using Tmds.DBus;

namespace Radialis.Bridge.Bluetooth.BlueZ;

/// <summary>One of BlueZ's objects, with the properties of one of its interfaces.</summary>
internal sealed record BlueZObject(ObjectPath Path, IDictionary<string, object> Properties)
{
    public object? this[string name] => Properties.TryGetValue(name, out object? value) ? value : null;

    public bool IsUnder(ObjectPath parent) => Path.ToString().StartsWith(parent + "/", StringComparison.Ordinal);
}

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
    ) =>
        characteristic
            .WatchPropertiesAsync(changes =>
            {
                if (changes.Changed.FirstOrDefault(change => change.Key == "Value").Value is byte[] value)
                {
                    onValue(value);
                }
            })
            .WaitAsync(CallLimit, cancel);

    public async Task<ICharacteristic> FindCharacteristicAsync(
        ObjectPath device,
        string uuid,
        CancellationToken cancel
    ) =>
        Proxy<ICharacteristic>(
            (await ListAsync("GattCharacteristic1", cancel))
                .Find(found => found.IsUnder(device) && uuid.Equals(found["UUID"]))
                ?.Path
                ?? throw new TimeoutException("The service is missing.")
        );

    public T Proxy<T>(ObjectPath path) => Connection.CreateProxy<T>("org.bluez", path);

    public async Task<List<BlueZObject>> ListAsync(string kind, CancellationToken cancel)
    {
        try
        {
            await (_connected ??= Connection.ConnectAsync()).WaitAsync(CallLimit, cancel);
            var all = await Proxy<IObjectManager>("/").GetManagedObjectsAsync().WaitAsync(CallLimit, cancel);
            return
            [
                .. all.Where(entry => entry.Value.ContainsKey($"org.bluez.{kind}"))
                    .Select(entry => new BlueZObject(entry.Key, entry.Value[$"org.bluez.{kind}"]))
                    .OrderBy(found => found.Path.ToString(), StringComparer.Ordinal),
            ];
        }
        catch (DBusException error) when (error.ErrorName.EndsWith(".AccessDenied", StringComparison.Ordinal))
        {
            throw new ExplainedException(
                "You are not allowed to use Bluetooth. Add your user to the 'bluetooth' group, and log in again.",
                error
            );
        }
        catch (Exception error)
            when (IsFailure(error) || error is ConnectException or System.Net.Sockets.SocketException)
        {
            throw new LinkLostException(
                $"BlueZ does not answer ({error.Message.TrimEnd('.')}). This computer has no Bluetooth adapter, or needs the 'bluez' package and 'systemctl start bluetooth'.",
                error
            );
        }
    }

    public void Dispose() => Connection.Dispose();
}
