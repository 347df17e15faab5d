using System.Runtime.InteropServices;
using System.Runtime.InteropServices.WindowsRuntime;
using Radialis.Bridge.Bluetooth;
using Radialis.Protocol;
using Windows.Devices.Bluetooth;
using Windows.Devices.Bluetooth.GenericAttributeProfile;

namespace Radialis.Bridge.Windows;

/// <summary>The Radialis service of a device, through WinRT. The first request connects, and disposing everything disconnects.</summary>
internal sealed class WinRtTransport(string name, BluetoothLEDevice device) : NotifiedTransport(name)
{
    private GattDeviceService? _service;
    private GattCharacteristic? _commands;

    // Kept, because its events stop when it is collected.
    private GattCharacteristic? _replies;

    /// <summary>The failures that a WinRT call can end in.</summary>
    public static bool IsFailure(Exception error) =>
        error
            is TimeoutException
                or COMException
                or IOException
                or ObjectDisposedException
                or UnauthorizedAccessException;

    public static async Task<GattDeviceService> FindServiceAsync(
        BluetoothLEDevice device,
        string uuid,
        CancellationToken cancel
    )
    {
        GattDeviceServicesResult found = await device
            .GetGattServicesForUuidAsync(new Guid(uuid), BluetoothCacheMode.Uncached)
            .AsTask(cancel)
            .WaitAsync(2 * CallLimit, cancel);
        Check(found.Status);
        return found.Services is [GattDeviceService service, ..]
            ? service
            : throw new IOException("The service is missing.");
    }

    public static async Task<GattCharacteristic> FindCharacteristicAsync(
        GattDeviceService service,
        string uuid,
        CancellationToken cancel
    )
    {
        GattCharacteristicsResult found = await service
            .GetCharacteristicsForUuidAsync(new Guid(uuid), BluetoothCacheMode.Uncached)
            .AsTask(cancel)
            .WaitAsync(CallLimit, cancel);
        Check(found.Status);
        return found.Characteristics is [GattCharacteristic characteristic, ..]
            ? characteristic
            : throw new IOException("A characteristic is missing.");
    }

    public static async Task SubscribeAsync(
        GattCharacteristic source,
        GattClientCharacteristicConfigurationDescriptorValue how,
        CancellationToken cancel
    ) =>
        Check(
            await source
                .WriteClientCharacteristicConfigurationDescriptorAsync(how)
                .AsTask(cancel)
                .WaitAsync(CallLimit, cancel)
        );

    public async Task OpenAsync(CancellationToken cancel)
    {
        _service = await FindServiceAsync(device, GattIds.Service, cancel);
        _commands = await FindCharacteristicAsync(_service, GattIds.Commands, cancel);
        _commands.ProtectionLevel = GattProtectionLevel.EncryptionAndAuthenticationRequired;
        await WriteCheckedAsync(Probe);

        _replies = await FindCharacteristicAsync(_service, GattIds.Replies, cancel);
        _replies.ValueChanged += (_, change) =>
            OnNotified(change.CharacteristicValue.Length == 0 ? [] : change.CharacteristicValue.ToArray());
        device.ConnectionStatusChanged += (_, _) =>
        {
            if (device.ConnectionStatus == BluetoothConnectionStatus.Disconnected)
            {
                OnDisconnected();
            }
        };
        await SubscribeAsync(_replies, GattClientCharacteristicConfigurationDescriptorValue.Notify, cancel);
    }

    protected override async Task WriteAsync(byte[] packet)
    {
        try
        {
            await WriteCheckedAsync(packet);
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Lost(error);
        }
    }

    protected override void Close()
    {
        _service?.Dispose();
        device.Dispose();
    }

    private static void Check(GattCommunicationStatus status)
    {
        if (status != GattCommunicationStatus.Success)
        {
            throw new IOException($"Bluetooth answered {status}.");
        }
    }

    private async Task WriteCheckedAsync(byte[] packet) =>
        Check(
            (
                await (_commands ?? throw Lost())
                    .WriteValueWithResultAsync(packet.AsBuffer(), GattWriteOption.WriteWithResponse)
                    .AsTask()
                    .WaitAsync(CallLimit)
            ).Status
        );
}
