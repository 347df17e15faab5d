using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Radialis.Core;
using Radialis.Dashboard;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Calibration;
using Radialis.Tests.Rhythm;
using Radialis.Validation.Replay;
using static Microsoft.Playwright.Assertions;

namespace Radialis.Tests.Dashboard;

/// <summary>The report in Chromium, as the dashboard saves it and as the command writes it.</summary>
public sealed class PrintedReportTests : IDisposable
{
    private const string Markup = EscapingTests.Markup;

    private static readonly string[] Papers = ["A4", "Letter"];

    private readonly Scratch _scratch = new();

    private string Db => _scratch["s.db"];

    public void Dispose() => _scratch.Dispose();

    [ChromiumFact]
    public async Task The_report_of_any_range_prints_on_two_pages_with_text_as_text()
    {
        StoreCrowdedDays();
        using var server = new DashboardServer(0, Db, Replayer.RPeaksS);
        await using Browser browser = await Browser.OpenAsync();

        await browser.Page.GotoAsync($"{server.Url}/?date=2026-01-11");
        IDownload download = await browser.Page.RunAndWaitForDownloadAsync(() =>
            browser.ClickAsync("Save the report", AriaRole.Link)
        );
        await download.SaveAsAsync(_scratch["day.html"]);
        string[] wholeYear = ["--from", "2025-06-01", "--to", "2026-05-31"];
        Command.Succeed(["report", .. wholeYear, "--out", _scratch["year.html"], "--db", Db]);

        await AssertReadsAndPrints(browser, "day");
        await AssertReadsAndPrints(browser, "year");
        await browser.SeeAsync("The 3 longest", ".rhythm");
    }

    /// <summary>Five days with a long name, and more notes, stand-ups and readings than two pages hold.</summary>
    private void StoreCrowdedDays()
    {
        string longName = Markup + new string('W', 300);
        Days.Store(Db, "2026-01-10T08:00+01:00", 24 * 5, hour => 120 + ((int)hour % 24), wearer: longName);

        // These give the rhythm its longest paragraph: many episodes with no ECG, and days too early to be read.
        Heart paroxysms = new Hearts(seed: 1).Paroxysms((5, 15), (20, 30), (35, 45), (50, 55));
        Hearts.Store(Db, Hearts.Beats(paroxysms, 3600, BeatFlags.NoRPeak), longName, "2026-01-16T10:00+01:00");
        Hearts.StoreSparseDays(Db, days: 31, "2025-11-01T10:00+01:00", longName);

        using Database database = Database.Open(Db, create: false);
        var diary = new Diary(database, 1);
        DateTimeOffset first = DateTimeOffset.Parse("2026-01-10T09:00+01:00", null);
        for (int hour = 0; hour < 100; hour++)
        {
            DateTimeOffset time = first.AddHours(hour);
            long timeS = time.ToUnixTimeSeconds();
            diary.AddNote(timeS, Markup + new string('W', hour % 2 * 440));
            diary.AddStandTest(new TimeRange(timeS - 200, timeS + 400));
            new CuffReadings(database).Add(1, time, hour == 20 ? 230 : 120, 80);
        }

        // These bring the first sheet its third warning.
        new CuffReadingMatcher(database).Resolve(new Wearers(database).Get(1));
        new CuffReadings(database).Add(1, first.AddHours(30.1), 180, 110);
        new CuffReadings(database).Add(1, first.AddHours(30.2), 182, 112);
    }

    private async Task AssertReadsAndPrints(Browser browser, string name)
    {
        IPage page = browser.Page;
        await browser.OpenFileAsync(_scratch[$"{name}.html"]);
        await Expect(page.Locator(".js-plotly-plot")).ToHaveCountAsync(1);

        string text = await page.Locator("body").InnerTextAsync();
        await Expect(page.Locator(".warning p")).ToHaveCountAsync(3);
        const string Overflows =
            "[...document.querySelectorAll('.scroll')].some(box => box.scrollWidth > box.clientWidth)";
        Assert.False(await page.EvaluateAsync<bool>(Overflows));
        Assert.Equal(1, Regex.Count(text, "not a medical device"));
        Assert.Equal(1, Regex.Count(text, "understate the night's dip"));
        Assert.Contains("Simulated data", text, StringComparison.Ordinal);
        Assert.InRange(Regex.Count(text, Regex.Escape(Markup)), 3, 20);

        foreach (string paper in Papers)
        {
            string path = Repo.File($"artifacts/screenshots/report-{name}-{paper}.pdf");
            byte[] pdf = await page.PdfAsync(new() { Format = paper, Path = path });
            Assert.Equal(2, Regex.Count(Encoding.Latin1.GetString(pdf), @"/Type /Page\b"));
        }
    }
}
