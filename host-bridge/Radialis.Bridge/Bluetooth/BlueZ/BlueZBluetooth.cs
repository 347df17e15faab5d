using System.Diagnostics;
using Radialis.Core;
using Tmds.DBus;

namespace Radialis.Bridge.Bluetooth.BlueZ;

/// <summary>Bluetooth on Linux.</summary>
internal sealed class BlueZBluetooth : IBluetooth
{
    private const int CuffTries = 3;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan ConnectLimit = TimeSpan.FromSeconds(20);

    // Bluetooth's own limit is 30 s, and it says more than ours would.
    private static readonly TimeSpan PairLimit = TimeSpan.FromSeconds(40);

    private readonly BlueZBus _bus = new(Address.System);
    private (ObjectPath Device, int Passkey)? _expected;
    private bool _hasAgent;
    private bool _wasAsked;

    public async Task<List<NearbyDevice>> ScanAsync(
        string service,
        TimeSpan duration,
        Func<NearbyDevice, bool> isWanted,
        CancellationToken cancel
    )
    {
        ObjectPath adapterPath = await FindAdapterAsync(cancel);
        IAdapter adapter = _bus.Proxy<IAdapter>(adapterPath);
        try
        {
            await adapter
                .SetDiscoveryFilterAsync(new Dictionary<string, object> { ["Transport"] = "le" })
                .WaitAsync(BlueZBus.CallLimit, cancel);
            await adapter.StartDiscoveryAsync().WaitAsync(BlueZBus.CallLimit, cancel);
            var watch = Stopwatch.StartNew();
            while (true)
            {
                // BlueZ lists devices it merely remembers. One that is really there has a signal strength, or a link.
                List<NearbyDevice> heard =
                [
                    .. (await _bus.ListAsync("Device1", cancel))
                        .Where(found =>
                            found.IsUnder(adapterPath) && (found["RSSI"] is not null || found["Connected"] is true)
                        )
                        .Where(found => found["UUIDs"] is string[] services && services.Contains(service))
                        .Select(found => new NearbyDevice(
                            $"{found["Name"] ?? found["Address"]}",
                            $"{found["Address"]}",
                            found["RSSI"] as short?
                        )),
                ];
                if (watch.Elapsed > duration || heard.Any(isWanted))
                {
                    return heard;
                }

                await Task.Delay(Poll, cancel);
            }
        }
        catch (Exception error) when (BlueZBus.IsFailure(error))
        {
            throw error is DBusException { ErrorName: "org.bluez.Error.NotReady" }
                ? BluetoothFailures.Off(error)
                : new LinkLostException(
                    $"Bluetooth could not search ({error.Message}). Turn it off and on, and try again.",
                    error
                );
        }
        finally
        {
            await BlueZBus.TryAsync(adapter.StopDiscoveryAsync);
        }
    }

    public async Task<ITransport> ConnectAsync(NearbyDevice device, int passkey, CancellationToken cancel)
    {
        BlueZObject found = await FindDeviceAsync(device, cancel) ?? throw BluetoothFailures.OutOfRange(device.Name);
        IDevice proxy = _bus.Proxy<IDevice>(found.Path);
        bool bonded = found["Paired"] is true;
        var link = new BlueZTransport(device.Name, _bus, proxy);
        try
        {
            // Pairing connects by itself. Connecting first could start a pairing that our agent is not asked about.
            if (!bonded)
            {
                await PairAsync(proxy, device.Name, passkey, cancel);
            }

            await proxy.ConnectAsync().WaitAsync(ConnectLimit, cancel);
            await WaitForServicesAsync(proxy, cancel);
            await link.OpenAsync(cancel);
            return link;
        }
        catch (Exception error)
        {
            link.Dispose();

            // The next try starts from a fresh advertisement, and not from what BlueZ kept of a failed pairing.
            if (!bonded)
            {
                await RemoveAsync(found);
            }

            if (!BlueZBus.IsFailure(error))
            {
                throw;
            }

            // A lost key shows in many ways, and the device was heard a moment ago. Pairing again costs little.
            throw bonded ? new StaleBondException(error) : BluetoothFailures.OutOfRange(device.Name, error);
        }
    }

    public async Task ForgetBondAsync(NearbyDevice device, CancellationToken cancel)
    {
        if (await FindDeviceAsync(device, cancel) is { } found && found["Paired"] is true)
        {
            await RemoveAsync(found);
        }
    }

