using Radialis.Bridge.Bluetooth;
using Radialis.Protocol;
using Windows.Devices.Bluetooth;
using Windows.Devices.Bluetooth.GenericAttributeProfile;

namespace Radialis.Bridge.Windows;

/// <summary>
/// The Radialis service of a device, through WinRT. The first request connects, and disposing everything disconnects.
/// </summary>
internal sealed class WinRtTransport(string name, BluetoothLEDevice device) : NotifiedTransport(name)
{
    private GattDeviceService? _service;
    private GattCharacteristic? _commands;

    // Kept, because its events stop when it is collected.
    private GattCharacteristic? _replies;

    public async Task OpenAsync(CancellationToken cancel)
    {
        _service = await WinRtGatt.FindServiceAsync(device, GattIds.Service, cancel);
        _commands = await WinRtGatt.FindCharacteristicAsync(_service, GattIds.Commands, cancel);
        _commands.ProtectionLevel = GattProtectionLevel.EncryptionAndAuthenticationRequired;
        await WinRtGatt.WriteAsync(_commands, Probe);

        _replies = await WinRtGatt.FindCharacteristicAsync(_service, GattIds.Replies, cancel);
        _replies.ValueChanged += (_, change) => OnNotified(WinRtGatt.ValueOf(change));
        device.ConnectionStatusChanged += (_, _) =>
        {
            if (device.ConnectionStatus == BluetoothConnectionStatus.Disconnected)
            {
                OnDisconnected();
            }
        };
        await WinRtGatt.SubscribeAsync(_replies, GattClientCharacteristicConfigurationDescriptorValue.Notify, cancel);
    }

    protected override async Task WriteAsync(byte[] packet)
    {
        try
        {
            GattCharacteristic commands = _commands ?? throw Lost();
            await WinRtGatt.WriteAsync(commands, packet);
        }
        catch (Exception error) when (WinRtGatt.IsFailure(error))
        {
            throw Lost(error);
        }
    }

    protected override void Close()
    {
        _service?.Dispose();
        device.Dispose();
    }
}
