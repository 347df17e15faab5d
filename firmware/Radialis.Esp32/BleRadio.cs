using System;
using nanoFramework.Device.Bluetooth;
using nanoFramework.Device.Bluetooth.GenericAttributeProfile;
using Radialis.Device;
using Radialis.Protocol;
using Buffer = nanoFramework.Device.Bluetooth.Buffer;

namespace Radialis.Esp32;

/// <summary>The Radialis service on nanoFramework's Bluetooth server, which takes one client at a time.</summary>
internal sealed class BleRadio : IRadio
{
    private const int AttHeaderBytes = 3;

    private readonly StandardServices _standard = new();
    private readonly PacketInbox _inbox = new();
    private readonly byte[] _outgoing = new byte[PacketWriter.LargestPacketBytes];
    private readonly Buffer _outgoingBuffer;
    private PairingGuard? _guard;
    private GattLocalCharacteristic? _replies;
    private GattSubscribedClient? _listener;

    // The stack's own IsAuthenticated and MaxMtuSize outlive the connection they describe, so both are tracked here.
    private bool _authenticated;
    private int _packetBytes = PacketWriter.SmallestPacketBytes;

    public BleRadio()
    {
        _outgoingBuffer = new Buffer(_outgoing);
    }

    public void Start(string name, PairingGuard guard)
    {
        _guard = guard;
        BluetoothLEServer server = BluetoothLEServer.Instance;
        server.DeviceName = name;
        server.Pairing.IOCapabilities = DevicePairingIOCapabilities.DisplayOnly;
        server.Pairing.ProtectionLevel = DevicePairingProtectionLevel.EncryptionAndAuthentication;
        server.Pairing.PairingRequested += OnPairingRequested;
        server.Pairing.PairingComplete += OnPairingComplete;
        server.Session.SessionStatusChanged += OnSessionChanged;
        server.Session.MaxPduSizeChanged += OnMtuChanged;

        GattServiceProvider service = Gatt.AddService(new Guid(GattIds.Service));
        GattLocalCharacteristicParameters guarded = new()
        {
            CharacteristicProperties = GattCharacteristicProperties.Write,
            WriteProtectionLevel = GattProtectionLevel.EncryptionAndAuthenticationRequired,
        };
        Gatt.Add(service, new Guid(GattIds.Commands), guarded).WriteRequested += OnWrite;
        _replies = Gatt.AddNotified(service, new Guid(GattIds.Replies));
        _replies.SubscribedClientsChanged += OnSubscribersChanged;
        _standard.Create();
        service.StartAdvertising(new GattServiceProviderAdvertisingParameters());
    }

    public int PacketBytes() => _authenticated && _listener != null ? _packetBytes : 0;

    public bool TrySend(byte[] packet, int length)
    {
        GattSubscribedClient? listener = _listener;
        if (!_authenticated || listener == null || _replies == null)
        {
            return false;
        }

        Array.Copy(packet, _outgoing, length);
        _outgoingBuffer.Length = (uint)length;
        return _replies.NotifyValue(_outgoingBuffer, listener).Status == GattCommunicationStatus.Success;
    }

    public int Receive(byte[] packet) => _inbox.Take(packet);

    public void ShowBeat(int intervalUs, bool isRrInterval)
    {
        if (_authenticated)
        {
            _standard.NotifyBeat(intervalUs, isRrInterval);
        }
    }

    public void ShowBattery(int percent) => _standard.SetBattery(percent);

    // The stack has no way to refuse. An attempt that is not answered times out.
    private void OnPairingRequested(object sender, DevicePairingRequestedEventArgs request)
    {
        if (request.PairingKind == DevicePairingKinds.DisplayPin && _guard != null && _guard.TryBegin(out int passkey))
        {
            request.Accept(passkey);
        }
    }

    // Also raised when a bonded client comes back. Pairing without the passkey succeeds, but unauthenticated.
    private void OnPairingComplete(object sender, DevicePairingEventArgs result)
    {
        _authenticated =
            result.Status == DevicePairingResultStatus.Paired && BluetoothLEServer.Instance.Pairing.IsAuthenticated;
        if (_authenticated)
        {
            _guard?.OnAuthenticated();
        }
    }

    private void OnSessionChanged(object sender, GattSessionStatusChangedEventArgs change)
    {
        if (change.Status == GattSessionStatus.Closed)
        {
            _authenticated = false;
            _packetBytes = PacketWriter.SmallestPacketBytes;
            _inbox.Clear();
        }
    }

    private void OnMtuChanged(object? sender, EventArgs change)
    {
        int bytes = BluetoothLEServer.Instance.Session.MaxMtuSize - AttHeaderBytes;
        _packetBytes = bytes > PacketWriter.SmallestPacketBytes ? bytes : PacketWriter.SmallestPacketBytes;
    }

    private void OnSubscribersChanged(GattLocalCharacteristic sender, object change)
    {
        GattSubscribedClient[] clients = sender.SubscribedClients;
        _listener = clients.Length > 0 ? clients[0] : null;
    }

    private void OnWrite(GattLocalCharacteristic sender, GattWriteRequestedEventArgs write)
    {
        GattWriteRequest request = write.GetRequest();
        if (!_authenticated)
        {
            request.RespondWithProtocolError(GattProtocolError.InsufficientAuthentication);
        }
        else if (_inbox.TryAdd(request.Value))
        {
            request.Respond();
        }
        else
        {
            request.RespondWithProtocolError(GattProtocolError.InvalidAttributeValueLength);
        }
    }
}
