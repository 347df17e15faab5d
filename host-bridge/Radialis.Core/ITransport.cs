namespace Radialis.Core;

/// <summary>
/// A connection to one device. Packets may be lost, repeated or reordered. Every call has a time limit.
/// </summary>
internal interface ITransport : IDisposable
{
    /// <summary>The device's name or address, for people.</summary>
    string Name { get; }

    /// <summary>Sends a packet of at most 20 bytes.</summary>
    /// <exception cref="LinkLostException">The connection has ended.</exception>
    void Send(ReadOnlySpan<byte> packet);

    /// <returns>The next packet, or null if none came in time.</returns>
    /// <exception cref="LinkLostException">The connection has ended.</exception>
    byte[]? Receive(TimeSpan timeout);
}
