using System.Net.WebSockets;
using Radialis.Bridge.Bluetooth;

namespace Radialis.Dashboard.Live;

/// <summary>A link through a page's Web Bluetooth. Each binary message on the socket is one packet, which the page never looks into.</summary>
internal sealed class BrowserTransport(WebSocket socket) : NotifiedTransport("The device in the browser")
{
    // No attribute is longer.
    private const int LongestPacket = 512;

    /// <summary>Takes packets until either side ends the link.</summary>
    public async Task RelayAsync(CancellationToken cancel)
    {
        byte[] buffer = new byte[LongestPacket + 1];
        try
        {
            while (
                await socket.ReceiveAsync(buffer, cancel)
                    is { MessageType: WebSocketMessageType.Binary, EndOfMessage: true } message
            )
            {
                OnNotified(buffer[..message.Count]);
            }
        }
        catch (Exception error)
            when (error is WebSocketException or OperationCanceledException or ObjectDisposedException)
        {
            // The page has gone, which the next call on the link reports.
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
        catch (Exception error)
            when (error
                    is WebSocketException
                        or TimeoutException
                        or OperationCanceledException
                        or ObjectDisposedException
            )
        {
            throw Lost(error);
        }
    }

    protected override void Close() => socket.Abort();
}
