using System.Net;
using System.Net.Sockets;
using Radialis.Core;

namespace Radialis.Bridge.Link;

/// <summary>
/// Packets over TCP, each behind a length byte, for <c>radialis simulate</c>. It has no pairing, so it is for loopback
/// only.
/// </summary>
internal sealed class TcpTransport(Socket socket, string name) : ITransport
{
    public const string Scheme = "tcp://";

    private const int SendLimitMs = 5000;

    // The bytes from _start until _end have been received, and not yet handed on.
    private readonly byte[] _buffer = new byte[1 << 16];
    private int _start;
    private int _end;

    public string Name => name;

    private bool HasWholePacket => _end > _start && _end - _start > _buffer[_start];

    /// <returns>Null unless the text is a loopback address with a port.</returns>
    public static IPEndPoint? ParseLoopback(string text)
    {
        bool hasPort = text.Contains(':', StringComparison.Ordinal);
        string numeric = text.TrimEnd('/').Replace("localhost", "127.0.0.1", StringComparison.OrdinalIgnoreCase);
        if (!hasPort || !IPEndPoint.TryParse(numeric, out IPEndPoint? endPoint))
        {
            return null;
        }

        return IPAddress.IsLoopback(endPoint.Address) ? endPoint : null;
    }

    public static TcpTransport Connect(string url)
    {
        IPEndPoint endPoint = ParseLoopback(url[Scheme.Length..])
            ?? throw new ExplainedException(
                $"{url} is not on this computer. A simulated device is reached as tcp://127.0.0.1:PORT."
            );
        var socket = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            // Loopback answers or refuses at once. An asynchronous call would wait for the thread pool, which may be
            // busy for seconds.
            socket.Connect(endPoint);
            return Over(socket, url);
        }
        catch (SocketException error)
        {
            socket.Dispose();
            throw new LinkLostException(
                $"Nothing answers at {url}. Start 'radialis simulate --listen {endPoint}' first.",
                error
            );
        }
    }

    public static TcpTransport Over(Socket socket, string name)
    {
        socket.NoDelay = true;
        socket.SendTimeout = SendLimitMs;
        return new TcpTransport(socket, name);
    }

    public void Send(ReadOnlySpan<byte> packet)
    {
        try
        {
            socket.Send([(byte)packet.Length, .. packet]);
        }
        catch (SocketException error)
        {
            throw Closed(error);
        }
    }

    public byte[]? Receive(TimeSpan timeout)
    {
        try
        {
            while (!HasWholePacket)
            {
                if (!socket.Poll(timeout, SelectMode.SelectRead))
                {
                    return null;
                }

                FillBuffer();
            }
        }
        catch (SocketException error)
        {
            throw Closed(error);
        }

        byte[] packet = _buffer.AsSpan(_start + 1, _buffer[_start]).ToArray();
        _start += packet.Length + 1;
        return packet;
    }

    public void Dispose() => socket.Dispose();

    private void FillBuffer()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        _end -= _start;
        _start = 0;

        int count = socket.Receive(_buffer.AsSpan(_end));
        if (count == 0)
        {
            throw Closed(cause: null);
        }

        _end += count;
    }

    private LinkLostException Closed(Exception? cause) =>
        new($"{name} closed the connection. Check that it is still running.", cause);
}
