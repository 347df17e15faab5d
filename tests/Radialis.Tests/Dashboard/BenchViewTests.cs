using System.Text;
using System.Text.Json;
using Microsoft.Playwright;
using Radialis.Dashboard;
using Radialis.Tests.Analysis;
using Radialis.Tests.Reporting.Studies;
using Radialis.Validation.Replay;
using Radialis.Validation.Scoring;
using static Microsoft.Playwright.Assertions;

namespace Radialis.Tests.Dashboard;

public sealed class BenchViewTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly DashboardServer _server = new(0, "none.db", Replayer.RPeaksS);

    public void Dispose()
    {
        _server.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task A_request_cannot_name_a_file_of_this_computer()
    {
        string localFile = _scratch.Write("line.csv", StudyCommands.Csv("abp", SyntheticSignals.Waves()));
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        using var form = new MultipartFormDataContent
        {
            { new StringContent(File.ReadAllText(localFile)), "files", "a.csv" },
            { new StringContent(localFile), "reference" },
        };

        using HttpResponseMessage answer = await client.PostAsync($"{_server.Url}/bench/pulse", form);

        string reason = await answer.Content.ReadAsStringAsync();
        Assert.StartsWith("line.csv does not exist", reason, StringComparison.Ordinal);
    }

    [ChromiumFact]
    public async Task Each_view_opens_a_file_follows_its_settings_and_saves()
    {
        await using Browser browser = await Browser.OpenAsync();
        IPage page = browser.Page;
        ILocator lead = page.Locator(".lead");

        await OpenStudy(page, "Pulse shape", "<img src=x>.csv", StudyCommands.Csv("radial", SyntheticSignals.Waves()));
        await Expect(lead).ToContainTextAsync("<img src=x>, pulse: 19 beats");
        await page.Locator("[type=range]").PressAsync("ArrowRight");
        await Expect(page.GetByText("Beat 2, at 1.")).ToBeVisibleAsync();
        await Set(page, "to-s", "10");
        await Expect(lead).ToContainTextAsync(": 9 beats");

        using JsonDocument figures = JsonDocument.Parse(File.ReadAllText(await Download(page, "Save the figures")));
        Assert.Equal(9, figures.RootElement.GetProperty("beats").GetArrayLength());
        File.Copy(await Download(page, "Save the page"), _scratch["saved.html"]);

        await Set(page, "likeness", "much");
        await Expect(page.Locator("#status")).ToContainTextAsync("takes a number from 0 to 1");
        await page.GetByText("Back to the defaults").ClickAsync();
        await Expect(lead).ToContainTextAsync(": 19 beats");

        string cuffTrace = StudyCommands.Csv(
            "cuff_mmhg",
            new SimulatedCuff(1, 165).Pressure(SyntheticSignals.Artery(), 1)
        );
        await OpenStudy(page, "Cuff trace", "c.csv", cuffTrace);
        await Expect(lead).ToContainTextAsync("Quality: good");
        await OpenStudy(page, "Transit time", "t.csv", StudyCommands.AccelerometerCsv(40));
        await Expect(lead).ToContainTextAsync("beats pair");

        await browser.OpenFileAsync(_scratch["saved.html"]);
        await Expect(page.Locator(".js-plotly-plot")).ToHaveCountAsync(5);
        Assert.Equal(0, await page.Locator("img").CountAsync());
    }

    private static async Task Set(IPage page, string setting, string value)
    {
        await page.FillAsync($"[name={setting}]", value);
        await page.Keyboard.PressAsync("Tab");
    }

    /// <returns>The path of the file that the button gave.</returns>
    private static async Task<string> Download(IPage page, string button)
    {
        IDownload download = await page.RunAndWaitForDownloadAsync(() => page.GetByText(button).ClickAsync());
        return await download.PathAsync();
    }

    private async Task OpenStudy(IPage page, string title, string fileName, string csv)
    {
        var file = new FilePayload
        {
            Name = fileName,
            MimeType = "text/csv",
            Buffer = Encoding.UTF8.GetBytes(csv),
        };
        await page.GotoAsync($"{_server.Url}/bench");
        await page.GetByRole(AriaRole.Link, new() { Name = title }).ClickAsync();
        await page.SetInputFilesAsync("[name=files]", file);
    }
}
