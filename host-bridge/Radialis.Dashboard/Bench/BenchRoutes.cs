using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Reporting;
using Radialis.Reporting.Pages;
using Radialis.Reporting.Studies;

namespace Radialis.Dashboard.Bench;

/// <summary>The dashboard's views of the bench analyses.</summary>
internal static class BenchRoutes
{
    public static void Map(WebApplication app, RPeakFinder findRPeaks)
    {
        app.MapGet("/bench", context => Answer.Page(context, BenchPages.Home()));
        foreach (Study study in Study.All)
        {
            app.MapGet($"/bench/{study.Name}", context => Answer.Page(context, BenchPages.View(study)));
            app.MapPost($"/bench/{study.Name}", context => Run(context, study, findRPeaks));
        }
    }

    private static async Task Run(HttpContext context, Study study, RPeakFinder findRPeaks)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("radialis-");
        string Plain(string message) =>
            message.Replace(folder.FullName + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
        try
        {
            IFormCollection form = context.Request.HasFormContentType
                ? await context.Request.ReadFormAsync(context.RequestAborted)
                : FormCollection.Empty;
            StudyRequest request = await Receive(form, folder.FullName, findRPeaks);
            StudyResult result = study.Run(request);
            await (
                form["save"].ToString() switch
                {
                    "html" => Answer.Page(context, StudyPage.Saved(study, result, request.Notes.Select(Plain))),
                    "json" => Answer.Send(
                        context,
                        Answer.JsonType,
                        JsonSerializer.Serialize(result.Figures, Json.Indented)
                    ),
                    _ => Answer.Send(context, Answer.JsonType, StudyPage.Data(result, request.Notes.Select(Plain))),
                }
            );
        }
        catch (Exception error)
            when (error is ExplainedException or UsageException or IOException or InvalidDataException)
        {
            await Answer.Text(context, Plain(error.Message), StatusCodes.Status400BadRequest);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>A study reads only what came with its request.</summary>
    private static async Task<StudyRequest> Receive(IFormCollection form, string folder, RPeakFinder findRPeaks)
    {
        string? Text(string name) => form[name].ToString().Trim() is [_, ..] text ? text : null;
        string Locate(string name) =>
            Path.Combine(
                folder,
                string.Concat(Path.GetFileName(name.Replace('\\', '/')).Where(c => c is not (':' or '\0'))) is var own
                && own.Trim('.').Length > 0
                    ? own
                    : "file"
            );
        foreach (IFormFile file in form.Files)
        {
            await using FileStream copy = File.Create(Locate(file.FileName));
            await file.CopyToAsync(copy);
        }

        // A WFDB header brings its samples along.
        string[] paths = [.. form.Files.Select(file => Locate(file.FileName))];
        string[] recordings =
        [
            .. paths.Where(path =>
                (
                    Path.GetExtension(path) is not (".dat" or ".mat" or ".atr")
                    || !paths.Any(other => other.EndsWith(".hea", StringComparison.Ordinal))
                )
                && path != Locate(Text("reference") ?? "")
            ),
        ];
        return recordings.Length > 0
            ? new StudyRequest(recordings, ReadOptionsText.Parse(Text), Text, findRPeaks) { Locate = Locate }
            : throw new ExplainedException("No recording came. Open one.");
    }
}
