using System.Net.WebSockets;
using Radialis.Bridge.Bluetooth;

namespace Radialis.Dashboard.Live;

/// <summary>
/// A link through a page's Web Bluetooth. Each binary message on the socket is one packet, which the page never looks
/// into.
/// </summary>
internal sealed class BrowserTransport(WebSocket socket) : NotifiedTransport("The device in the browser")
{
    // No Bluetooth attribute is longer.
    private const int LongestPacketBytes = 512;

    /// <summary>Takes packets until either side ends the link.</summary>
    public async Task RelayAsync(CancellationToken cancel)
    {
        byte[] buffer = new byte[LongestPacketBytes + 1];
        try
        {
            while (true)
            {
                WebSocketReceiveResult message = await socket.ReceiveAsync(buffer, cancel);
                bool isWholePacket = message.MessageType == WebSocketMessageType.Binary && message.EndOfMessage;
                if (!isWholePacket)
                {
                    break;
                }

                OnNotified(buffer[..message.Count]);
            }
        }
        catch (Exception error) when (MeansPageHasGone(error))
        {
            // The next call on the link reports it.
        }

        OnDisconnected();
    }

    protected override async Task WriteAsync(byte[] packet)
    {
        try
        {
            await socket
                .SendAsync(packet, WebSocketMessageType.Binary, endOfMessage: true, CancellationToken.None)
                .WaitAsync(CallLimit);
        }
        catch (Exception error) when (error is TimeoutException || MeansPageHasGone(error))
        {
            throw Lost(error);
        }
    }

    protected override void Close() => socket.Abort();

    private static bool MeansPageHasGone(Exception error) =>
        error is WebSocketException or OperationCanceledException or ObjectDisposedException;
}
