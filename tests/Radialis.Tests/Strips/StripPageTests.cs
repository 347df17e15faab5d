using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Radialis.Dashboard;
using Radialis.Reporting.Strips;
using Radialis.Simulator;
using Radialis.Store.Strips;
using Radialis.Tests.Dashboard;
using Radialis.Validation.Replay;
using static Microsoft.Playwright.Assertions;

namespace Radialis.Tests.Strips;

/// <summary>From a body to the millimetres of a page.</summary>
public class StripPageTests
{
    private const string OpenStrip = "details[open] .strip";
    private const double MmPerPx = 25.4 / 96;

    // Where the browser puts each point of the trace, in CSS pixels from the paper's corner.
    private const string DrawnPoints = """
        (trace) => {
          const paper = trace.ownerSVGElement.getBoundingClientRect();
          return trace.getAttribute("d").split("M").slice(1).flatMap((line) => {
            const numbers = line.split(/[ l]/).map(Number);
            let [x, y] = [0, 0];
            return numbers.filter((_, i) => i % 2 === 0).map((step, i) => {
              [x, y] = [x + step, y + numbers[2 * i + 1]];
              const drawn = new DOMPoint(x, y).matrixTransform(trace.getScreenCTM());
              return [drawn.x - paper.x, drawn.y - paper.y];
            });
          });
        }
        """;

    private static readonly IBody Heart = Bodies.Metronome(0.8);

    [Fact]
    public void Wander_and_hum_go_and_the_beats_keep_their_size()
    {
        static double Wave(double hz, double microvolts, double timeS) => microvolts * Math.Sin(Math.Tau * hz * timeS);
        IBody troubled = Heart.WithEcg(
            (t, ecg) => ecg + 9000 + Wave(0.15, 1500, t) + Wave(50, 300, t) + Wave(60, 300, t)
        );
        EcgStrip clean = StripOf(Heart);
        double mean = clean.Millivolts.Mean();

        double[] drawn = new StripTrace(StripOf(troubled)).Millivolts.Values;

        // Away from the ends, the error is under half a small square.
        Assert.All(Enumerable.Range(400, 5200), i => Assert.Equal(clean.Millivolts.Values[i] - mean, drawn[i], 0.05));
    }

    [Theory]
    [InlineData(1, 0, 10, true)]
    [InlineData(-1, 0, 10, true)]
    [InlineData(3, 0, 5, true)]
    [InlineData(6, 0, 2.5, true)]
    [InlineData(1, 15_000, 10, false)]
    public void The_gain_falls_for_a_tall_ecg_and_not_for_an_artefact(double size, double jolt, double gain, bool fits)
    {
        var trace = new StripTrace(
            StripOf(Heart.WithEcg((t, ecg) => (size * ecg) + (t is > 25 and < 25.1 ? jolt : 0)))
        );

        StripScale scale = new StripPaper(trace).Scale;

        Assert.Equal(gain, scale.MmPerMillivolt);
        Assert.Equal(fits, trace.Millivolts.Values.All(scale.Fits));
    }

    [Fact]
    public void The_demos_report_has_a_whole_strip_that_is_labelled_simulated()
    {
        using var scratch = new Scratch();
        Command.Succeed("demo", "--hours", "4.7", "--no-serve", "--db", scratch["d.db"]);

        Command.Succeed("report", "--out", scratch["r.html"], "--db", scratch["d.db"]);

        Assert.DoesNotContain(SampleState.Missing, Assert.Single(Pressing.StripsIn(scratch["d.db"])).States);
        Assert.Matches("(?s)ECG strip 1 of 1.{0,400}Simulated data", File.ReadAllText(scratch["r.html"]));
    }

