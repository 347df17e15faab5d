using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Components;
using Radialis.Reporting.Components;

namespace Radialis.Dashboard;

/// <summary>A page that is the same for every request. It is rendered once, while the server starts.</summary>
internal static class FixedPage
{
    public static void Map(WebApplication app, string path, RenderFragment page)
    {
        Task<string> rendering = Task.Run(() => PageRenderer.Render(page));
        app.MapGet(path, async context =>
        {
            string html = await rendering;
            await Answer.Page(context, html);
        });
    }
}
