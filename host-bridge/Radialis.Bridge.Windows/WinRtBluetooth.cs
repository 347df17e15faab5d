using System.Diagnostics;
using System.Globalization;
using Radialis.Bridge.Bluetooth;
using Radialis.Core;
using Windows.Devices.Bluetooth;
using Windows.Devices.Bluetooth.Advertisement;
using Windows.Devices.Bluetooth.GenericAttributeProfile;
using Windows.Devices.Enumeration;
using Windows.Devices.Radios;

namespace Radialis.Bridge.Windows;

/// <summary>Bluetooth on Windows 10 2004 or later. The bridge loads it by name.</summary>
internal sealed class WinRtBluetooth : IBluetooth
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan CallLimit = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan PairLimit = TimeSpan.FromSeconds(40);

    public async Task<List<NearbyDevice>> ScanAsync(
        string service,
        TimeSpan duration,
        Func<NearbyDevice, bool> isWanted,
        CancellationToken cancel
    )
    {
        await CheckAdapterAsync(cancel);

        var advertisers = new Advertisers(service);
        var watcher = new BluetoothLEAdvertisementWatcher { ScanningMode = BluetoothLEScanningMode.Active };
        watcher.Received += (_, received) => advertisers.Add(received);
        watcher.Start();
        try
        {
            var watch = Stopwatch.StartNew();
            while (true)
            {
                List<NearbyDevice> heard = advertisers.Heard();
                if (watch.Elapsed > duration || heard.Any(isWanted))
                {
                    return heard;
                }

                await Task.Delay(Poll, cancel);
            }
        }
        finally
        {
            watcher.Stop();
        }
    }

    public async Task<ITransport> ConnectAsync(NearbyDevice device, int passkey, CancellationToken cancel)
    {
        BluetoothLEDevice opened = await OpenAsync(device, cancel);
        bool bonded = opened.DeviceInformation.Pairing.IsPaired;
        var link = new WinRtTransport(device.Name, opened);
        try
        {
            if (!bonded)
            {
                await PairAsync(opened.DeviceInformation.Pairing.Custom, device.Name, passkey, cancel);
            }

            await link.OpenAsync(cancel);
            return link;
        }
        catch (Exception error)
        {
            link.Dispose();
            if (!WinRtGatt.IsFailure(error))
            {
                throw;
            }

            throw bonded ? new StaleBondException(error) : BluetoothFailures.OutOfRange(device.Name, error);
        }
    }

    public async Task ForgetBondAsync(NearbyDevice device, CancellationToken cancel)
    {
        using BluetoothLEDevice opened = await OpenAsync(device, cancel);
        Task<DeviceUnpairingResult> unpairing = opened.DeviceInformation.Pairing.UnpairAsync().AsTask(cancel);
        await LimitedAsync(unpairing, CallLimit, BluetoothFailures.Off, cancel);
    }

    public async Task<IReadOnlyList<byte[]>> CollectAsync(
        NearbyDevice device,
        string service,
        string characteristic,
        CancellationToken cancel
    )
    {
        using BluetoothLEDevice opened = await OpenAsync(device, cancel);
        var values = new Indications();
        try
        {
            // Some cuffs need a bond and some cannot make one, so a refusal here is left to show later.
            if (!opened.DeviceInformation.Pairing.IsPaired)
            {
                DeviceInformationCustomPairing pairing = opened.DeviceInformation.Pairing.Custom;
                pairing.PairingRequested += (_, request) => request.Accept();
                await pairing.PairAsync(DevicePairingKinds.ConfirmOnly).AsTask(cancel).WaitAsync(PairLimit, cancel);
            }

            using GattDeviceService gattService = await WinRtGatt.FindServiceAsync(opened, service, cancel);
            GattCharacteristic source = await WinRtGatt.FindCharacteristicAsync(gattService, characteristic, cancel);
            source.ValueChanged += (_, change) => values.Add(WinRtGatt.ValueOf(change));
            await WinRtGatt.SubscribeAsync(
                source,
                GattClientCharacteristicConfigurationDescriptorValue.Indicate,
                cancel
            );
            IReadOnlyList<byte[]> indicated = await values.UntilQuietAsync(cancel);

            // Its events stop when it is collected.
            GC.KeepAlive(source);
            return indicated;
        }
        catch (Exception error) when (WinRtGatt.IsFailure(error))
        {
            throw BluetoothFailures.CuffRefused(device.Name, error);
        }
    }

    // Each link owns its WinRT objects, and the watcher lasts for one scan.
    public void Dispose() { }

    /// <summary>Waits for a call within a time limit, and turns its failure into one that a user can act on.</summary>
    private static async Task<T> LimitedAsync<T>(
        Task<T> call,
        TimeSpan limit,
        Func<Exception, Exception> explain,
        CancellationToken cancel
    )
    {
        try
        {
            return await call.WaitAsync(limit, cancel);
        }
        catch (Exception error) when (WinRtGatt.IsFailure(error))
        {
            throw explain(error);
        }
    }

    private static async Task CheckAdapterAsync(CancellationToken cancel)
    {
        Task<BluetoothAdapter> findingAdapter = BluetoothAdapter.GetDefaultAsync().AsTask(cancel);
        BluetoothAdapter? adapter = await LimitedAsync(findingAdapter, CallLimit, BluetoothFailures.NoAdapter, cancel);
        if (adapter is not { IsLowEnergySupported: true })
        {
            throw BluetoothFailures.NoAdapter();
        }

        Task<Radio> findingRadio = adapter.GetRadioAsync().AsTask(cancel);
        Radio? radio = await LimitedAsync(findingRadio, CallLimit, BluetoothFailures.Off, cancel);
        if (radio is not null && radio.State != RadioState.On)
        {
            throw BluetoothFailures.Off();
        }
    }

    private static async Task<BluetoothLEDevice> OpenAsync(NearbyDevice device, CancellationToken cancel)
    {
        ulong address = BluetoothAddress.Parse(device.Address);
        BluetoothLEDevice? opened = await LimitedAsync(
            BluetoothLEDevice.FromBluetoothAddressAsync(address).AsTask(cancel),
            CallLimit,
            error => BluetoothFailures.OutOfRange(device.Name, error),
            cancel
        );
        return opened ?? throw BluetoothFailures.OutOfRange(device.Name);
    }

    private static async Task PairAsync(
        DeviceInformationCustomPairing pairing,
        string name,
        int passkey,
        CancellationToken cancel
    )
    {
        string pin = passkey.ToString("D6", CultureInfo.InvariantCulture);
        pairing.PairingRequested += (_, request) => request.Accept(pin);
        Task<DevicePairingResult> attempt = pairing
            .PairAsync(DevicePairingKinds.ProvidePin, DevicePairingProtectionLevel.EncryptionAndAuthentication)
            .AsTask(cancel);
        DevicePairingResult result = await LimitedAsync(
            attempt,
            PairLimit,
            error => BluetoothFailures.PairingUnanswered(name, error),
            cancel
        );
        if (result.Status is not (DevicePairingResultStatus.Paired or DevicePairingResultStatus.AlreadyPaired))
        {
            throw PairingFailure(result.Status, name);
        }
    }

    private static ExplainedException PairingFailure(DevicePairingResultStatus status, string name) =>
        status switch
        {
            DevicePairingResultStatus.AuthenticationFailure => BluetoothFailures.WrongPasskey(name),
            DevicePairingResultStatus.ProtectionLevelCouldNotBeMet => BluetoothFailures.NoPasskeyAsked(name),
            DevicePairingResultStatus.RequiredHandlerNotRegistered => BluetoothFailures.NoPasskeyAsked(name),
            _ => BluetoothFailures.PairingUnanswered(name),
        };
}
