using System;
using System.Collections;
using Radialis.StandIns;

namespace nanoFramework.Device.Bluetooth.GenericAttributeProfile;

[Flags]
public enum GattCharacteristicProperties : uint
{
    Read = 2,
    Write = 8,
    Notify = 16,
    Indicate = 32,
}

public enum GattProtectionLevel
{
    Plain = 0,
    EncryptionAndAuthenticationRequired = 3,
}

public enum GattCommunicationStatus
{
    Success = 0,
    Unreachable = 1,
}

public enum GattSessionStatus
{
    Closed = 0,
    Active = 1,
}

public static class GattProtocolError
{
    public static byte InsufficientAuthentication => 5;

    public static byte InvalidAttributeValueLength => 13;
}

public sealed class GattSessionStatusChangedEventArgs
{
    public GattSessionStatus Status { get; internal set; }
}

public sealed class GattSession
{
    public delegate void GattSessionStatusChangedEventHandler(object sender, GattSessionStatusChangedEventArgs args);

    public event GattSessionStatusChangedEventHandler SessionStatusChanged;

    public event EventHandler MaxPduSizeChanged;

    /// <summary>0 until an exchange, and not cleared when the client leaves.</summary>
    public ushort MaxMtuSize { get; private set; }

    internal void SetStatus(GattSessionStatus status) =>
        SessionStatusChanged?.Invoke(this, new GattSessionStatusChangedEventArgs { Status = status });

    internal void ExchangeMtu(int mtu)
    {
        MaxMtuSize = (ushort)mtu;
        MaxPduSizeChanged?.Invoke(this, EventArgs.Empty);
    }
}

public sealed class GattSubscribedClient
{
    /// <summary>Whatever the MTU.</summary>
    public ushort MaxNotificationSize { get; } = 1024;
}

public sealed class GattClientNotificationResult
{
    public GattCommunicationStatus Status =>
        ProtocolError == 0 ? GattCommunicationStatus.Success : GattCommunicationStatus.Unreachable;

    public byte ProtocolError { get; internal set; }

    /// <summary>The length given, even when less was sent.</summary>
    public ushort BytesSent { get; internal set; }
}

public sealed class GattReadRequest
{
    internal Buffer Response { get; private set; }

    public void RespondWithValue(Buffer value) => Response = value;
}

public sealed class GattWriteRequest
{
    public Buffer Value { get; internal set; }

    /// <summary>−1 until it is answered, then 0 or an ATT error.</summary>
    internal int Response { get; private set; } = -1;

    public void Respond() => Response = 0;

    public void RespondWithProtocolError(byte protocolError) => Response = protocolError;
}

public sealed class GattReadRequestedEventArgs
{
    private readonly GattReadRequest _request = new();

    public GattReadRequest GetRequest() => _request;
}

public sealed class GattWriteRequestedEventArgs
{
    private readonly GattWriteRequest _request = new();

    public GattWriteRequest GetRequest() => _request;
}

public sealed class GattLocalCharacteristicParameters
{
    public GattCharacteristicProperties CharacteristicProperties { get; set; }

    public GattProtectionLevel WriteProtectionLevel { get; set; }

    public Buffer StaticValue { get; set; }
}

public sealed class GattLocalCharacteristic
{
    public delegate void GattLocalCharacteristicReadEventHandler(
        GattLocalCharacteristic sender,
        GattReadRequestedEventArgs args
    );

    public delegate void GattLocalCharacteristicWriteEventHandler(
        GattLocalCharacteristic sender,
        GattWriteRequestedEventArgs args
    );

    public delegate void GattLocalCharacteristicClientsChangedEventHandler(GattLocalCharacteristic sender, object args);

    public event GattLocalCharacteristicReadEventHandler ReadRequested;

    public event GattLocalCharacteristicWriteEventHandler WriteRequested;

    public event GattLocalCharacteristicClientsChangedEventHandler SubscribedClientsChanged;

    public Guid Uuid { get; internal set; }

    public GattSubscribedClient[] SubscribedClients { get; private set; } = new GattSubscribedClient[0];

