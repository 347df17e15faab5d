using System.Text.Json;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http;
using Radialis.Reporting;
using Radialis.Reporting.Components;

namespace Radialis.Dashboard;

/// <summary>The kinds of answer that the server gives.</summary>
internal static class Answer
{
    public static Task Page(HttpContext context, RenderFragment page) => Page(context, PageRenderer.Render(page));

    public static Task Page(HttpContext context, string html) => Send(context, "text/html; charset=utf-8", html);

    public static Task Text(HttpContext context, string text, int status = StatusCodes.Status200OK) =>
        Send(context, "text/plain; charset=utf-8", text, status);

    public static Task Data(HttpContext context, object value) =>
        JsonText(context, JsonSerializer.Serialize(value, Json.Compact));

    public static Task JsonText(HttpContext context, string json) => Send(context, "application/json", json);

    private static Task Send(HttpContext context, string type, string text, int status = StatusCodes.Status200OK)
    {
        context.Response.StatusCode = status;
        context.Response.ContentType = type;
        return context.Response.WriteAsync(text, context.RequestAborted);
    }
}
