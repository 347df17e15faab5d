using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Bridge.Link;

/// <summary>
/// Carries whole frames over a transport's packets, and gives each command a token for its answer to repeat.
/// </summary>
/// <param name="transport">The link.</param>
/// <param name="time">Chooses the first token.</param>
/// <param name="cancel">Ends any wait.</param>
internal sealed class FrameChannel(ITransport transport, TimeProvider time, CancellationToken cancel)
{
    private const int LastToken = 255;

    private readonly PacketWriter _writer = new();
    private readonly PacketReader _reader = new();
    private readonly TraceBlock _trace = new(Streams.None, 1, TraceBlock.MostValues);
    private readonly byte[] _packet = new byte[PacketWriter.SmallestPacketBytes];

    // Not from 0, so that an answer meant for the last connection is unlikely to pass for ours.
    private int _token = (int)(time.GetTimestamp() % LastToken);

    public event Action<Frame>? Received;

    public event Action<TraceBlock>? Traced;

    /// <param name="write">Fills a frame with a command and its token.</param>
    /// <returns>The token, from 1 to 255.</returns>
    public int Send(Action<Frame, int> write)
    {
        _token = (_token % LastToken) + 1;
        write(_writer.Frame, _token);
        _writer.Start();
        while (_writer.HasPacket)
        {
            int length = _writer.Peek(_packet, _packet.Length);
            transport.Send(_packet.AsSpan(0, length));
            _writer.Advance(length);
        }

        return _token;
    }

    /// <returns>
    /// Whether a packet came. The frame is null unless it completed one, and is valid until the next call.
    /// </returns>
    public bool TryReceive(TimeSpan timeout, out Frame? frame)
    {
        cancel.ThrowIfCancellationRequested();
        frame = null;
        byte[]? packet = transport.Receive(timeout);
        if (packet is null)
        {
            return false;
        }

        if (_reader.Take(packet, packet.Length))
        {
            frame = _reader.Frame;
            RequireOurVersion(frame);
            Announce(frame);
        }

        return true;
    }

    private void RequireOurVersion(Frame frame)
    {
        if (frame.Version != Frame.CurrentVersion)
        {
            throw new ExplainedException(
                $"{transport.Name} speaks protocol version {frame.Version}, "
                    + $"and this program version {Frame.CurrentVersion}. Update radialis."
            );
        }
    }

    private void Announce(Frame frame)
    {
        Received?.Invoke(frame);
        if (frame.Type == FrameType.Traces && _trace.TryRead(frame))
        {
            Traced?.Invoke(_trace);
        }
    }
}
