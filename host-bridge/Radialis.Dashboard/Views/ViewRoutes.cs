using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Radialis.Core;
using Radialis.Reporting.Pages;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Dashboard.Views;

/// <summary>The addresses of the views of the store, and of the changes they make.</summary>
internal static class ViewRoutes
{
    private static readonly string NothingStored = Layout.Notice(
        "Nothing is stored yet",
        "Wear the device for a few minutes, and then pull its log on the <a href=\"/device\">Device</a> page. With no device, <code>radialis demo</code> shows a simulated day."
    );

    public static void Map(WebApplication app, string storePath)
    {
        void View(string path, Func<ViewRequest, string> body) =>
            app.MapGet(path, context =>
                With(context, storePath, visit =>
                    Answer.Page(context, Layout.Page(path, visit is null ? NothingStored : body(visit), visit))
                )
            );
        RequestDelegate Stored(Func<HttpContext, ViewRequest, Task> answer) =>
            context =>
                With(context, storePath, visit =>
                    answer(
                        context,
                        visit ?? throw new ExplainedException("Nothing is stored yet. Pull the device's log first.")
                    )
                );
        void Change(string path, Func<ViewRequest, string> change) =>
            app.MapPost(path, Stored((context, visit) => Answer.Text(context, change(visit))));

        View("/", DayView.Body);
        View("/trends", TrendsView.Body);
        View("/calibration", CalibrationView.Body);
        View("/stand-ups", StandUpView.Body);
        app.MapGet("/api/day", Stored((context, visit) => Answer.Data(context, DayView.Zoomed(visit))));
        app.MapGet(
            "/report",
            Stored(
                (context, visit) =>
                {
                    ZonedRange stretch = (visit["from"] ?? visit["to"]) is null
                        ? visit.Day
                        : ZonedRange.Parse(visit["from"], visit["to"], visit.History);
                    string page = new Report(visit.Database, visit.History, stretch).Page();
                    context.Response.Headers.ContentDisposition =
                        $"attachment; filename=radialis-{stretch.Format(stretch.Range.FromS, "uuuu-MM-dd")}.html";
                    return Answer.Page(context, page);
                }
            )
        );
        Change("/notes", DayView.AddNote);
        Change("/notes/remove", visit =>
            visit.Diary.RemoveNote((long)(visit.Number("id", 0, 1e15) ?? 0))
                ? "The note is removed."
                : "That note had already gone."
        );
        Change("/night", visit =>
            NightText.Correct(
                visit.History,
                visit["morning"] ?? "",
                visit["undo"] is null ? $"{visit["asleep"]}-{visit["awake"]}" : null
            )
        );
        Change("/calibration", CalibrationView.Add);
        Change("/calibration/remove", CalibrationView.Remove);
    }

    /// <summary>Makes each view once and drops it, so that its code is compiled by the time a browser asks.</summary>
    public static void WarmUp(string storePath)
    {
        try
        {
            using Database database = Database.Open(storePath, create: false);
            if (ViewRequest.To(database, _ => null) is { } visit)
            {
                Array.ForEach<Func<ViewRequest, string>>(
                    [DayView.Body, TrendsView.Body, CalibrationView.Body, StandUpView.Body],
                    view => view(visit)
                );
            }
        }
        catch (Exception error) when (error is ExplainedException or System.Data.Common.DbException)
        {
            // The first request will say so.
        }
    }

    private static async Task With(HttpContext context, string storePath, Func<ViewRequest?, Task> answer)
    {
        IFormCollection form = context.Request.HasFormContentType
            ? await context.Request.ReadFormAsync(context.RequestAborted)
            : FormCollection.Empty;
        using Database? database = File.Exists(storePath) ? Database.Open(storePath, create: false) : null;
        await answer(
            ViewRequest.To(database, name =>
                form[name].FirstOrDefault() ?? context.Request.Query[name].FirstOrDefault()
            )
        );
    }
}
