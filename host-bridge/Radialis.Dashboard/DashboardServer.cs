using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Radialis.Dashboard.Studies;
using Radialis.Recordings;

namespace Radialis.Dashboard;

/// <summary>Serves the dashboard to this computer's own browser, and to no other site's pages.</summary>
internal sealed class DashboardServer : IDisposable
{
    private const long MostUploadBytes = 2L << 30;
    private const string HtmlType = "text/html; charset=utf-8";

    private readonly WebApplication _app;

    /// <param name="port">0 takes any free one.</param>
    public DashboardServer(int port)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port);
            kestrel.Limits.MaxRequestBodySize = MostUploadBytes;
        });
        builder.Services.AddRoutingCore().Configure<FormOptions>(form => (form.MultipartBodyLengthLimit, form.ValueCountLimit) = (MostUploadBytes, 10_000));
        _app = builder.Build();
        _app.Use(Guard);
        _app.MapGet("/", context => Send(context, HtmlType, StudyPage.Home()));
        _app.MapGet("/assets/plotly.js", context => Send(context, "text/javascript; charset=utf-8", Html.PlotlyScript()));
        Array.ForEach(["study.js", "view.js"], name => _app.MapGet($"/assets/{name}", context => Send(context, "text/javascript; charset=utf-8", Html.Asset(name))));
        foreach (Study study in Study.All)
        {
            _app.MapGet($"/bench/{study.Name}", context => Send(context, HtmlType, StudyPage.View(study)));
            _app.MapPost($"/bench/{study.Name}", context => Run(context, study));
        }

        try
        {
            _app.StartAsync().GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            throw new ExplainedException($"Port {port} is in use or not allowed. Choose another with --port.", error);
        }
    }

    public string Url => _app.Urls.First();

    public void Dispose() => _app.DisposeAsync().AsTask().GetAwaiter().GetResult();

    // A foreign Host is a page whose name was pointed at this computer; a foreign Origin is one that calls it outright.
    private static Task Guard(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.ContentSecurityPolicy = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data: blob:; frame-ancestors 'none'";
        return request.Host.Host is "127.0.0.1" or "localhost" && (request.Headers.Origin.Count == 0 || request.Headers.Origin == $"http://{request.Host}")
            ? next(context)
            : Send(context, "text/plain", "Only this computer's own Radialis page may ask.", StatusCodes.Status403Forbidden);
    }

    private static Task Send(HttpContext context, string type, string text, int status = StatusCodes.Status200OK)
    {
        (context.Response.StatusCode, context.Response.ContentType) = (status, type);
        return context.Response.WriteAsync(text, context.RequestAborted);
    }

    private static async Task Run(HttpContext context, Study study)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("radialis-");
        string Plain(string message) => message.Replace(folder.FullName + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
        try
        {
            IFormCollection form = context.Request.HasFormContentType ? await context.Request.ReadFormAsync(context.RequestAborted) : FormCollection.Empty;
            StudyRequest request = await Receive(form, folder.FullName);
            StudyResult result = study.Run(request);
            await (form["save"].ToString() switch
            {
                "html" => Send(context, HtmlType, StudyPage.Saved(study, result, request.Notes.Select(Plain))),
                "json" => Send(context, "application/json", JsonSerializer.Serialize(result.Figures, Json.Indented)),
                _ => Send(context, "application/json", StudyPage.Data(result, request.Notes.Select(Plain))),
            });
        }
        catch (Exception error) when (error is ExplainedException or UsageException or IOException or InvalidDataException)
        {
            await Send(context, "text/plain; charset=utf-8", Plain(error.Message), StatusCodes.Status400BadRequest);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>A study reads only what came with its request.</summary>
    private static async Task<StudyRequest> Receive(IFormCollection form, string folder)
    {
        string? Text(string name) => form[name].ToString().Trim() is [_, ..] text ? text : null;
        string Locate(string name) => Path.Combine(folder, string.Concat(Path.GetFileName(name.Replace('\\', '/')).Where(c => c is not (':' or '\0'))) is var own && own.Trim('.').Length > 0 ? own : "file");
        foreach (IFormFile file in form.Files)
        {
            await using FileStream copy = File.Create(Locate(file.FileName));
            await file.CopyToAsync(copy);
        }

        // A WFDB header brings its samples along.
        string[] paths = [.. form.Files.Select(file => Locate(file.FileName))];
        string[] recordings = [.. paths.Where(path => (Path.GetExtension(path) is not (".dat" or ".mat" or ".atr") || !paths.Any(other => other.EndsWith(".hea", StringComparison.Ordinal))) && path != Locate(Text("reference") ?? ""))];
        return recordings.Length > 0
            ? new StudyRequest(recordings, ReadingArguments.Parse(Text), Text) { Locate = Locate }
            : throw new ExplainedException("No recording came. Open one.");
    }
}
