using System.Text.Json;
using Microsoft.Playwright;
using Radialis.Analysis.Rhythm;
using Radialis.Dashboard;
using Radialis.Protocol;
using Radialis.Validation.Replay;
using static Microsoft.Playwright.Assertions;

namespace Radialis.Tests.Rhythm;

/// <summary>The rhythm in the report, the exports and the Day view.</summary>
public sealed class StoredRhythmTests : IDisposable
{
    private const string Stars =
        "document.querySelector('.chart').data.find(trace => trace.name === 'Episode').x.length";

    private readonly Scratch _scratch = new();
    private readonly Hearts _hearts = new(seed: 2);

    private string Db => _scratch["s.db"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_report_gives_share_and_episodes_and_leaves_them_out_of_RMSSD()
    {
        Hearts.Store(Db, Hearts.Beats(_hearts.Paroxysms((20, 40), (70, 74)), 2 * 3600));

        JsonElement figures = Figures();
        string means = Command.Succeed("export", "--format", "csv", "--every", "20", "--db", Db).Out;

        JsonElement rhythm = figures.GetProperty("rhythm");
        Assert.Equal("irregular", rhythm.GetProperty("verdict").GetString());
        Assert.Equal(20, rhythm.GetProperty("irregular_percent").GetDouble(), tolerance: 1);
        Assert.Equal(["08:20:00-08:40:00", "09:10:00-09:14:00"], Episodes(rhythm));
        Assert.InRange(figures.GetProperty("whole").GetProperty("rmssd_ms").GetDouble(), 10, 40);
        Assert.Equal([true, false, true, false, true, true], Command.Rows(means).Select(row => row["rmssd_ms"] != ""));
        AssertPageSays("irregular for 20 % of the", "with 2 episodes", "not a diagnosis", "Pressure is less sure");
    }

    [Fact]
    public void A_regular_day_is_cleared_only_for_the_time_that_was_read()
    {
        List<RhythmBeat> beats = Hearts.Beats(_hearts.Paroxysms((5, 5.5), (30, 60)), 3600);
        Hearts.Store(Db, beats.ConvertAll(beat => beat.TimeS < 1800 ? beat : AsNoise(beat)));

        JsonElement rhythm = Figures().GetProperty("rhythm");

        Assert.Equal("regular", rhythm.GetProperty("verdict").GetString());
        Assert.Equal(30, rhythm.GetProperty("unreadable_minutes").GetDouble());
        AssertPageSays("No lasting irregular rhythm was found in the 30 minutes", "1 half minute looked uneven");
    }

    [Fact]
    public void A_rhythm_that_is_often_irregular_but_never_for_long_is_not_cleared()
    {
        Hearts.Store(Db, Hearts.Beats(_hearts.Paroxysms((1, 2), (4, 5), (7, 8)), 600));

        AssertPageSays("irregular for 30 % of the 10 minutes", "never clearly for 2 minutes", "show it to a doctor");
    }

    [Fact]
    public void A_day_of_noise_is_not_cleared()
    {
        Hearts.Store(Db, Hearts.Beats(_hearts.Sinus(), 3600).ConvertAll(AsNoise));

        Assert.Equal("unreadable", Figures().GetProperty("rhythm").GetProperty("verdict").GetString());
        AssertPageSays("Too little of the rhythm could be read");
    }

    [Fact]
    public void Another_wearer_does_not_count_and_a_second_device_does_not_count_twice()
    {
        List<RhythmBeat> beats = Hearts.Beats(_hearts.Sinus(), 3600);
        Hearts.Store(Db, beats.ConvertAll(beat => beat.TimeS < 1800 ? beat : AsNoise(beat)));
        Hearts.Store(Db, beats);
        Hearts.Store(Db, Hearts.Beats(_hearts.Fibrillation(), 3600), wearer: "Other");

        JsonElement rhythm = Figures("--wearer", "Sample").GetProperty("rhythm");

        Assert.Equal(60, rhythm.GetProperty("readable_minutes").GetDouble());
        Assert.Empty(Episodes(rhythm));
    }

    [Fact]
    public void An_episode_across_midnight_is_on_both_days()
    {
        Hearts.Store(Db, Hearts.Beats(_hearts.Paroxysms((29, 31.5)), 3600), start: "2026-01-10T23:30+01:00");
        string[] EpisodesOn(string date) => Episodes(Figures("--from", date, "--to", date).GetProperty("rhythm"));

        Assert.Equal(["23:59:00-00:00:00"], EpisodesOn("2026-01-10"));
        Assert.Equal(["00:00:00-00:01:30"], EpisodesOn("2026-01-11"));
    }

    [Theory]
    [InlineData(30, "with 1 episode")]
    [InlineData(33, "only the last 31 days of wear, from 3 Jun 2026")]
    public void A_long_report_covers_a_month_of_wear_and_says_if_that_is_not_all(int laterDays, string phrase)
    {
        Hearts.Store(Db, Hearts.Beats(_hearts.Fibrillation(), 600));
        Hearts.StoreSparseDays(Db, laterDays, "2026-06-01T12:00+02:00");

        AssertPageSays(phrase);
    }

    [ChromiumFact]
    public async Task The_Day_view_has_the_figure_the_list_and_marks_that_stay_when_zoomed()
    {
        List<RhythmBeat> beats = Hearts.Beats(_hearts.Paroxysms((20, 23), (100, 100.5), (170, 215)), 6 * 3600);
        Hearts.Store(Db, beats.ConvertAll(beat => beat.TimeS is > 15_000 and < 17_000 ? AsNoise(beat) : beat));
        using var server = new DashboardServer(0, Db, Replayer.RPeaksS);
        await using Browser browser = await Browser.OpenAsync();
        IPage page = browser.Page;

        await page.GotoAsync(server.Url);
        await browser.SeeAsync("2 episodes", ".cards");
        await browser.SeeAsync("Irregular rhythm", ".chart");
        await page.GetByText("Episodes of irregular rhythm (2)").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Cell, new() { Name = "10 Jan 10:50" })).ToBeVisibleAsync();
        Assert.Equal(2, await page.EvaluateAsync<int>(Stars));
        await browser.ShootAsync("rhythm-desktop-light");

