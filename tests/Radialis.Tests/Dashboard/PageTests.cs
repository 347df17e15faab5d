using Microsoft.Playwright;
using Radialis.Dashboard;
using Radialis.Validation.Replay;
using static Microsoft.Playwright.Assertions;

namespace Radialis.Tests.Dashboard;

/// <summary>The views of the store, in Chromium.</summary>
public sealed class PageTests : IDisposable
{
    private const string Markup = EscapingTests.Markup;
    private const string DrawnSbps = "document.querySelector('.chart').data.find(trace => trace.name === 'SBP').y";

    private const string HoverOverFirstNote = """
        () => {
          const box = document.querySelector(".chart");
          const curveNumber = box.data.findIndex((trace) => trace.name === "Note");
          Plotly.Fx.hover(box, [{ curveNumber, pointNumber: 0 }], "xy4");
        }
        """;

    private static readonly string[] Views = ["Day", "Trends", "Live", "Calibration", "Stand-ups", "Device", "Bench"];
    private static readonly string[] StorePaths = ["", "/trends", "/calibration", "/stand-ups"];

    private static readonly Screen[] Screens =
    [
        new(WidthPx: 1240, ColorScheme.Light, Paper: "rgb(255, 255, 255)"),
        new(WidthPx: 360, ColorScheme.Dark, Paper: "rgb(17, 22, 29)"),
    ];

    private readonly Scratch _scratch = new();

    private string Db => _scratch["s.db"];

    public void Dispose() => _scratch.Dispose();

    [ChromiumFact]
    public async Task The_day_zooms_to_single_beats_and_takes_notes_and_corrections_by_keyboard()
    {
        Days.Ordinary(Db, wearer: Markup);
        Days.Ordinary(Db, wearer: "Other");
        using var server = new DashboardServer(0, Db, Replayer.RPeaksS);
        await using Browser browser = await Browser.OpenAsync(new() { TimezoneId = "Asia/Tokyo" });
        IPage page = browser.Page;

        await page.GotoAsync($"{server.Url}/?date=2026-01-10");
        await browser.SeeAsync("Sat 10 Jan 00:00 to Sun 11 Jan 00:00, 1-minute means", "#shown");
        await page.GetByText("Gaps (2)").PressAsync("Enter");
        await Expect(page.Locator("details[open] tr").Last).ToHaveTextAsync("12:00Moving6");

        await ZoomToSingleBeats(browser);
        await AddNoteWithMarkup(page);
        await CorrectNightAndUndo(browser);
        Assert.Equal(0, await page.Locator("img").CountAsync());

        await FollowOtherWearerThroughCalendar(browser);
    }

    [ChromiumFact]
    public async Task Calibration_adds_refuses_and_removes_readings_and_scores_them_beside_holding()
    {
        using var server = new DashboardServer(0, Days.Ordinary(Db), Replayer.RPeaksS);
        await using Browser browser = await Browser.OpenAsync();
        await browser.Page.GotoAsync($"{server.Url}/calibration");
        await browser.SeeAsync("no usable cuff reading");

        await AddReading(browser, "80/130", at: "", answer: "cannot be right");
        await Expect(browser.Page.GetByLabel("SBP/DBP")).ToHaveValueAsync("80/130");
        await AddReading(browser, "138/91", at: "2026-01-10T10:00", answer: "Stored 138/91");
        await AddReading(browser, "150/95", at: "2026-01-10T12:03", answer: "the arm was moving");
        await AddReading(browser, "123/72", at: "2026-01-11T01:00", answer: "Stored 123/72");
        await browser.SeeAsync(
            "the estimate made beforehand missed by 3.0/2.0 mmHg on average. "
                + "Simply holding the last reading would have been off by 15.0/19.0"
        );

        await browser.ClickAsync("Remove the reading 123/72");
        await browser.SeeAsync("From the second usable reading on");

        await AddReading(browser, "212/91", at: "2026-01-11T02:00", answer: "Seek medical care");
        await browser.SeeAsync("Is 212/91 right?");
        await browser.ShootAsync("held-reading");
        await browser.ClickAsync("Confirm the reading 212/91");
        await browser.SeeAsync("212/91 is confirmed", where: "#message");
        await browser.SeeAsync("212/91", where: ".cards");
    }

    [ChromiumFact]
    public async Task Every_view_draws_the_demo_and_fits_a_phone_and_an_empty_store_says_what_to_do()
    {
        using var server = new DashboardServer(0, Db, Replayer.RPeaksS);
        await using Browser browser = await Browser.OpenAsync();
        IPage page = browser.Page;
        foreach (string path in StorePaths)
        {
            await page.GotoAsync(server.Url + path);
            await browser.SeeAsync("pull its log on the Device page");
        }

        Assert.False(File.Exists(Db));

        Command.Succeed("demo", "--hours", "5", "--no-serve", "--db", Db);
        foreach (Screen screen in Screens)
        {
            await page.SetViewportSizeAsync(screen.WidthPx, 800);
            await page.EmulateMediaAsync(new() { ColorScheme = screen.Scheme });
            await page.GotoAsync(server.Url);
            foreach (string view in Views)
            {
                await SeeViewDrawnAndFitting(browser, view, screen);
            }
        }

        await page.GotoAsync($"{server.Url}/stand-ups");
        await browser.SeeAsync("Guided, ");
        await browser.ClickAsync("The curve of", AriaRole.Link);
        await browser.SeeAsync("Detected, ");
        await browser.SeeAsync("Cannot tell whether pressure fell", ".warning");

        await SeeFallThatWasEnteredAfterwards(browser, server.Url);
    }

