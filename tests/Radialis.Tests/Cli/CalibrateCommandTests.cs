using System.Text.Json;
using Microsoft.Playwright;

namespace Radialis.Tests.Cli;

public sealed class CalibrateCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string[] Store => ["--db", _scratch["s.db"]];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_reading_typed_now_reaches_the_device_and_following_shows_the_alert_it_leads_to()
    {
        using var simulate = new RadialisProcess(null, "simulate", "--listen", "127.0.0.1:0", "--worn-hours", "0.02");
        string[] device = ["--device", simulate.ReadLine().Split(' ')[^1]];
        Assert.Contains(
            "A cuff reading would help",
            Command.Succeed(["sync", .. device, .. Store]).Error,
            StringComparison.Ordinal
        );

        Assert.EndsWith(
            "The device has the new calibration.",
            Command.Succeed(["calibrate", "171/99", .. device, .. Store]).Out.Trim(),
            StringComparison.Ordinal
        );

        Command.Succeed(["alerts", "--sbp-above", "150", "--minutes", "1", .. Store]);
        using var follow = new RadialisProcess(null, ["sync", "--follow", "--csv", .. device, .. Store]);
        string header = follow.ReadLine();
        Assert.Contains(Enumerable.Range(0, 20).Select(_ => Command.Rows($"{header}\n{follow.ReadLine()}")[0]), row =>
            row["sbp"] != "" && Math.Abs(Command.Number(row["sbp"]) - 171) < 10
        );
        Assert.Contains("SBP stayed over 150", follow.ReadErrorUntil("Alert at"), StringComparison.Ordinal);
        Assert.Contains("1 alerts", Command.Succeed(["alerts", .. Store]).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Readings_are_added_in_the_past_listed_removed_and_refused_with_the_device_away()
    {
        Command.Succeed(["demo", "--hours", "0.5", "--no-serve", .. Store]);
        string then = Command.Rows(Command.Succeed(["export", .. Store]).Out)[1500]["time"];
        string[] Calibrate(params string[] args) => ["calibrate", .. args, "--offline", .. Store];

        Assert.Contains(
            "as reading 2. The device will catch up",
            Command.Succeed(Calibrate("126,5/79", "--at", then)).Out,
            StringComparison.Ordinal
        );
        Command.Succeed(Calibrate("124/80"));
        Command.Run(Calibrate("130/80", "--at", then)).AssertFails(1, "already has a reading");
        Command.Run(Calibrate("130/80", "--at", "2021-01-01 10:00")).AssertFails(1, "logged no beats");
        Command.Run(Calibrate("80/130")).AssertFails(1, "SBP must be at least 5 mmHg above DBP");
        Command.Run(Calibrate("130/80", "--at", "2999-01-01 10:00")).AssertFails(1, "in the future");
        Command.Run(Calibrate("NaN/80")).AssertFails(2, "such as 122/78");
        Command.Run(Calibrate("--remove", "99")).AssertFails(1, "no reading 99");
        Command.Run(Calibrate("--model", "magic")).AssertFails(2, "moens_korteweg");
        Command.Run(Calibrate()).AssertFails(2, "Give one of");
        Command.Succeed(Calibrate("--remove", "1", "--model", "inverse-square"));

        JsonElement listed = JsonDocument.Parse(Command.Succeed(Calibrate("--list", "--json")).Out).RootElement;
        Assert.Equal("inverse_square", listed.GetProperty("model").GetString());
        Assert.Equal(
            ["not used", "used", "waiting for a sync"],
            listed
                .GetProperty("readings")
                .EnumerateArray()
                .Select(one => one.GetProperty("state").GetString()!.Split(':')[0])
        );
        Assert.Contains("126.5/79", Command.Succeed(Calibrate("--list")).Out, StringComparison.Ordinal);
        Command.Run(["validate", .. Store]).AssertFails(1, "two usable cuff readings");
    }

    [ChromiumFact]
    public async Task A_wearers_own_readings_are_scored_and_plotted_with_their_name_as_text()
    {
        const string Name = "</script><img src=x onerror=\"document.title='broken'\">";
        Command.Succeed(["demo", "--hours", "10.1", "--no-serve", .. Store]);
        using (var database = Radialis.Store.Database.Open(_scratch["s.db"], create: false))
        {
            database.Execute("UPDATE wearers SET name = $1", Name);
        }

        string table = Command.Succeed(["validate", "--out", _scratch["page.html"], .. Store]).Out;
        await using Browser browser = await Browser.OpenAsync();
        await browser.Page.GotoAsync(new Uri(_scratch["page.html"]).AbsoluteUri);

        Assert.Matches(
            @"\(simulated\): each from those before\n.*\nhold the cuff +SBP +3 +2 (?s).*\nradialis +SBP +3 +2 ",
            table
        );
        await Assertions.Expect(browser.Page.Locator(".js-plotly-plot")).ToHaveCountAsync(5);
        Assert.Equal(
            ("Radialis accuracy", 0),
            (await browser.Page.TitleAsync(), await browser.Page.Locator("img").CountAsync())
        );
    }
}
