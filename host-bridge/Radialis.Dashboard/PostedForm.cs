using Microsoft.AspNetCore.Http;

namespace Radialis.Dashboard;

internal static class PostedForm
{
    /// <summary>The request's form, or an empty one if it has none.</summary>
    public static async Task<IFormCollection> ReadAsync(HttpContext context) =>
        context.Request.HasFormContentType
            ? await context.Request.ReadFormAsync(context.RequestAborted)
            : FormCollection.Empty;

    /// <summary>A field's text without the spaces around it, or null if it is missing or blank.</summary>
    public static string? Trimmed(string? field) => string.IsNullOrWhiteSpace(field) ? null : field.Trim();
}
