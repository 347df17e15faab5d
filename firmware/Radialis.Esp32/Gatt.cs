using System;
using nanoFramework.Device.Bluetooth;
using nanoFramework.Device.Bluetooth.GenericAttributeProfile;
using Buffer = nanoFramework.Device.Bluetooth.Buffer;

namespace Radialis.Esp32;

/// <summary>Builds the GATT table.</summary>
internal static class Gatt
{
    public static Guid Standard(int code) => Utilities.CreateUuidFromShortCode((ushort)code);

    public static GattServiceProvider AddService(Guid uuid)
    {
        GattServiceProviderResult result = GattServiceProvider.Create(uuid);
        if (result.Error != BluetoothError.Success)
        {
            throw new InvalidOperationException("Bluetooth refused a service.");
        }

        return result.ServiceProvider;
    }

    public static GattLocalCharacteristic Add(
        GattServiceProvider provider,
        Guid uuid,
        GattLocalCharacteristicParameters parameters
    )
    {
        GattLocalCharacteristicResult result = provider.Service.CreateCharacteristic(uuid, parameters);
        if (result.Error != BluetoothError.Success)
        {
            throw new InvalidOperationException("Bluetooth refused a characteristic.");
        }

        return result.Characteristic;
    }

    /// <summary>
    /// The stack does not guard subscribing, whatever the protection level, so the sender must check the link.
    /// </summary>
    public static GattLocalCharacteristic AddNotified(GattServiceProvider provider, Guid uuid)
    {
        GattLocalCharacteristicParameters notified = new()
        {
            CharacteristicProperties = GattCharacteristicProperties.Notify,
        };
        return Add(provider, uuid, notified);
    }

    public static void AddConstant(GattServiceProvider provider, int code, byte[] value)
    {
        GattLocalCharacteristicParameters constant = new()
        {
            CharacteristicProperties = GattCharacteristicProperties.Read,
            StaticValue = new Buffer(value),
        };
        Add(provider, Standard(code), constant);
    }

    public static void AddText(GattServiceProvider provider, int code, string ascii)
    {
        byte[] bytes = new byte[ascii.Length];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)ascii[i];
        }

        AddConstant(provider, code, bytes);
    }
}
