using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Radialis.Reporting;

namespace Radialis.Dashboard;

/// <summary>The kinds of answer that the server gives.</summary>
internal static class Answer
{
    public const string JsonType = "application/json";

    public static Task Page(HttpContext context, string html) => Send(context, "text/html; charset=utf-8", html);

    public static Task Text(HttpContext context, string text, int status = StatusCodes.Status200OK) =>
        Send(context, "text/plain; charset=utf-8", text, status);

    public static Task Data(HttpContext context, object value) =>
        Send(context, JsonType, JsonSerializer.Serialize(value, Json.Compact));

    public static Task Send(HttpContext context, string type, string text, int status = StatusCodes.Status200OK)
    {
        (context.Response.StatusCode, context.Response.ContentType) = (status, type);
        return context.Response.WriteAsync(text, context.RequestAborted);
    }
}
