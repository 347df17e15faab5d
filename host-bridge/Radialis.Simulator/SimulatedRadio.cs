using Radialis.Device;

namespace Radialis.Simulator;

/// <summary>The device's end of a Bluetooth link: a few buffers, emptied at the link's speed.</summary>
internal sealed class SimulatedRadio(VirtualClock clock) : IRadio
{
    private const int Buffers = 12;

    // What ATT and L2CAP add to each notification.
    private const int AttHeaderBytes = 3;
    private const int L2capHeaderBytes = 4;
    private const int ByteUsAtOneKbps = 8000;

    private readonly Queue<byte[]> _toDevice = new();
    private readonly Queue<(long ArrivesUs, byte[] Packet)> _toBridge = new();
    private long _freeAtUs;

    public int Mtu { get; set; } = 247;

    /// <summary>Null for no limit.</summary>
    public double? Kbps { get; set; }

    /// <summary>Null until the firmware starts the radio.</summary>
    public string? Name { get; private set; }

    public PairingGuard? Guard { get; private set; }

    /// <summary>Whether an authenticated bridge is listening.</summary>
    public bool Connected { get; private set; }

    /// <summary>Bytes notified so far, with the 3 that ATT adds to each.</summary>
    public long BytesSent { get; private set; }

    public void Connect() => SetConnected(true);

    public void Disconnect() => SetConnected(false);

    /// <summary>The bridge writes a packet. As on the board, it is dropped if the loop has fallen behind.</summary>
    public void Write(ReadOnlySpan<byte> packet)
    {
        if (_toDevice.Count < Buffers && !packet.IsEmpty)
        {
            _toDevice.Enqueue(packet.ToArray());
        }
    }

    /// <summary>The bridge takes a notification that has arrived.</summary>
    public byte[]? TakeNotification()
    {
        bool hasArrived = _toBridge.Count > 0 && _toBridge.Peek().ArrivesUs <= clock.NowUs;
        return hasArrived ? _toBridge.Dequeue().Packet : null;
    }

    void IRadio.Start(string name, PairingGuard guard)
    {
        Name = name;
        Guard = guard;
    }

    int IRadio.PacketBytes() => Connected && Name is not null ? Mtu - AttHeaderBytes : 0;

    bool IRadio.TrySend(byte[] packet, int length)
    {
        if (Kbps is not null && _toBridge.Count >= Buffers)
        {
            return false;
        }

        int bytesOnAir = length + AttHeaderBytes + L2capHeaderBytes;
        long airTimeUs = Kbps is { } kbps ? (long)(bytesOnAir * ByteUsAtOneKbps / kbps) : 0;
        _freeAtUs = Math.Max(_freeAtUs, clock.NowUs) + airTimeUs;
        _toBridge.Enqueue((_freeAtUs, packet[..Math.Min(length, Mtu - AttHeaderBytes)]));
        BytesSent += length + AttHeaderBytes;
        return true;
    }

    int IRadio.Receive(byte[] packet)
    {
        byte[] written = _toDevice.TryDequeue(out byte[]? next) ? next : [];
        int length = Math.Min(written.Length, packet.Length);
        written.AsSpan(0, length).CopyTo(packet);
        return length;
    }

    // The standard services belong to the board's Bluetooth adapter, and this link carries only ours.
    void IRadio.ShowBeat(int intervalUs, bool isRrInterval) { }

    void IRadio.ShowBattery(int percent) { }

    private void SetConnected(bool connected)
    {
        Connected = connected;
        _toDevice.Clear();
        _toBridge.Clear();
    }
}