    internal GattLocalCharacteristicParameters Parameters { get; set; }

    public GattClientNotificationResult[] NotifyValue(Buffer value) =>
        SubscribedClients.Length == 0
            ? new GattClientNotificationResult[0]
            : [NotifyValue(value, SubscribedClients[0])];

    /// <summary>Always a plain notification, cut silently to what the link carries, whoever is listening.</summary>
    public GattClientNotificationResult NotifyValue(Buffer value, GattSubscribedClient subscribedClient) =>
        new()
        {
            ProtocolError = Wiring.Hardware.Notify(Uuid, value.Copy(BluetoothLEServer.Instance.LinkMtu - 3)),
            BytesSent = (ushort)value.Length,
        };

    /// <summary>No protection level guards this.</summary>
    internal void SetSubscribed(bool subscribed)
    {
        SubscribedClients = subscribed ? [new GattSubscribedClient()] : new GattSubscribedClient[0];
        SubscribedClientsChanged?.Invoke(this, null);
    }

    internal byte[] Read()
    {
        GattReadRequestedEventArgs read = new();
        ReadRequested?.Invoke(this, read);
        return (Parameters.StaticValue ?? read.GetRequest().Response).Copy(int.MaxValue);
    }

    /// <returns>0 or an ATT error.</returns>
    internal int Write(byte[] value)
    {
        GattWriteRequestedEventArgs write = new();
        write.GetRequest().Value = new Buffer(value);
        WriteRequested?.Invoke(this, write);
        int response = write.GetRequest().Response;
        if (response < 0)
        {
            throw new InvalidOperationException("An unanswered write blocks the stack.");
        }

        return response;
    }
}

public sealed class GattLocalCharacteristicResult
{
    public BluetoothError Error { get; internal set; }

    public GattLocalCharacteristic Characteristic { get; internal set; }
}

public sealed class GattLocalService
{
    public Guid Uuid { get; internal set; }

    internal ArrayList Members { get; } = [];

    public GattLocalCharacteristicResult CreateCharacteristic(
        Guid characteristicUuid,
        GattLocalCharacteristicParameters parameters
    )
    {
        GattLocalCharacteristic characteristic = new() { Uuid = characteristicUuid, Parameters = parameters };
        Members.Add(characteristic);
        return new GattLocalCharacteristicResult { Characteristic = characteristic };
    }
}

public sealed class GattServiceProviderResult
{
    public BluetoothError Error { get; internal set; }

    public GattServiceProvider ServiceProvider { get; internal set; }
}

public sealed class GattServiceProviderAdvertisingParameters
{
    public bool IsConnectable { get; set; } = true;
}

public sealed class GattServiceProvider
{
    public GattLocalService Service { get; private set; }

    /// <summary>
    /// The first service brings the stack's own Device Information with it. A later one of the same UUID replaces it.
    /// </summary>
    public static GattServiceProviderResult Create(Guid serviceUuid)
    {
        // A service made once advertising has started is never registered.
        ArrayList providers = BluetoothLEServer.Instance.Advertised == null ? BluetoothLEServer.Instance.Providers : [];
        for (int i = providers.Count - 1; i >= 0; i--)
        {
            if (((GattServiceProvider)providers[i]).Service.Uuid.Equals(serviceUuid))
            {
                providers.RemoveAt(i);
            }
        }

        GattServiceProvider provider = new() { Service = new GattLocalService { Uuid = serviceUuid } };
        providers.Add(provider);
        if (BluetoothLEServer.Instance.Providers.Count == 1)
        {
            GattLocalService deviceInformation = new() { Uuid = Utilities.CreateUuidFromShortCode(0x180A) };
            providers.Add(new GattServiceProvider { Service = deviceInformation });
        }

        return new GattServiceProviderResult { ServiceProvider = provider };
    }

    public void StartAdvertising(GattServiceProviderAdvertisingParameters parameters) =>
        BluetoothLEServer.Instance.Advertised = parameters.IsConnectable ? this : null;
}
