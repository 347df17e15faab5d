using System.Runtime.InteropServices;
using System.Runtime.InteropServices.WindowsRuntime;
using Windows.Devices.Bluetooth;
using Windows.Devices.Bluetooth.GenericAttributeProfile;

namespace Radialis.Bridge.Windows;

/// <summary>WinRT's GATT calls, each with a time limit. A status other than success is thrown.</summary>
internal static class WinRtGatt
{
    private static readonly TimeSpan CallLimit = TimeSpan.FromSeconds(10);

    // The first request to a device also connects to it.
    private static readonly TimeSpan FirstCallLimit = 2 * CallLimit;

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
        GattDeviceServicesResult result = await device
            .GetGattServicesForUuidAsync(new Guid(uuid), BluetoothCacheMode.Uncached)
            .AsTask(cancel)
            .WaitAsync(FirstCallLimit, cancel);
        RequireSuccess(result.Status);

        IReadOnlyList<GattDeviceService>? services = result.Services;
        if (services is null || services.Count == 0)
        {
            throw new IOException("The service is missing.");
        }

        return services[0];
    }

    public static async Task<GattCharacteristic> FindCharacteristicAsync(
        GattDeviceService service,
        string uuid,
        CancellationToken cancel
    )
    {
        GattCharacteristicsResult result = await service
            .GetCharacteristicsForUuidAsync(new Guid(uuid), BluetoothCacheMode.Uncached)
            .AsTask(cancel)
            .WaitAsync(CallLimit, cancel);
        RequireSuccess(result.Status);

        IReadOnlyList<GattCharacteristic>? characteristics = result.Characteristics;
        if (characteristics is null || characteristics.Count == 0)
        {
            throw new IOException("A characteristic is missing.");
        }

        return characteristics[0];
    }

    public static async Task SubscribeAsync(
        GattCharacteristic source,
        GattClientCharacteristicConfigurationDescriptorValue delivery,
        CancellationToken cancel
    )
    {
        GattCommunicationStatus status = await source
            .WriteClientCharacteristicConfigurationDescriptorAsync(delivery)
            .AsTask(cancel)
            .WaitAsync(CallLimit, cancel);
        RequireSuccess(status);
    }

    public static async Task WriteAsync(GattCharacteristic target, byte[] value)
    {
        GattWriteResult result = await target
            .WriteValueWithResultAsync(value.AsBuffer(), GattWriteOption.WriteWithResponse)
            .AsTask()
            .WaitAsync(CallLimit);
        RequireSuccess(result.Status);
    }

    public static byte[] ValueOf(GattValueChangedEventArgs change) =>
        change.CharacteristicValue.Length == 0 ? [] : change.CharacteristicValue.ToArray();

    private static void RequireSuccess(GattCommunicationStatus status)
    {
        if (status != GattCommunicationStatus.Success)
        {
            throw new IOException($"Bluetooth answered {status}.");
        }
    }
}
