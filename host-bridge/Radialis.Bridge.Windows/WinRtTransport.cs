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
    public static bool IsFailure(Exception error) => error is TimeoutException or COMException or IOException or ObjectDisposedException or UnauthorizedAccessException;

    public async Task OpenAsync(CancellationToken cancel)
    {
        GattDeviceServicesResult services = await device.GetGattServicesForUuidAsync(new Guid(GattIds.Service), BluetoothCacheMode.Uncached).AsTask(cancel).WaitAsync(2 * CallLimit, cancel);
        Check(services.Status);
        _service = services.Services is [GattDeviceService service, ..] ? service : throw new IOException("The service is missing.");
        GattCharacteristicsResult found = await service.GetCharacteristicsAsync(BluetoothCacheMode.Uncached).AsTask(cancel).WaitAsync(CallLimit, cancel);
        Check(found.Status);
        _commands = Find(GattIds.Commands);
        _commands.ProtectionLevel = GattProtectionLevel.EncryptionAndAuthenticationRequired;
        await WriteCheckedAsync(Probe);

        _replies = Find(GattIds.Replies);
        _replies.ValueChanged += (_, change) => OnNotified(change.CharacteristicValue.Length == 0 ? [] : change.CharacteristicValue.ToArray());
        device.ConnectionStatusChanged += (_, _) =>
        {
            if (device.ConnectionStatus == BluetoothConnectionStatus.Disconnected)
            {
                OnDisconnected();
            }
        };
        Check(await _replies.WriteClientCharacteristicConfigurationDescriptorAsync(GattClientCharacteristicConfigurationDescriptorValue.Notify).AsTask(cancel).WaitAsync(CallLimit, cancel));

        GattCharacteristic Find(string uuid) => found.Characteristics.FirstOrDefault(one => one.Uuid == new Guid(uuid)) ?? throw new IOException("A characteristic is missing.");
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
        Check((await (_commands ?? throw Lost()).WriteValueWithResultAsync(packet.AsBuffer(), GattWriteOption.WriteWithResponse).AsTask().WaitAsync(CallLimit)).Status);
}
