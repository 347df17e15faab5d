using System.Net.WebSockets;
using Microsoft.AspNetCore.Builder;
using Radialis.Analysis.Days;
using Radialis.Analysis.Standing;
using Radialis.Bridge;
using Radialis.Core;
using Radialis.Dashboard.Views;
using Radialis.Protocol;
using Radialis.Reporting;
using Radialis.Reporting.Text;

namespace Radialis.Dashboard.Live;

/// <summary>The Live and Device views, and the addresses that their script calls.</summary>
internal static class DeviceRoutes
{
    private const string Controls = $"""
        <div class="row" id="link" data-service="{GattIds.Service}" data-commands="{GattIds.Commands}" data-replies="{GattIds.Replies}">
        <button id="sync" class="first">Connect and sync</button><button id="bluetooth">Use this browser's Bluetooth</button><button id="disconnect" hidden>Disconnect</button>
        <progress max="1" aria-label="The pull" hidden></progress></div>
        <p id="link-text" role="status"></p><ul id="warnings"></ul>
        <section class="notice" data-while="apart" hidden><h2>The device is not connected</h2>
        <p>Switch it on, keep it near, and choose <b>Connect and sync</b>. On Linux and Windows, run <code>radialis pair</code> once first.
        On a Mac, use this browser's Bluetooth, in Chrome or Edge, and type the device's passkey when the system asks.</p></section>
        """;

    private const string Live = $"""
        {Controls}
        <div data-while="linked" hidden><div class="cards" id="beat"></div>
        <div class="chart live" role="img" aria-label="The last six seconds of the ECG, the PPG and the force pulse."></div>
        <h2>Contact and placement</h2><div class="scroll words"><table id="contact"></table></div></div>
        """;

    private const string Health = $"""
        {Controls}
        <div data-while="linked" class="scroll words" hidden><table id="health"></table></div>
        """;

    public static void Map(WebApplication app, DeviceSession session, string? device)
    {
        app.MapGet("/live", context => Answer.Page(context, Layout.Page("/live", Live, null)));
        app.MapGet("/device", context => Answer.Page(context, Layout.Page("/device", Health, null)));
        app.MapGet("/api/device", context =>
            Answer.Data(context, Describe(session, context.Request.Query.ContainsKey("traces")))
        );
        app.MapPost("/api/device/connect", _ => Task.Run(() => session.Connect(device)));
        app.MapPost("/api/device/disconnect", _ => Task.Run(session.Dispose));
        app.MapGet("/api/device/bluetooth", async context =>
        {
            using WebSocket socket = context.WebSockets.IsWebSocketRequest
                ? await context.WebSockets.AcceptWebSocketAsync()
                : throw new UsageException("This address takes a WebSocket.");
            var link = new BrowserTransport(socket);
            session.Use(link);
            await link.RelayAsync(context.RequestAborted);
        });
    }

    private static object Describe(DeviceSession session, bool withTraces)
    {
        LinkState state = session.Watch(withTraces);
        return new
        {
            state.Phase,
            state.Text,
            state.Share,
            Warnings = state.Warnings.Concat(
                state.NeedsCuff
                    ?
                    [
                        "A cuff reading would help now. Sit still, take one on the other arm, and enter it under Calibration.",
                    ]
                    : []
            ),
            Health = state.Status is null ? null : StatusText.Rows(state.Status),
            Contact = state.Status is null ? null : StatusText.Contact(state.Status),
            Beat = Cards(state.Beat),
            Traces = withTraces ? session.Traces.Latest() : null,
        };
    }

    private static string[][] Cards(Beat? beat) =>
        [
            beat is { Sbp: not null }
                ?
                [
                    "Pressure",
                    $"{beat.Sbp:F0}/{beat.Dbp:F0}",
                    $"±{beat.SbpSd:F0}/{beat.DbpSd:F0} mmHg, a few seconds ago",
                ]
                : ["Pressure", "-", beat is null ? "No beats" : Why(beat)],
            ["Heart rate", Table.Figure(beat is null ? null : CurvePoint.Of(beat).HeartRate, 0), "a minute"],
            ["Arrival time", Table.Figure(beat?.PatMs, 0), "ms from the R peak to the pulse"],
            ["Quality", Table.Figure(beat?.Quality, 0), "of 100"],
        ];

    private static string Why(Beat beat)
    {
        MinuteSums sums = default;
        sums.Add(beat.ToRecord(0));
        return DayText.Describe(sums.Reason);
    }
}
