using System.Data.Common;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Radialis.Core;
using Radialis.Dashboard.Bench;
using Radialis.Dashboard.Live;
using Radialis.Dashboard.Views;
using Radialis.Reporting.Pages;
using Radialis.Reporting.Studies;
using Radialis.Store;

namespace Radialis.Dashboard;

internal sealed class PortTakenException(string message, Exception cause) : ExplainedException(message, cause);

/// <summary>Serves the dashboard to this computer's own browser, and to no other site's pages.</summary>
internal sealed class DashboardServer : IDisposable
{
    private const long MostUploadBytes = 2L << 30;

    private readonly WebApplication _app;
    private readonly DeviceSession _session;
    private readonly Task _warming;

    /// <param name="port">0 takes any free one.</param>
    /// <param name="storePath">It need not exist until the first sync.</param>
    /// <param name="findRPeaks">For the cuff analysis in the Bench view.</param>
    /// <param name="device">What the page's sync button connects to. Null is the paired one.</param>
    public DashboardServer(int port, string storePath, RPeakFinder findRPeaks, string? device = null)
    {
        if (Path.Exists(storePath))
        {
            Database.Open(storePath, create: false).Dispose();
        }

        _warming = Task.Run(() => ViewRoutes.WarmUp(storePath));
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(IPAddress.Loopback, port);
                kestrel.Limits.MaxRequestBodySize = MostUploadBytes;
            });
        builder
            .Services.AddRoutingCore()
            .Configure<FormOptions>(form =>
                (form.MultipartBodyLengthLimit, form.ValueCountLimit) = (MostUploadBytes, 10_000)
            );
        _app = builder.Build();
        _session = new DeviceSession(storePath);
        _app.Use(Guard);
        _app.UseWebSockets();
        _app.MapGet("/assets/plotly.js", context => Script(context, Html.PlotlyScript()));
        foreach (
            System.Reflection.Assembly assembly in new[] { typeof(Html).Assembly, typeof(DashboardServer).Assembly }
        )
        {
            foreach (
                string name in assembly
                    .GetManifestResourceNames()
                    .Where(name => name.EndsWith(".js", StringComparison.Ordinal))
            )
            {
                _app.MapGet($"/assets/{name}", context => Script(context, Html.Asset(assembly, name)));
            }
        }

        ViewRoutes.Map(_app, storePath);
        DeviceRoutes.Map(_app, _session, device);
        BenchRoutes.Map(_app, findRPeaks);
        try
        {
            _app.StartAsync().GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            Dispose();
            throw new PortTakenException($"Port {port} is in use or not allowed. Choose another with --port.", error);
        }
    }

    public string Url => _app.Urls.First();

    public void Dispose()
    {
        _session.Dispose();
        _warming.Wait();
        _app.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private static Task Script(HttpContext context, string text)
    {
        context.Response.Headers.CacheControl = text.Length > 1 << 20 ? "max-age=86400" : "no-cache";
        return Answer.Send(context, "text/javascript; charset=utf-8", text);
    }

    // A foreign Host is a page whose name was pointed at this computer; a foreign Origin is one that calls it outright.
    // Another site's images and scripts send no Origin, but the browser says whose they are. Its links may open the page.
    private static bool IsOurs(HttpRequest request) =>
        request.Host.Host is "127.0.0.1" or "localhost"
        && (request.Headers.Origin.Count == 0 || request.Headers.Origin == $"http://{request.Host}")
        && (
            request.Headers["Sec-Fetch-Site"].ToString() is "" or "none" or "same-origin"
            || (
                request.Headers["Sec-Fetch-Dest"] == "document"
                && HttpMethods.IsGet(request.Method)
                && request.Path == "/"
            )
        );

    private static async Task Guard(HttpContext context, RequestDelegate next)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        context.Response.Headers.ContentSecurityPolicy =
            "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data: blob:; frame-ancestors 'none'";
        try
        {
            await (
                IsOurs(context.Request)
                    ? next(context)
                    : Answer.Text(
                        context,
                        "Only this computer's own Radialis page may ask.",
                        StatusCodes.Status403Forbidden
                    )
            );
        }
        catch (Exception error)
            when (error is ExplainedException or UsageException or DbException or InvalidDataException
                && !context.Response.HasStarted
            )
        {
            await Answer.Text(
                context,
                error is DbException
                    ? $"The store could not be read: {error.Message} Check its disk, or restore a backup."
                    : error.Message,
                StatusCodes.Status400BadRequest
            );
        }
    }
}
