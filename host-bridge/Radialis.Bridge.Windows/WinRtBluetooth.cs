using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices.WindowsRuntime;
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

        // The service comes in the advertisement and the name in the scan response, as separate events.
        var names = new ConcurrentDictionary<ulong, string>();
        var strengths = new ConcurrentDictionary<ulong, int>();
        var watcher = new BluetoothLEAdvertisementWatcher { ScanningMode = BluetoothLEScanningMode.Active };
        watcher.Received += (_, heard) =>
        {
            if (heard.Advertisement.LocalName is [_, ..] name)
            {
                names[heard.BluetoothAddress] = name;
            }

            if (heard.Advertisement.ServiceUuids.Contains(new Guid(service)))
            {
                strengths[heard.BluetoothAddress] = heard.RawSignalStrengthInDBm;
            }
        };
        watcher.Start();
        try
        {
            for (var watch = Stopwatch.StartNew(); ; await Task.Delay(200, cancel))
            {
                List<NearbyDevice> heard =
                [
                    .. strengths.Select(one => new NearbyDevice(
                        names.GetValueOrDefault(one.Key, Spell(one.Key)),
                        Spell(one.Key),
                        one.Value
                    )),
                ];
                if (watch.Elapsed > duration || heard.Any(isWanted))
                {
                    return heard;
                }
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
            if (!WinRtTransport.IsFailure(error))
            {
                throw;
            }

            throw bonded ? new StaleBondException(error) : BluetoothFailures.OutOfRange(device.Name, error);
        }
    }

    public async Task ForgetBondAsync(NearbyDevice device, CancellationToken cancel)
    {
        using BluetoothLEDevice opened = await OpenAsync(device, cancel);
        await Limited(
            opened.DeviceInformation.Pairing.UnpairAsync().AsTask(cancel),
            CallLimit,
            error => BluetoothFailures.Off(error),
            cancel
        );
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

            using GattDeviceService found = await WinRtTransport.FindServiceAsync(opened, service, cancel);
            GattCharacteristic source = await WinRtTransport.FindCharacteristicAsync(found, characteristic, cancel);
            source.ValueChanged += (_, change) =>
                values.Add(change.CharacteristicValue.Length == 0 ? [] : change.CharacteristicValue.ToArray());
            await WinRtTransport.SubscribeAsync(
                source,
                GattClientCharacteristicConfigurationDescriptorValue.Indicate,
                cancel
            );
            IReadOnlyList<byte[]> all = await values.UntilQuietAsync(cancel);
            GC.KeepAlive(source);
            return all;
        }
        catch (Exception error) when (WinRtTransport.IsFailure(error))
        {
            throw BluetoothFailures.CuffRefused(device.Name, error);
        }
    }

    // Each link owns its WinRT objects, and the watcher lasts for one scan.
    public void Dispose() { }

    private static string Spell(ulong address) =>
        string.Join(
            ':',
            address.ToString("X12", CultureInfo.InvariantCulture).Chunk(2).Select(pair => new string(pair))
        );

    private static async Task<T> Limited<T>(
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
        catch (Exception error) when (WinRtTransport.IsFailure(error))
        {
            throw explain(error);
        }
    }

    private static async Task CheckAdapterAsync(CancellationToken cancel)
    {
        BluetoothAdapter? adapter = await Limited(
            BluetoothAdapter.GetDefaultAsync().AsTask(cancel),
            CallLimit,
            BluetoothFailures.NoAdapter,
            cancel
        );
        if (adapter is not { IsLowEnergySupported: true })
        {
            throw BluetoothFailures.NoAdapter();
        }

        if (
            await Limited(adapter.GetRadioAsync().AsTask(cancel), CallLimit, BluetoothFailures.Off, cancel) is
            { State: not RadioState.On }
        )
        {
            throw BluetoothFailures.Off();
        }
    }

    private static async Task<BluetoothLEDevice> OpenAsync(NearbyDevice device, CancellationToken cancel)
    {
        ulong address = ulong.Parse(
            device.Address.Replace(":", "", StringComparison.Ordinal),
            NumberStyles.HexNumber,
            CultureInfo.InvariantCulture
        );
        return await Limited(
            BluetoothLEDevice.FromBluetoothAddressAsync(address).AsTask(cancel),
            CallLimit,
            error => BluetoothFailures.OutOfRange(device.Name, error),
            cancel
        ) ?? throw BluetoothFailures.OutOfRange(device.Name);
    }

    private static async Task PairAsync(
        DeviceInformationCustomPairing pairing,
        string name,
        int passkey,
        CancellationToken cancel
    )
    {
        pairing.PairingRequested += (_, request) =>
            request.Accept(passkey.ToString("D6", CultureInfo.InvariantCulture));
        DevicePairingResult result = await Limited(
            pairing
                .PairAsync(DevicePairingKinds.ProvidePin, DevicePairingProtectionLevel.EncryptionAndAuthentication)
                .AsTask(cancel),
            PairLimit,
            error => BluetoothFailures.PairingUnanswered(name, error),
            cancel
        );
        if (result.Status is not (DevicePairingResultStatus.Paired or DevicePairingResultStatus.AlreadyPaired))
        {
            throw result.Status switch
            {
                DevicePairingResultStatus.AuthenticationFailure => BluetoothFailures.WrongPasskey(name),
                DevicePairingResultStatus.ProtectionLevelCouldNotBeMet
                or DevicePairingResultStatus.RequiredHandlerNotRegistered => BluetoothFailures.NoPasskeyAsked(name),
                _ => BluetoothFailures.PairingUnanswered(name),
            };
        }
    }
}