    public async Task<IReadOnlyList<byte[]>> CollectAsync(
        NearbyDevice device,
        string service,
        string characteristic,
        CancellationToken cancel
    )
    {
        BlueZObject found = await FindDeviceAsync(device, cancel) ?? throw BluetoothFailures.CuffRefused(device.Name);
        IDevice proxy = _bus.Proxy<IDevice>(found.Path);
        var values = new Indications();
        try
        {
            // Some cuffs need a bond and some cannot make one, so a failure here is left to show later.
            if (found["Paired"] is not true)
            {
                await BlueZBus.TryAsync(proxy.PairAsync);
            }

            for (int triesLeft = CuffTries - 1; ; triesLeft--)
            {
                try
                {
                    await proxy.ConnectAsync().WaitAsync(ConnectLimit, cancel);
                    await WaitForServicesAsync(proxy, cancel);
                    ICharacteristic source = await _bus.FindCharacteristicAsync(found.Path, characteristic, cancel);
                    using IDisposable watch = await BlueZBus.WatchValueAsync(source, values.Add, cancel);
                    await source.StartNotifyAsync().WaitAsync(BlueZBus.CallLimit, cancel);
                    return await values.UntilQuietAsync(cancel);
                }
                catch (Exception error) when (BlueZBus.IsFailure(error) && triesLeft > 0)
                {
                    // A refused pairing closes the link a moment later, perhaps under us.
                    await Task.Delay(TimeSpan.FromSeconds(1), cancel);
                }
            }
        }
        catch (Exception error) when (BlueZBus.IsFailure(error))
        {
            throw BluetoothFailures.CuffRefused(device.Name, error);
        }
        finally
        {
            await BlueZBus.TryAsync(proxy.DisconnectAsync);
        }
    }

    public void Dispose() => _bus.Dispose();

    // Connect can succeed on a link that is already dropping.
    private static async Task WaitForServicesAsync(IDevice device, CancellationToken cancel)
    {
        var watch = Stopwatch.StartNew();
        while (!await device.GetAsync<bool>("ServicesResolved").WaitAsync(BlueZBus.CallLimit, cancel))
        {
            if (
                watch.Elapsed > ConnectLimit
                || !await device.GetAsync<bool>("Connected").WaitAsync(BlueZBus.CallLimit, cancel)
            )
            {
                throw new TimeoutException("The device's services did not arrive.");
            }

            await Task.Delay(Poll, cancel);
        }
    }

    private Task RemoveAsync(BlueZObject device) =>
        device["Adapter"] is ObjectPath adapter
            ? BlueZBus.TryAsync(() => _bus.Proxy<IAdapter>(adapter).RemoveDeviceAsync(device.Path))
            : Task.CompletedTask;

    private async Task PairAsync(IDevice device, string name, int passkey, CancellationToken cancel)
    {
        if (!_hasAgent)
        {
            var agent = new PasskeyAgent(AnswerPasskey);
            await _bus.Connection.RegisterObjectAsync(agent).WaitAsync(BlueZBus.CallLimit, cancel);
            await _bus.Proxy<IAgentManager>("/org/bluez")
                .RegisterAgentAsync(agent.ObjectPath, "KeyboardOnly")
                .WaitAsync(BlueZBus.CallLimit, cancel);
            _hasAgent = true;
        }

        (_expected, _wasAsked) = ((device.ObjectPath, passkey), false);
        try
        {
            await device.PairAsync().WaitAsync(PairLimit, cancel);
        }
        catch (Exception error) when (BlueZBus.IsFailure(error))
        {
            throw error is DBusException { ErrorName: "org.bluez.Error.AuthenticationFailed" } && _wasAsked
                ? BluetoothFailures.WrongPasskey(name, error)
                : BluetoothFailures.PairingUnanswered(name, error);
        }
        finally
        {
            _expected = null;
        }

        // Something that pairs without the passkey is not our device, whatever it calls itself.
        if (!_wasAsked)
        {
            await ForgetBondAsync(
                new NearbyDevice(
                    name,
                    await device.GetAsync<string>("Address").WaitAsync(BlueZBus.CallLimit, cancel),
                    null
                ),
                cancel
            );
            throw BluetoothFailures.NoPasskeyAsked(name);
        }
    }

    private int? AnswerPasskey(ObjectPath device)
    {
        int? passkey = _expected is { } expected && expected.Device == device ? expected.Passkey : null;
        _wasAsked |= passkey is not null;
        return passkey;
    }

    private async Task<ObjectPath> FindAdapterAsync(CancellationToken cancel)
    {
        List<BlueZObject> adapters = await _bus.ListAsync("Adapter1", cancel);
        return adapters.Find(adapter => adapter["Powered"] is true)?.Path
            ?? throw (adapters.Count == 0 ? BluetoothFailures.NoAdapter() : BluetoothFailures.Off());
    }

    private async Task<BlueZObject?> FindDeviceAsync(NearbyDevice device, CancellationToken cancel)
    {
        ObjectPath adapter = await FindAdapterAsync(cancel);
        return (await _bus.ListAsync("Device1", cancel)).Find(found =>
            found.IsUnder(adapter) && device.Address.Equals(found["Address"])
        );
    }
}
