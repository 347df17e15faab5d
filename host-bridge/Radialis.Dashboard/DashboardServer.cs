using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Radialis.Core;
using Radialis.Dashboard.Access;
using Radialis.Dashboard.Bench;
using Radialis.Dashboard.Live;
using Radialis.Dashboard.Views;
using Radialis.Reporting.Studies;
using Radialis.Store;

namespace Radialis.Dashboard;

internal sealed class PortTakenException(string message, Exception cause) : ExplainedException(message, cause);

/// <summary>Serves the dashboard to this account's own browser, and to no other site's pages.</summary>
internal sealed class DashboardServer : IDisposable
{
    private const long MostUploadBytes = 2L << 30;
    private const int MostFormFields = 10_000;

    private readonly AccountGuard _accounts = new();
    private readonly WebApplication _app;
    private readonly DeviceSession _session;
    private readonly Task _warming;

    /// <param name="port">0 takes any free one.</param>
    /// <param name="storePath">It need not exist until the first sync.</param>
    /// <param name="findRPeaks">For the cuff analysis in the Bench view.</param>
    /// <param name="device">What the page's sync button connects to. Null is the paired one.</param>
    /// <param name="asLogged">Whether the views show the device's own pressures, and not those of hindsight.</param>
    public DashboardServer(
        int port,
        string storePath,
        RPeakFinder findRPeaks,
        string? device = null,
        bool asLogged = false
    )
    {
        // A file that is not a store is refused now, and not at the first request.
        if (Path.Exists(storePath))
        {
            Database.Open(storePath, create: false).Dispose();
        }

        var views = new ViewRoutes(storePath, asLogged);
        _warming = Task.Run(views.WarmUp);
        _app = CreateApp(port);
        _session = new DeviceSession(storePath);

        _app.Use(RequestGuard.Handle);
        _app.Use(_accounts.Handle);
        _app.UseWebSockets();
        AssetRoutes.Map(_app);
        views.Map(_app);
        DeviceRoutes.Map(_app, _session, device);
        BenchRoutes.Map(_app, findRPeaks);
        Listen(port);
    }

    public string Url => _app.Urls.First();

    /// <summary>The address that lets another account in. Null where they cannot be kept out.</summary>
    public string? UrlWithToken =>
        _accounts.CanTellAccounts ? $"{Url}/?{AccountGuard.TokenField}={_accounts.Token}" : null;

    public void Dispose()
    {
        _session.Dispose();
        _warming.Wait();
        _app.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private static WebApplication CreateApp(int port)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore();
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port);
            kestrel.Limits.MaxRequestBodySize = MostUploadBytes;
        });
        builder.Services.AddRoutingCore();
        builder.Services.Configure<FormOptions>(form =>
        {
            form.MultipartBodyLengthLimit = MostUploadBytes;
            form.ValueCountLimit = MostFormFields;
        });
        return builder.Build();
    }

    private void Listen(int port)
    {
        try
        {
            _app.StartAsync().GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            Dispose();
            throw new PortTakenException($"Port {port} is in use or not allowed. Choose another with --port.", error);
        }
    }
}