    private async Task SeeFallThatWasEnteredAfterwards(Browser browser, string url)
    {
        IPage page = browser.Page;
        await page.GotoAsync($"{url}/stand-ups");
        string[] command = (await page.Locator(".hint code").First.InnerTextAsync()).Split(' ');
        Command.Succeed([.. command[1..], "--lying", "131/82", "--at-1-min", "104/74", "--db", Db]);
        foreach (Screen screen in Screens)
        {
            await page.SetViewportSizeAsync(screen.WidthPx, 800);
            await page.EmulateMediaAsync(new() { ColorScheme = screen.Scheme });
            await page.ReloadAsync();
            await browser.SeeAsync("Pressure fell by 27/8 mmHg", ".warning");
            await browser.SeeAsync("20 below lying", ".chart");
            await browser.ShootAsync($"stand-up-fall-{screen.WidthPx}");
        }
    }

    private static async Task ZoomToSingleBeats(Browser browser)
    {
        string[] ranges = ["09:00 to", "11:15 to", "11:48 to", "11:57:11 to Sat 10 Jan 12:02:48, beat by beat"];
        foreach (string range in ranges)
        {
            await browser.Page.GetByText("Zoom in").PressAsync("Enter");
            await browser.SeeAsync(range, "#shown");
        }

        // The beats from 12:00 have no pressure, and the line stops before them.
        double?[] sbps = await browser.Page.EvaluateAsync<double?[]>(DrawnSbps);
        Assert.Equal(84, sbps.Count(sbp => sbp == 140));
        Assert.Equal(85, sbps.Count(sbp => sbp is null));
        await browser.SeeAsync("Moving", ".chart");
    }

    private static async Task AddNoteWithMarkup(IPage page)
    {
        await page.GetByLabel("Note", new() { Exact = true }).FillAsync(Markup);
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.GetByRole(AriaRole.Cell, new() { Name = Markup })).ToBeVisibleAsync();

        await page.EvaluateAsync(HoverOverFirstNote);
        await Expect(page.Locator(".hovertext")).ToContainTextAsync("<b>%{y}</b>");
    }

    private static async Task CorrectNightAndUndo(Browser browser)
    {
        await browser.Page.GetByLabel("Fell asleep").FillAsync("21:00");
        await browser.ClickAsync("Correct");
        await browser.SeeAsync("21:00 to 07:00, as the wearer gave it");

        await browser.ClickAsync("Undo");
        await browser.SeeAsync("23:00 to 07:00, as the device saw it");
    }

    private static async Task FollowOtherWearerThroughCalendar(Browser browser)
    {
        IPage page = browser.Page;
        await browser.ClickAsync("Other", AriaRole.Link);
        await Expect(page.Locator(".whose b")).ToHaveTextAsync("Other");

        await browser.ClickAsync("Trends", AriaRole.Link);
        await Expect(page.Locator(".months a")).ToHaveTextAsync(["10140/90-", "11145/95118/68"]);

        // The first wearer's note is not among this one's.
        await page.Locator(".months a").First.ClickAsync();
        await browser.SeeAsync("Sat 10 Jan 00:00", "#shown");
        await Expect(page.GetByText("Remove")).ToHaveCountAsync(0);
    }

    private static async Task AddReading(Browser browser, string reading, string at, string answer)
    {
        await browser.Page.GetByLabel("SBP/DBP").FillAsync(reading);
        await browser.Page.GetByLabel("When the cuff").FillAsync(at);
        await browser.ClickAsync("Add the reading");
        await browser.SeeAsync(answer, "#message");
    }

    private static async Task SeeViewDrawnAndFitting(Browser browser, string view, Screen screen)
    {
        IPage page = browser.Page;
        await browser.ClickAsync(view, AriaRole.Link);
        await Expect(page.Locator("h1")).ToHaveTextAsync(view);
        if (view is "Live" or "Device")
        {
            await browser.SeeAsync("The device is not connected");
        }
        else
        {
            await Expect(page.Locator(".js-plotly-plot")).ToHaveCountAsync(view == "Bench" ? 0 : 1);
        }

        await Expect(page.Locator("body")).ToHaveCSSAsync("background-color", screen.Paper);
        await browser.ShootAsync($"{view}-{screen.WidthPx}");

        // The view is in the pair so that a failure names it.
        int widthPx = await page.EvaluateAsync<int>("document.documentElement.scrollWidth");
        Assert.Equal((view, screen.WidthPx), (view, widthPx));
    }

    private sealed record Screen(int WidthPx, ColorScheme Scheme, string Paper);
}
