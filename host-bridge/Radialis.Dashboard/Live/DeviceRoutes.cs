using System.Net.WebSockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Radialis.Core;
using Radialis.Dashboard.Layout;

namespace Radialis.Dashboard.Live;

/// <summary>The Live and Device views, and the addresses that their script calls.</summary>
internal static class DeviceRoutes
{
    public static void Map(WebApplication app, DeviceSession session, string? device)
    {
        FixedPage.Map(app, Tab.Live.Path, ViewLayout.For(new LayoutModel(Tab.Live, LiveView.Fragment)));
        FixedPage.Map(app, Tab.Device.Path, ViewLayout.For(new LayoutModel(Tab.Device, DeviceView.Fragment)));

        app.MapGet("/api/device", context => SendLink(context, session));
        app.MapPost("/api/device/connect", _ => Task.Run(() => session.Connect(device)));
        app.MapPost("/api/device/disconnect", _ => Task.Run(session.Disconnect));
        app.MapGet("/api/device/bluetooth", context => RelayBluetooth(context, session));
    }

    private static Task SendLink(HttpContext context, DeviceSession session)
    {
        bool withTraces = context.Request.Query.ContainsKey("traces");
        LinkState state = session.Watch(withTraces);
        return Answer.Data(context, LinkDescription.Of(state, withTraces ? session.Traces : null));
    }

    private static async Task RelayBluetooth(HttpContext context, DeviceSession session)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            throw new UsageException("This address takes a WebSocket.");
        }

        using WebSocket socket = await context.WebSockets.AcceptWebSocketAsync();
        var link = new BrowserTransport(socket);
        session.Use(link);
        await link.RelayAsync(context.RequestAborted);
    }
}
