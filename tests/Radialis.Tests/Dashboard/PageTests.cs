using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Radialis.Core;
using Radialis.Dashboard;
using Radialis.Store;
using Radialis.Validation.Replay;
using static Microsoft.Playwright.Assertions;

namespace Radialis.Tests.Dashboard;

/// <summary>The views of the store, and the report, in Chromium.</summary>
public sealed class PageTests : IDisposable
{
    private const string Markup = "=</script><img src=x onerror=\"throw 1\"> 'a' & <b>%{y}</b>";
    private static readonly string[] Views = ["Day", "Trends", "Live", "Calibration", "Stand-ups", "Device", "Bench"];

    private readonly Scratch _scratch = new();

    private string Db => _scratch["s.db"];

    public void Dispose() => _scratch.Dispose();

    [ChromiumFact]
    public async Task The_day_zooms_to_single_beats_and_takes_notes_and_corrections_by_keyboard()
    {
        using var server = new DashboardServer(0, Days.Ordinary(Days.Ordinary(Db, Markup), "Other"), Replayer.RPeaksS);
        await using Browser browser = await Browser.OpenAsync(new() { TimezoneId = "Asia/Tokyo" });
        IPage page = browser.Page;
        await page.GotoAsync($"{server.Url}/?date=2026-01-10");
        await browser.SeeAsync("Sat 10 Jan 00:00 to Sun 11 Jan 00:00, 1-minute means", "#shown");
        await page.GetByText("Gaps (2)").PressAsync("Enter");
        await Expect(page.Locator("details[open] tr").Last).ToHaveTextAsync("12:00Moving6");
        foreach (
            string shown in (string[])
                ["09:00 to", "11:15 to", "11:48 to", "11:57:11 to Sat 10 Jan 12:02:48, beat by beat"]
        )
        {
            await page.GetByText("Zoom in").PressAsync("Enter");
            await browser.SeeAsync(shown, "#shown");
        }

        // The beats from 12:00 have no pressure, and the line stops before them.
        double?[] sbp = await page.EvaluateAsync<double?[]>(
            "document.querySelector('.chart').data.find(trace => trace.name === 'SBP').y"
        );
        Assert.Equal((84, 85), (sbp.Count(value => value == 140), sbp.Count(value => value is null)));
        await browser.SeeAsync("Moving", ".chart");

        await page.GetByLabel("Note", new() { Exact = true }).FillAsync(Markup);
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.GetByRole(AriaRole.Cell, new() { Name = Markup })).ToBeVisibleAsync();
        await page.EvaluateAsync(
            "(box => Plotly.Fx.hover(box, [{ curveNumber: box.data.findIndex(trace => trace.name === 'Note'), pointNumber: 0 }], 'xy4'))(document.querySelector('.chart'))"
        );
        await Expect(page.Locator(".hovertext")).ToContainTextAsync("<b>%{y}</b>");
        await page.GetByLabel("Fell asleep").FillAsync("21:00");
        await browser.ClickAsync("Correct");
        await browser.SeeAsync("21:00 to 07:00, as the wearer gave it");
        await browser.ClickAsync("Undo");
        await browser.SeeAsync("23:00 to 07:00, as the device saw it");
        Assert.Equal(0, await page.Locator("img").CountAsync());

