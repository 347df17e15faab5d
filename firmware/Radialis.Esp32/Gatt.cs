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
        return result.Error == BluetoothError.Success
            ? result.ServiceProvider
            : throw new InvalidOperationException("Bluetooth refused a service.");
    }

    public static GattLocalCharacteristic Add(
        GattServiceProvider provider,
        Guid uuid,
        GattLocalCharacteristicParameters parameters
    )
    {
        GattLocalCharacteristicResult result = provider.Service.CreateCharacteristic(uuid, parameters);
        return result.Error == BluetoothError.Success
            ? result.Characteristic
            : throw new InvalidOperationException("Bluetooth refused a characteristic.");
    }

    /// <summary>The stack does not guard subscribing, whatever the protection level, so the sender must check the link.</summary>
    public static GattLocalCharacteristic AddNotified(GattServiceProvider provider, Guid uuid) =>
        Add(
            provider,
            uuid,
            new GattLocalCharacteristicParameters { CharacteristicProperties = GattCharacteristicProperties.Notify }
        );

    public static void AddConstant(GattServiceProvider provider, int code, byte[] value) =>
        Add(
            provider,
            Standard(code),
            new GattLocalCharacteristicParameters
            {
                CharacteristicProperties = GattCharacteristicProperties.Read,
                StaticValue = new Buffer(value),
            }
        );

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
