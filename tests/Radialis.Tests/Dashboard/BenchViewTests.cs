using System.Text.Json;
using Microsoft.Playwright;
using Radialis.Dashboard;
using Radialis.Tests.Reporting.Studies;
using Radialis.Validation.Replay;
using Radialis.Validation.Scoring;
using static Microsoft.Playwright.Assertions;

namespace Radialis.Tests.Dashboard;

public sealed class ViewTests : IDisposable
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
        string own = _scratch.Write("line.csv", PulseTests.Csv("abp", PulseTests.Waves()));
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        using var form = new MultipartFormDataContent
        {
            { new StringContent(File.ReadAllText(own)), "files", "a.csv" },
            { new StringContent(own), "reference" },
        };

        Assert.StartsWith(
            "line.csv does not exist",
            await (await client.PostAsync($"{_server.Url}/bench/pulse", form)).Content.ReadAsStringAsync(),
            StringComparison.Ordinal
        );
    }

    [ChromiumFact]
    public async Task Each_view_opens_a_file_follows_its_settings_and_saves()
    {
        await using Browser browser = await Browser.OpenAsync();
        IPage page = browser.Page;
        ILocator lead = page.Locator(".lead");
        async Task Open(string view, string name, string text)
        {
            await page.GotoAsync($"{_server.Url}/bench");
            await page.GetByRole(AriaRole.Link, new() { Name = view }).ClickAsync();
            await page.SetInputFilesAsync(
                "[name=files]",
                new FilePayload
                {
                    Name = name,
                    MimeType = "text/csv",
                    Buffer = System.Text.Encoding.UTF8.GetBytes(text),
                }
            );
        }

        async Task Set(string name, string value)
        {
            await page.FillAsync($"[name={name}]", value);
            await page.Keyboard.PressAsync("Tab");
        }

        async Task<string> Save(string button) =>
            await (await page.RunAndWaitForDownloadAsync(() => page.GetByText(button).ClickAsync())).PathAsync();

        await Open("Pulse shape", "<img src=x>.csv", PulseTests.Csv("radial", PulseTests.Waves()));
        await Expect(lead).ToContainTextAsync("<img src=x>, pulse: 19 beats");
        await page.Locator("[type=range]").PressAsync("ArrowRight");
        await Expect(page.GetByText("Beat 2, at 1.")).ToBeVisibleAsync();
        await Set("to-s", "10");
        await Expect(lead).ToContainTextAsync(": 9 beats");
        Assert.Equal(
            9,
            JsonDocument
                .Parse(File.ReadAllText(await Save("Save the figures")))
                .RootElement.GetProperty("beats")
                .GetArrayLength()
        );
        File.Copy(await Save("Save the page"), _scratch["saved.html"]);
        await Set("likeness", "much");
        await Expect(page.Locator("#status")).ToContainTextAsync("takes a number from 0 to 1");
        await page.GetByText("Back to the defaults").ClickAsync();
        await Expect(lead).ToContainTextAsync(": 19 beats");

        await Open(
            "Cuff trace",
            "c.csv",
            PulseTests.Csv("cuff_mmhg", new SimulatedCuff(1, 165).Pressure(CuffTraceTests.Artery(), 1))
        );
        await Expect(lead).ToContainTextAsync("Quality: good");
        await Open("Transit time", "t.csv", TransitTests.Accelerometers(40));
        await Expect(lead).ToContainTextAsync("beats pair");

        await page.GotoAsync(new Uri(_scratch["saved.html"]).AbsoluteUri);
        await Expect(page.Locator(".js-plotly-plot")).ToHaveCountAsync(5);
        Assert.Equal(0, await page.Locator("img").CountAsync());
    }
}
