using System;
using System.Collections.Generic;
using System.Linq;
using nanoFramework.Device.Bluetooth;
using nanoFramework.Device.Bluetooth.GenericAttributeProfile;

namespace Radialis.Hosted;

/// <summary>One characteristic as a client discovers it.</summary>
internal sealed record GattEntry(
    Guid Service,
    Guid Uuid,
    bool Readable,
    bool Writable,
    bool Notifies,
    bool Indicates,
    bool WriteIsGuarded
);

/// <summary>
/// The Bluetooth stack under the stand-ins, as a client meets it. Bonds are kept in RAM only, as on the stock image.
/// </summary>
internal sealed class HostedLink
{
    public const int InsufficientAuthentication = 5;

    private const int Buffers = 4;
    private const byte OutOfBuffers = 6;
    private const byte NotConnected = 7;

    private bool _authenticated;
    private bool _bonded;

    public static string Name => BluetoothLEServer.Instance.DeviceName;

    public static Guid? AdvertisedService => BluetoothLEServer.Instance.Advertised?.Service.Uuid;

    public static IEnumerable<GattEntry> Table =>
        Services.SelectMany(service => MembersOf(service).Select(member => Describe(service, member)));

    public bool Connected { get; private set; }

    /// <summary>Notifications on their way. While it is full, more are refused.</summary>
    public Queue<(Guid Characteristic, byte[] Value)> Notifications { get; } = new();

    public int Refusals { get; private set; }

    private static IEnumerable<GattLocalService> Services =>
        BluetoothLEServer.Instance.Providers.Cast<GattServiceProvider>().Select(provider => provider.Service);

    private static IEnumerable<GattLocalCharacteristic> Characteristics => Services.SelectMany(MembersOf);

    public static byte[] Read(Guid uuid) => Find(uuid).Read();

    public static void Subscribe(Guid uuid, bool subscribed = true) => Find(uuid).SetSubscribed(subscribed);

    /// <returns>The passkey the device expects, or −1 when it will not answer.</returns>
    public static int BeginPairing() => BluetoothLEServer.Instance.Pairing.AskPasskey();

    /// <param name="mtu">23 makes no exchange at all.</param>
    public void Connect(int mtu = 23)
    {
        Connected = true;
        BluetoothLEServer.Instance.LinkMtu = Math.Min(mtu, 256);
        BluetoothLEServer.Instance.Session.SetStatus(GattSessionStatus.Active);
        if (mtu > 23)
        {
            BluetoothLEServer.Instance.Session.ExchangeMtu(BluetoothLEServer.Instance.LinkMtu);
        }
    }

    public void Disconnect()
    {
        Connected = false;
        _authenticated = false;
        Notifications.Clear();
        foreach (GattLocalCharacteristic characteristic in Characteristics)
        {
            characteristic.SetSubscribed(false);
        }

        BluetoothLEServer.Instance.Session.SetStatus(GattSessionStatus.Closed);
    }

    public bool Pair(int passkey) => Encrypt(BeginPairing() == passkey, authenticated: true);

    /// <summary>Pairing as a client with no keyboard does it: encrypted, with no passkey asked.</summary>
    public void PairJustWorks() => Encrypt(true, authenticated: false);

    public bool ResumeBond() => Encrypt(_bonded, authenticated: true);

    public bool Encrypt(bool succeeds, bool authenticated)
    {
        _authenticated = succeeds && authenticated;
        _bonded |= _authenticated;
        BluetoothLEServer.Instance.Pairing.Complete(succeeds, _authenticated);
        return succeeds;
    }

    /// <returns>0 or an ATT error.</returns>
    public int Write(Guid uuid, byte[] value)
    {
        GattLocalCharacteristic characteristic = Find(uuid);
        bool isGuarded = characteristic.Parameters.WriteProtectionLevel != GattProtectionLevel.Plain;
        return isGuarded && !_authenticated ? InsufficientAuthentication : characteristic.Write(value);
    }

    public byte Notify(Guid characteristic, byte[] value)
    {
        if (!Connected || Notifications.Count >= Buffers)
        {
            Refusals++;
            return Connected ? OutOfBuffers : NotConnected;
        }

        Notifications.Enqueue((characteristic, value));
        return 0;
    }

    public void Reset()
    {
        Connected = false;
        _authenticated = false;
        _bonded = false;
        Notifications.Clear();
    }

    private static IEnumerable<GattLocalCharacteristic> MembersOf(GattLocalService service) =>
        service.Members.Cast<GattLocalCharacteristic>();

    private static GattEntry Describe(GattLocalService service, GattLocalCharacteristic member)
    {
        GattCharacteristicProperties properties = member.Parameters.CharacteristicProperties;
        GattProtectionLevel protection = member.Parameters.WriteProtectionLevel;
        return new GattEntry(
            service.Uuid,
            member.Uuid,
            Readable: properties.HasFlag(GattCharacteristicProperties.Read),
            Writable: properties.HasFlag(GattCharacteristicProperties.Write),
            Notifies: properties.HasFlag(GattCharacteristicProperties.Notify),
            Indicates: properties.HasFlag(GattCharacteristicProperties.Indicate),
            WriteIsGuarded: protection == GattProtectionLevel.EncryptionAndAuthenticationRequired
        );
    }

    private static GattLocalCharacteristic Find(Guid uuid) =>
        Characteristics.Single(characteristic => characteristic.Uuid == uuid);
}
