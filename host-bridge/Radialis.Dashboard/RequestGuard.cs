using Microsoft.AspNetCore.Http;
using Radialis.Core;

namespace Radialis.Dashboard;

/// <summary>Stands before every address: refuses other sites' pages, and answers an error with its reason.</summary>
internal static class RequestGuard
{
    private const string ContentSecurityPolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data: blob:; frame-ancestors 'none'";

    private const string Refusal = "Only this computer's own Radialis page may ask.";

    public static async Task Handle(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "same-origin";
        headers.CacheControl = "no-store";
        headers.ContentSecurityPolicy = ContentSecurityPolicy;
        if (!IsAllowed(context.Request))
        {
            await Answer.Text(context, Refusal, StatusCodes.Status403Forbidden);
            return;
        }

        try
        {
            await next(context);
        }
        catch (Exception error) when (CanBeExplained(error) && !context.Response.HasStarted)
        {
            await Answer.Text(context, error.Message, StatusCodes.Status400BadRequest);
        }
    }

    private static bool IsAllowed(HttpRequest request) =>
        HasOurHost(request) && HasOurOrigin(request) && (IsFromOurSite(request) || OpensFirstPage(request));

    // A foreign Host is a page whose name was pointed at this computer.
    private static bool HasOurHost(HttpRequest request) => request.Host.Host is "127.0.0.1" or "localhost";

    // A foreign Origin is a page that calls this computer outright.
    private static bool HasOurOrigin(HttpRequest request) =>
        request.Headers.Origin.Count == 0 || request.Headers.Origin == $"http://{request.Host}";

    // Another site's images and scripts send no Origin, but the browser says whose they are.
    private static bool IsFromOurSite(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"].ToString() is "" or "none" or "same-origin";

    // Another site may link to the dashboard.
    private static bool OpensFirstPage(HttpRequest request) =>
        request.Headers["Sec-Fetch-Dest"] == "document" && HttpMethods.IsGet(request.Method) && request.Path == "/";

    private static bool CanBeExplained(Exception error) =>
        error is ExplainedException or UsageException or InvalidDataException;
}
