using System.Collections.Concurrent;
using Radialis.Core;

namespace Radialis.Bridge.Bluetooth;

/// <summary>A transport whose packets arrive as notifications, on the Bluetooth stack's own thread.</summary>
internal abstract class NotifiedTransport(string name) : ITransport
{
    /// <summary>
    /// A packet too short to mean anything. Writing it makes the stack secure the link, or say that it cannot.
    /// </summary>
    protected static readonly byte[] Probe = [0];

    protected static readonly TimeSpan CallLimit = TimeSpan.FromSeconds(10);

    // Far more than a window's worth. A device that floods us loses packets, not our memory.
    private readonly BlockingCollection<byte[]> _arrived = new(boundedCapacity: 8192);
    private volatile bool _ended;

    public string Name => name;

    public void Send(ReadOnlySpan<byte> packet)
    {
        ThrowIfEnded();
        WriteAsync(packet.ToArray()).Block();
    }

    // Packets that arrived before the link ended are still handed on.
    public byte[]? Receive(TimeSpan timeout)
    {
        if (_arrived.TryTake(out byte[]? packet, _ended ? TimeSpan.Zero : timeout))
        {
            return packet;
        }

        ThrowIfEnded();
        return null;
    }

    public void Dispose()
    {
        _ended = true;
        Close();
    }

    /// <exception cref="LinkLostException">The write failed.</exception>
    protected abstract Task WriteAsync(byte[] packet);

    protected abstract void Close();

    protected void OnNotified(byte[] packet) => _arrived.TryAdd(packet);

    protected void OnDisconnected() => _ended = true;

    protected LinkLostException Lost(Exception? cause = null) =>
        new($"The link to {name} was lost. Bring it near, and try again: nothing is pulled twice.", cause);

    private void ThrowIfEnded()
    {
        if (_ended)
        {
            throw Lost();
        }
    }
}