        await page.SetViewportSizeAsync(390, 800);
        await page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await page.ReloadAsync();
        await browser.ClickAsync("Zoom in");
        await browser.SeeAsync("10:15 to", "#shown");
        Assert.Equal(1, await page.EvaluateAsync<int>(Stars));
        await browser.ShootAsync("rhythm-phone-dark");

        long at11S = DateTimeOffset.Parse("2026-01-10T11:00+01:00", null).ToUnixTimeSeconds();
        IAPIResponse tenSeconds = await page.APIRequest.GetAsync(
            $"{server.Url}/api/day?from={at11S}&until={at11S + 10}"
        );
        Assert.Contains("Irregular rhythm", await tenSeconds.TextAsync(), StringComparison.Ordinal);
    }

    private static RhythmBeat AsNoise(RhythmBeat beat) => new(beat.TimeS, 0, Quality: 30, BeatFlags.EcgNoise);

    private static string[] Episodes(JsonElement rhythm)
    {
        static string Clock(JsonElement episode, string end) => $"{episode.GetProperty(end)}"[11..19];

        IEnumerable<JsonElement> episodes = rhythm.GetProperty("episodes").EnumerateArray();
        return [.. episodes.Select(episode => $"{Clock(episode, "from")}-{Clock(episode, "until")}")];
    }

    private JsonElement Figures(params string[] options)
    {
        string json = Command.Succeed(["report", "--json", "--db", Db, .. options]).Out;
        return JsonDocument.Parse(json).RootElement.GetProperty("figures");
    }

    private void AssertPageSays(params string[] phrases)
    {
        Command.Succeed("report", "--from", "2026-01-01", "--out", _scratch["report.html"], "--db", Db);
        string page = File.ReadAllText(_scratch["report.html"]);
        Assert.All(phrases, phrase => Assert.True(page.Contains(phrase, StringComparison.Ordinal), phrase));
    }
}
