using System;
using System.Collections;
using nanoFramework.Device.Bluetooth.GenericAttributeProfile;

namespace nanoFramework.Device.Bluetooth;

public enum BluetoothError
{
    Success = 0,
}

public enum DevicePairingIOCapabilities
{
    DisplayOnly = 0,
    NoInputNoOutput = 3,
}

public enum DevicePairingProtectionLevel
{
    EncryptionAndAuthentication = 3,
}

public enum DevicePairingKinds
{
    DisplayPin = 2,
}

public enum DevicePairingResultStatus
{
    Paired = 0,
    Failed = 19,
}

public static class Utilities
{
    public static Guid CreateUuidFromShortCode(ushort uuid16) =>
        new(uuid16, 0, 0x1000, 0x80, 0x00, 0x00, 0x80, 0x5F, 0x9B, 0x34, 0xFB);
}

/// <summary>Wraps the array it is given, without copying.</summary>
public sealed class Buffer(byte[] array)
{
    private readonly byte[] _array = array;
    private uint _length = (uint)array.Length;

    public uint Length
    {
        get => _length;
        set
        {
            if (value > _array.Length)
            {
                throw new ArgumentException("Length greater than current buffer");
            }

            _length = value;
        }
    }

    internal byte[] Copy(int mostBytes)
    {
        byte[] bytes = new byte[_length < mostBytes ? (int)_length : mostBytes];
        Array.Copy(_array, bytes, bytes.Length);
        return bytes;
    }
}

public sealed class DataReader
{
    private byte[] _bytes;
    private int _read;

    public uint UnconsumedBufferLength => (uint)(_bytes.Length - _read);

    public static DataReader FromBuffer(Buffer buffer) => new() { _bytes = buffer.Copy(int.MaxValue) };

    public byte ReadByte() => _bytes[_read++];
}

public sealed class DevicePairingRequestedEventArgs
{
    public DevicePairingKinds PairingKind { get; internal set; }

    /// <summary>−1 until it is answered.</summary>
    internal int Passkey { get; private set; } = -1;

    public void Accept(int passkey) => Passkey = passkey;
}

public sealed class DevicePairingEventArgs
{
    public DevicePairingResultStatus Status { get; internal set; }
}

public sealed class DevicePairing
{
    public delegate void DevicePairingRequestedHandler(object sender, DevicePairingRequestedEventArgs args);

    public delegate void PairingCompleteHandler(object sender, DevicePairingEventArgs args);

    public event DevicePairingRequestedHandler PairingRequested;

    public event PairingCompleteHandler PairingComplete;

    public DevicePairingIOCapabilities IOCapabilities { get; set; } = DevicePairingIOCapabilities.NoInputNoOutput;

    public DevicePairingProtectionLevel ProtectionLevel { get; set; }

    /// <summary>Not cleared when the client leaves.</summary>
    public bool IsAuthenticated { get; private set; }

    /// <returns>The passkey the firmware answers with, or −1.</returns>
    internal int AskPasskey()
    {
        DevicePairingRequestedEventArgs request = new() { PairingKind = DevicePairingKinds.DisplayPin };
        if (IOCapabilities == DevicePairingIOCapabilities.DisplayOnly)
        {
            PairingRequested?.Invoke(this, request);
        }

        return request.Passkey;
    }

    internal void Complete(bool encrypted, bool authenticated)
    {
        IsAuthenticated = authenticated;
        DevicePairingResultStatus status = encrypted
            ? DevicePairingResultStatus.Paired
            : DevicePairingResultStatus.Failed;
        PairingComplete?.Invoke(this, new DevicePairingEventArgs { Status = status });
    }
}

public sealed class BluetoothLEServer
{
    public static BluetoothLEServer Instance { get; internal set; }

    public string DeviceName { get; set; }

    public GattSession Session { get; } = new();

    public DevicePairing Pairing { get; } = new();

    internal ArrayList Providers { get; } = [];

    /// <summary>Null until advertising starts. Services made after that are never registered.</summary>
    internal GattServiceProvider Advertised { get; set; }

    /// <summary>The present connection's true MTU, which the firmware cannot see.</summary>
    internal int LinkMtu { get; set; } = 23;
}
