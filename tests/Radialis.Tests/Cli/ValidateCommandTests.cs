using System.Text.Json;
using Microsoft.Playwright;
using Radialis.Store;

namespace Radialis.Tests.Cli;

public sealed class ValidateCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Db => _scratch["s.db"];

    public void Dispose() => _scratch.Dispose();

    [RecordingsFact]
    public void Validate_prints_a_table_or_JSON()
    {
        string table = Command.Succeed("validate", Repo.Data("nstdb")).Out;
        string json = Command.Succeed("validate", Repo.Data("nstdb"), "--json").Out;

        Assert.Matches(@"118e06 +1916 ", table);
        JsonElement set = JsonDocument.Parse(json).RootElement.GetProperty("sets")[0];
        JsonElement overall = set.GetProperty("r_peaks").GetProperty("overall");
        Assert.InRange(overall.GetProperty("sensitivity_percent").GetDouble(), 85, 100);
    }

    [Fact]
    public void An_unknown_monitor_repair_is_answered_with_the_choices()
    {
        Command run = Command.Run("validate", _scratch.Folder, "--monitor-repair", "some");

        Assert.Equal(2, run.Exit);
        Assert.Contains("takes full, constant or none, not 'some'", run.Error, StringComparison.Ordinal);
    }

    [ChromiumFact]
    public async Task A_wearers_own_readings_are_scored_and_plotted_with_their_name_as_text()
    {
        const string Name = "</script><img src=x onerror=\"document.title='broken'\">";
        Command.Succeed("demo", "--hours", "10.1", "--no-serve", "--db", Db);
        using (Database database = Database.Open(Db, create: false))
        {
            database.Execute("UPDATE wearers SET name = @name", ("@name", Name));
        }

        string table = Command.Succeed("validate", "--out", _scratch["page.html"], "--db", Db).Out;
        await using Browser browser = await Browser.OpenAsync();
        await browser.Page.GotoAsync(new Uri(_scratch["page.html"]).AbsoluteUri);

        Assert.Matches(
            @"\(simulated\): each from those before\n.*\nhold the cuff +SBP +3 +2 (?s).*\nradialis +SBP +3 +2 ",
            table
        );
        await Assertions.Expect(browser.Page.Locator(".js-plotly-plot")).ToHaveCountAsync(5);
        Assert.Equal("Radialis accuracy", await browser.Page.TitleAsync());
        Assert.Equal(0, await browser.Page.Locator("img").CountAsync());
    }
}