        await browser.ClickAsync("Other", AriaRole.Link);
        await Expect(page.Locator(".whose b")).ToHaveTextAsync("Other");
        await browser.ClickAsync("Trends", AriaRole.Link);
        await Expect(page.Locator(".months a")).ToHaveTextAsync(["10140/90-", "11145/95118/68"]);
        await page.Locator(".months a").First.ClickAsync();
        await browser.SeeAsync("Sat 10 Jan 00:00", "#shown");
        await Expect(page.GetByText("Remove")).ToHaveCountAsync(0);
    }

    [ChromiumFact]
    public async Task Calibration_adds_refuses_and_removes_readings_and_scores_them_beside_holding()
    {
        using var server = new DashboardServer(0, Days.Ordinary(Db), Replayer.RPeaksS);
        await using Browser browser = await Browser.OpenAsync();
        await browser.Page.GotoAsync($"{server.Url}/calibration");
        await browser.SeeAsync("no usable cuff reading");
        async Task Add(string reading, string at, string answer)
        {
            await browser.Page.GetByLabel("SBP/DBP").FillAsync(reading);
            await browser.Page.GetByLabel("When the cuff").FillAsync(at);
            await browser.ClickAsync("Add the reading");
            await browser.SeeAsync(answer, "#message");
        }

        await Add("80/130", "", "cannot be right");
        await Expect(browser.Page.GetByLabel("SBP/DBP")).ToHaveValueAsync("80/130");
        await Add("138/91", "2026-01-10T10:00", "Stored 138/91");
        await Add("150/95", "2026-01-10T12:03", "the arm was moving");
        await Add("123/72", "2026-01-11T01:00", "Stored 123/72");

        await browser.SeeAsync(
            "the device had been off by 3.0/2.0 mmHg on average. Simply holding the last reading would have been off by 15.0/19.0"
        );
        await browser.ClickAsync("Remove the reading 123/72");
        await browser.SeeAsync("From the second usable reading on");
    }

    [ChromiumFact]
    public async Task Every_view_draws_the_demo_and_fits_a_phone_and_an_empty_store_says_what_to_do()
    {
        using var server = new DashboardServer(0, Db, Replayer.RPeaksS);
        await using Browser browser = await Browser.OpenAsync();
        IPage page = browser.Page;
        foreach (string path in (string[])["", "/trends", "/calibration", "/stand-ups"])
        {
            await page.GotoAsync(server.Url + path);
            await browser.SeeAsync("pull its log on the Device page");
        }

        Assert.False(File.Exists(Db));
        Command.Succeed("demo", "--hours", "5", "--no-serve", "--db", Db);
        foreach (
            (int width, ColorScheme scheme, string paper) in new[]
            {
                (1240, ColorScheme.Light, "rgb(255, 255, 255)"),
                (360, ColorScheme.Dark, "rgb(17, 22, 29)"),
            }
        )
        {
            await page.SetViewportSizeAsync(width, 800);
            await page.EmulateMediaAsync(new() { ColorScheme = scheme });
            await page.GotoAsync(server.Url);
            foreach (string view in Views)
            {
                await browser.ClickAsync(view, AriaRole.Link);
                await Expect(page.Locator("h1")).ToHaveTextAsync(view);
                await (
                    view is "Live" or "Device"
                        ? browser.SeeAsync("The device is not connected")
                        : Expect(page.Locator(".js-plotly-plot")).ToHaveCountAsync(view == "Bench" ? 0 : 1)
                );
                await Expect(page.Locator("body")).ToHaveCSSAsync("background-color", paper);
                await browser.ShootAsync($"{view}-{width}");
                Assert.Equal(
                    (view, width),
                    (view, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"))
                );
            }
        }

        await page.GotoAsync($"{server.Url}/stand-ups");
        await browser.SeeAsync("Guided, ");
        await browser.ClickAsync("The curve of", AriaRole.Link);
        await browser.SeeAsync("Detected, ");
    }

    [ChromiumFact]
    public async Task The_report_of_any_range_prints_on_two_pages_with_text_as_text()
    {
        Days.Store(
            Db,
            "2026-01-10T08:00+01:00",
            24 * 5,
            hour => 120 + ((int)hour % 24),
            wearer: Markup + new string('W', 300)
        );
        using (Database database = Database.Open(Db, create: false))
        {
            for (int i = 0; i < 100; i++)
            {
                DateTimeOffset time = DateTimeOffset.Parse("2026-01-10T09:00+01:00", null).AddHours(i);
                new Diary(database, 1).AddNote(time.ToUnixTimeSeconds(), Markup + new string('W', i % 2 * 440));
                new Diary(database, 1).AddStandTest(
                    new TimeRange(time.ToUnixTimeSeconds() - 200, time.ToUnixTimeSeconds() + 400)
                );
                new CuffReadings(database).Add(1, time, 120, 80);
            }
        }

        using var server = new DashboardServer(0, Db, Replayer.RPeaksS);
        await using Browser browser = await Browser.OpenAsync();
        IPage page = browser.Page;
        await page.GotoAsync($"{server.Url}/?date=2026-01-11");
        await (
            await page.RunAndWaitForDownloadAsync(() => browser.ClickAsync("Save the report", AriaRole.Link))
        ).SaveAsAsync(_scratch["day.html"]);
        Command.Succeed(
            "report",
            "--from",
            "2026-01-01",
            "--to",
            "2026-12-31",
            "--out",
            _scratch["year.html"],
            "--db",
            Db
        );
        foreach (string name in (string[])["day", "year"])
        {
            await page.GotoAsync(new Uri(_scratch[$"{name}.html"]).AbsoluteUri);
            await Expect(page.Locator(".js-plotly-plot")).ToHaveCountAsync(1);
            string text = await page.Locator("body").InnerTextAsync();

            Assert.All(["not a medical device", "understate the night's dip"], words =>
                Assert.Equal(1, Regex.Count(text, words))
            );
            Assert.Contains("Simulated data", text, StringComparison.Ordinal);
            Assert.InRange(Regex.Count(text, Regex.Escape(Markup)), 3, 20);
            foreach (string paper in (string[])["A4", "Letter"])
            {
                byte[] pdf = await page.PdfAsync(
                    new() { Format = paper, Path = Repo.File($"artifacts/screenshots/report-{name}-{paper}.pdf") }
                );
                Assert.Equal(2, Regex.Count(Encoding.Latin1.GetString(pdf), @"/Type /Page\b"));
            }
        }
    }
}