    [ChromiumFact]
    public async Task The_day_draws_a_strip_at_25_mm_a_second_and_10_mm_a_millivolt_on_a_phone_too()
    {
        using var rig = new Pressing(Heart, new HardwareOptions { ChipClockError = 0.02 });
        rig.PressAt(60);
        double[] millivolts = Assert.Single(rig.SyncAt(120)).Millivolts.Values;
        using var server = new DashboardServer(0, rig.Db, Replayer.RPeaksS);
        await using Browser browser = await Browser.OpenAsync();
        IPage page = browser.Page;

        foreach (int widthPx in new[] { 360, 1240 })
        {
            await page.SetViewportSizeAsync(widthPx, 800);
            await page.GotoAsync(server.Url);
            await AssertIsTrueToScale(page.Locator(OpenStrip), heightMv: millivolts.Max() - millivolts.Min());
            Assert.Equal(widthPx, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        }

        await browser.SeeAsync("Tue 1 Jan 2030, 00:01:00 25 mm/s, 10 mm/mV. Simulated data", "#ecg-strips");
        await browser.SeeAsync("one lead, and not a diagnosis", "#ecg-strips");
        IDownload download = await page.RunAndWaitForDownloadAsync(() =>
            browser.ClickAsync("Save the samples", AriaRole.Link)
        );
        await download.SaveAsAsync(rig["strip.csv"]);
        Command.Succeed("replay", rig["strip.csv"], "--out", rig["beats.csv"]);
        string[] intervalsMs = [.. Command.Rows(File.ReadAllText(rig["beats.csv"])).Select(beat => beat["rr_ms"])];
        Assert.InRange(intervalsMs.Length, 35, 38);
        Assert.All(intervalsMs[1..], intervalMs => Assert.Equal(800, Command.Number(intervalMs), 2.0));

        foreach (string query in new[] { "", "?press=soon", "?press=1000" })
        {
            IAPIResponse refusal = await page.APIRequest.GetAsync($"{server.Url}/ecg-strip{query}");
            Assert.Equal(400, refusal.Status);
        }
    }

    [ChromiumFact]
    public async Task Gaps_a_loose_electrode_and_presses_show_and_the_report_prints_the_latest_six()
    {
        IBody body = Heart.WithEcg((timeS, ecg) => timeS is (> 10 and < 55) or (> 408 and < 411) ? double.NaN : ecg);
        using var rig = new Pressing(body);
        rig.PressAt(20);
        rig.Device.RunUntil(60);
        rig.Device.FrontEnd.Unplugged = true;
        rig.PressAt(62);
        rig.Device.RunUntil(72);
        rig.Device.FrontEnd.Unplugged = false;
        rig.PressAt(110, 150, 200, 250, 300, 350, 400, 401.5);
        rig.Device.RunUntil(403);
        rig.Device.Clock.Spend(2_000_000);
        rig.SyncAt(417, wearer: EscapingTests.Markup);
        using var server = new DashboardServer(0, rig.Db, Replayer.RPeaksS);
        await using Browser browser = await Browser.OpenAsync(
            new()
            {
                ViewportSize = new() { Width = 1240, Height = 800 },
            }
        );
        IPage page = browser.Page;

        await page.GotoAsync(server.Url);
        await Expect(page.Locator("#ecg-strips details")).ToHaveCountAsync(8);
        await browser.SeeAsync("00:00:20: an electrode was off", "#ecg-strips");
        await browser.SeeAsync("no strip for the button's press at 00:01:02. ", "#ecg-strips");
        await browser.SeeAsync("An electrode was off for 3.0 s", OpenStrip);
        await browser.SeeAsync("the next sync brings the end", OpenStrip);
        await Expect(page.Locator($"{OpenStrip} .press")).ToHaveCountAsync(2);
        await AssertNothingIsDrawnInBlanks(page.Locator(OpenStrip));
        await browser.ShootAsync("strips-1240");
        await page.SetViewportSizeAsync(360, 800);
        await page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await page.ReloadAsync();
        await browser.ShootAsync("strips-360");

        Command.Succeed("report", "--out", rig["report.html"], "--db", rig.Db);
        await browser.OpenFileAsync(rig["report.html"]);
        await browser.SeeAsync("prints 6 of the 8 strips", "body");
        await browser.SeeAsync("strip 1 of 6: the button was pressed on Tue 1 Jan 2030, 00:02:30", "body");
        Assert.Equal(0, await page.Locator("img").CountAsync());
        foreach (string paper in new[] { "A4", "Letter" })
        {
            string path = Repo.File($"artifacts/screenshots/report-strips-{paper}.pdf");
            byte[] pdf = await page.PdfAsync(new() { Format = paper, Path = path });
            Assert.Equal(2 + 6, Regex.Count(Encoding.Latin1.GetString(pdf), @"/Type /Page\b"));
        }
    }

    private static EcgStrip StripOf(IBody body)
    {
        using var rig = new Pressing(body);
        rig.PressAt(20);
        return Assert.Single(rig.SyncAt(45));
    }

    private static async Task<(double XMm, double YMm)[]> PointsOf(ILocator strip)
    {
        double[][] points = await strip.Locator(".trace").EvaluateAsync<double[][]>(DrawnPoints);
        return [.. points.Select(point => (point[0] * MmPerPx, point[1] * MmPerPx))];
    }

    private static async Task AssertIsTrueToScale(ILocator strip, double heightMv)
    {
        (double XMm, double YMm)[] points = await PointsOf(strip);
        (double XMm, double YMm)[] row = [.. points.Where(point => (int)(point.YMm / StripScale.RowMm) == 2)];
        double topMm = row.Min(point => point.YMm);
        double[] upstrokesMm =
        [
            .. row.Zip(row.Skip(1))
                .Where(pair => pair.First.YMm > topMm + 4 && pair.Second.YMm <= topMm + 4)
                .Select(pair => pair.Second.XMm),
        ];

        // A beat every 0.8 s is one every 20 mm.
        Assert.InRange(upstrokesMm.Length, 7, 8);
        Assert.Equal(20, (upstrokesMm[^1] - upstrokesMm[0]) / (upstrokesMm.Length - 1), 0.05);
        Assert.Equal(10 * heightMv, row.Max(point => point.YMm) - topMm, 0.4);

        const string HeightPx = "(path) => path.getBBox().height * path.getScreenCTM().d";
        double pulsesMm = MmPerPx * await strip.Locator(".calibration").EvaluateAsync<double>(HeightPx);
        Assert.Equal((4 * StripScale.RowMm) + 10, pulsesMm, 0.05);
    }

    private static async Task AssertNothingIsDrawnInBlanks(ILocator strip)
    {
        // Places along the middle of each blank at which the trace has a line, at any height.
        const string Crossings = """
            (figure) => [...figure.querySelectorAll(".missing, .off")].map((blank) => {
              const { e: left, f: top } = blank.transform.baseVal[0].matrix;
              const x = left + blank.querySelector("rect").width.baseVal.value / 2;
              const heights = Array.from({ length: 350 }, (_, step) => top + 10 * step);
              return heights.some((y) => figure.querySelector(".trace").isPointInStroke(new DOMPoint(x, y)));
            })
            """;
        bool[] crossings = await strip.EvaluateAsync<bool[]>(Crossings);
        Assert.InRange(crossings.Length, 3, 6);
        Assert.DoesNotContain(true, crossings);
    }
}
