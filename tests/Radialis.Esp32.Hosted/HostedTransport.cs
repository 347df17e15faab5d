using System;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Hosted;

/// <summary>A paired client of a hosted board. Waiting on it runs the board.</summary>
internal sealed class HostedTransport : ITransport
{
    private const int AttHeaderBytes = 3;

    private readonly HostedBoard _board;
    private readonly int _mtu;

    public HostedTransport(HostedBoard board, int mtu)
    {
        _board = board;
        _mtu = mtu;
        board.Link.Connect(mtu);
        if (!board.Link.ResumeBond() && !board.Link.Pair(board.Passkey))
        {
            throw new InvalidOperationException("The board refused its own passkey.");
        }

        HostedLink.Subscribe(new Guid(GattIds.Replies));
    }

    public string Name => HostedLink.Name;

    public void Send(ReadOnlySpan<byte> packet)
    {
        byte[] value = packet.ToArray();
        int error = 0;
        _board.Interpret(() => error = _board.Link.Write(new Guid(GattIds.Commands), value));
        if (error != 0)
        {
            throw new InvalidOperationException($"The board refused a write with error {error}.");
        }
    }

    public byte[]? Receive(TimeSpan timeout)
    {
        double untilS = _board.Clock.NowS + timeout.TotalSeconds + 1e-6;
        while (_board.Link.Notifications.Count > 0 || _board.Clock.NowS < untilS)
        {
            if (!_board.Link.Notifications.TryDequeue(out var sent))
            {
                _board.Interpret(_board.Threads.Step);
            }
            else if (sent.Characteristic == new Guid(GattIds.Replies))
            {
                if (sent.Value.Length > _mtu - AttHeaderBytes)
                {
                    throw new InvalidOperationException("A notification was longer than the link carries.");
                }

                return sent.Value;
            }
        }

        return null;
    }

    public void Dispose() => _board.Link.Disconnect();
}
