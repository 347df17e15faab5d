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
    private static readonly TimeSpan CuffRetryPause = TimeSpan.FromSeconds(1);

    private readonly BlueZBus _bus = new(Address.System);
    private readonly BlueZPairer _pairer;

    public BlueZBluetooth() => _pairer = new BlueZPairer(_bus);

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
            var lowEnergyOnly = new Dictionary<string, object> { ["Transport"] = "le" };
            await adapter.SetDiscoveryFilterAsync(lowEnergyOnly).WaitAsync(BlueZBus.CallLimit, cancel);
            await adapter.StartDiscoveryAsync().WaitAsync(BlueZBus.CallLimit, cancel);
            var watch = Stopwatch.StartNew();
            while (true)
            {
                List<NearbyDevice> heard = await ListHeardAsync(adapterPath, service, cancel);
                if (watch.Elapsed > duration || heard.Any(isWanted))
                {
                    return heard;
                }

                await Task.Delay(Poll, cancel);
            }
        }
        catch (DBusException error) when (error.ErrorName == "org.bluez.Error.NotReady")
        {
            throw BluetoothFailures.Off(error);
        }
        catch (Exception error) when (BlueZBus.IsFailure(error))
        {
            throw new LinkLostException(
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
        BlueZObject listed = await FindDeviceAsync(device, cancel) ?? throw BluetoothFailures.OutOfRange(device.Name);
        IDevice proxy = _bus.Proxy<IDevice>(listed.Path);
        bool bonded = listed.IsPaired;
        var link = new BlueZTransport(device.Name, _bus, proxy);
        try
        {
            // Pairing connects by itself. Connecting first could start a pairing that our agent is not asked about.
            if (!bonded)
            {
                await PairAsync(proxy, device.Name, passkey, cancel);
            }

            await ConnectAndResolveAsync(proxy, cancel);
            await link.OpenAsync(cancel);
            return link;
        }
        catch (Exception error)
        {
            link.Dispose();

            // The next try starts from a fresh advertisement, and not from what BlueZ kept of a failed pairing.
            if (!bonded)
            {
                await RemoveAsync(listed);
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
        if (await FindDeviceAsync(device, cancel) is { IsPaired: true } listed)
        {
            await RemoveAsync(listed);
        }
    }

    public async Task<IReadOnlyList<byte[]>> CollectAsync(
        NearbyDevice device,
        string service,
        string characteristic,
        CancellationToken cancel
    )
    {
        BlueZObject listed = await FindDeviceAsync(device, cancel) ?? throw BluetoothFailures.CuffRefused(device.Name);
        IDevice proxy = _bus.Proxy<IDevice>(listed.Path);
        try
        {
            // Some cuffs need a bond and some cannot make one, so a failure here is left to show later.
            if (!listed.IsPaired)
            {
                await BlueZBus.TryAsync(proxy.PairAsync);
            }

            return await CollectWithRetriesAsync(proxy, characteristic, cancel);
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

    /// <summary>Connects, and waits until BlueZ knows the device's services.</summary>
    private static async Task ConnectAndResolveAsync(IDevice device, CancellationToken cancel)
    {
        Task<bool> IsAsync(string property) => device.GetAsync<bool>(property).WaitAsync(BlueZBus.CallLimit, cancel);

        await device.ConnectAsync().WaitAsync(ConnectLimit, cancel);
        var watch = Stopwatch.StartNew();
        while (!await IsAsync("ServicesResolved"))
        {
            // Connect can succeed on a link that is already dropping.
            if (watch.Elapsed > ConnectLimit || !await IsAsync("Connected"))
            {
                throw new TimeoutException("The device's services did not arrive.");
            }

            await Task.Delay(Poll, cancel);
        }
    }

    private async Task<List<NearbyDevice>> ListHeardAsync(ObjectPath adapter, string service, CancellationToken cancel)
    {
        var heard = new List<NearbyDevice>();
        foreach (BlueZObject device in await _bus.ListAsync("Device1", cancel))
        {
            // BlueZ lists devices it merely remembers. One that is really there has a signal strength, or a link.
            bool isThere = device["RSSI"] is not null || device.IsConnected;
            bool hasService = device["UUIDs"] is string[] services && services.Contains(service);
            if (device.IsUnder(adapter) && isThere && hasService)
            {
                string address = $"{device["Address"]}";
                string name = $"{device["Name"] ?? address}";
                heard.Add(new NearbyDevice(name, address, device["RSSI"] as short?));
            }
        }

        return heard;
    }

    private async Task<IReadOnlyList<byte[]>> CollectWithRetriesAsync(
        IDevice device,
        string characteristic,
        CancellationToken cancel
    )
    {
        var values = new Indications();
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                await ConnectAndResolveAsync(device, cancel);
                ICharacteristic source = await _bus.FindCharacteristicAsync(device.ObjectPath, characteristic, cancel);
                using IDisposable watch = await BlueZBus.WatchValueAsync(source, values.Add, cancel);
                await source.StartNotifyAsync().WaitAsync(BlueZBus.CallLimit, cancel);
                return await values.UntilQuietAsync(cancel);
            }
            catch (Exception error) when (BlueZBus.IsFailure(error) && attempt < CuffTries)
            {
                // A refused pairing closes the link a moment later, perhaps under us.
                await Task.Delay(CuffRetryPause, cancel);
            }
        }
    }

    private async Task RemoveAsync(BlueZObject device)
    {
        if (device["Adapter"] is ObjectPath adapter)
        {
            await BlueZBus.TryAsync(() => _bus.Proxy<IAdapter>(adapter).RemoveDeviceAsync(device.Path));
        }
    }

    private async Task PairAsync(IDevice device, string name, int passkey, CancellationToken cancel)
    {
        bool wasPasskeyAsked = await _pairer.PairAsync(device, name, passkey, cancel);

        // Something that pairs without the passkey is not our device, whatever it calls itself.
        if (!wasPasskeyAsked)
        {
            string address = await device.GetAsync<string>("Address").WaitAsync(BlueZBus.CallLimit, cancel);
            await ForgetBondAsync(new NearbyDevice(name, address, RssiDbm: null), cancel);
            throw BluetoothFailures.NoPasskeyAsked(name);
        }
    }

    private async Task<ObjectPath> FindAdapterAsync(CancellationToken cancel)
    {
        List<BlueZObject> adapters = await _bus.ListAsync("Adapter1", cancel);
        if (adapters.Count == 0)
        {
            throw BluetoothFailures.NoAdapter();
        }

        BlueZObject powered = adapters.Find(adapter => adapter.IsPowered) ?? throw BluetoothFailures.Off();
        return powered.Path;
    }

    private async Task<BlueZObject?> FindDeviceAsync(NearbyDevice device, CancellationToken cancel)
    {
        ObjectPath adapter = await FindAdapterAsync(cancel);
        List<BlueZObject> devices = await _bus.ListAsync("Device1", cancel);
        return devices.Find(listed => listed.IsUnder(adapter) && device.Address.Equals(listed["Address"]));
    }
}
