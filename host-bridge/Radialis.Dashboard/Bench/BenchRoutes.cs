using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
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
        FixedPage.Map(app, "/bench", BenchHome.Fragment);
        foreach (Study study in Study.All)
        {
            FixedPage.Map(app, $"/bench/{study.Name}", StudyView.For(new StudyModel(study)));
            app.MapPost($"/bench/{study.Name}", context => Run(context, study, findRPeaks));
        }
    }

    private static async Task Run(HttpContext context, Study study, RPeakFinder findRPeaks)
    {
        using var folder = new UploadFolder();
        try
        {
            IFormCollection form = await PostedForm.ReadAsync(context);
            StudyRequest request = await Receive(form, folder, findRPeaks);
            StudyResult result = study.Run(request);
            IEnumerable<string> notes = request.Notes.Select(folder.HideIn);

            Task answering = form["save"].ToString() switch
            {
                "html" => Answer.Page(context, StudyPage.Saved(study, result, notes)),
                "json" => Answer.JsonText(context, JsonSerializer.Serialize(result.Figures, Json.Indented)),
                _ => Answer.JsonText(context, StudyPage.Data(result, notes)),
            };
            await answering;
        }
        catch (Exception error) when (CanBeExplained(error))
        {
            await Answer.Text(context, folder.HideIn(error.Message), StatusCodes.Status400BadRequest);
        }
    }

    /// <summary>A study reads only what came with its request.</summary>
    private static async Task<StudyRequest> Receive(IFormCollection form, UploadFolder folder, RPeakFinder findRPeaks)
    {
        string? ReadField(string name) => PostedForm.Trimmed(form[name].ToString());

        List<string> paths = await folder.SaveAsync(form.Files);
        List<string> recordings = Recordings(paths, referencePath: folder.Locate(ReadField("reference") ?? ""));
        if (recordings.Count == 0)
        {
            throw new ExplainedException("No recording came. Open one.");
        }

        return new StudyRequest(recordings, ReadOptionsText.Parse(ReadField), ReadField, findRPeaks)
        {
            Locate = folder.Locate,
        };
    }

    /// <summary>Leaves out the reference, and the files that a WFDB header brings along by itself.</summary>
    private static List<string> Recordings(List<string> paths, string referencePath)
    {
        bool hasHeader = paths.Exists(path => path.EndsWith(".hea", StringComparison.Ordinal));
        bool ComesWithHeader(string path) => hasHeader && Path.GetExtension(path) is ".dat" or ".mat" or ".atr";

        return paths.FindAll(path => !ComesWithHeader(path) && path != referencePath);
    }

    private static bool CanBeExplained(Exception error) =>
        error is ExplainedException or UsageException or IOException or InvalidDataException;
}
