using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Radialis.Reporting.Components;

namespace Radialis.Dashboard;

/// <summary>The addresses of the scripts. Style sheets are inside each page.</summary>
internal static class AssetRoutes
{
    // Plotly is large and seldom changes, so the browser may keep it for a day.
    private const string KeepForDay = "max-age=86400";
    private const string AskEachTime = "no-cache";

    public static void Map(WebApplication app)
    {
        MapScript(app, EmbeddedAssets.Plotly, owner: null, KeepForDay);
        MapScriptsOf(app, typeof(EmbeddedAssets).Assembly);
        MapScriptsOf(app, typeof(AssetRoutes).Assembly);
    }

    private static void MapScriptsOf(WebApplication app, Assembly owner)
    {
        foreach (string name in owner.GetManifestResourceNames())
        {
            if (name.EndsWith(".js", StringComparison.Ordinal))
            {
                MapScript(app, name, owner, AskEachTime);
            }
        }
    }

    private static void MapScript(WebApplication app, string name, Assembly? owner, string cacheControl)
    {
        async Task Send(HttpContext context)
        {
            context.Response.Headers.CacheControl = cacheControl;
            context.Response.ContentType = "text/javascript; charset=utf-8";
            await using Stream script = EmbeddedAssets.Open(name, owner);
            await script.CopyToAsync(context.Response.Body, context.RequestAborted);
        }

        app.MapGet($"/assets/{name}", Send);
    }
}
