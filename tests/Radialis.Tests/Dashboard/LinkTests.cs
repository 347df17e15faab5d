using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Radialis.Bridge.Link;
using Radialis.Dashboard;
using Radialis.Validation.Replay;
using static Microsoft.Playwright.Assertions;

namespace Radialis.Tests.Dashboard;

/// <summary>The Live and Device views in Chromium, with a simulated device in a process of its own.</summary>
public sealed class LinkTests : IDisposable
{
    private const int ComparedColumns = 24;

    private const string EveryTraceIsLongAndMoves = """
        () => {
          const moves = (values) => Math.max(...values) - Math.min(...values) > 0.2;
          return document.querySelector(".chart").data?.every((trace) => trace.y.length > 200 && moves(trace.y));
        }
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [ChromiumFact]
    public async Task The_sync_button_pulls_and_the_live_view_shows_traces_a_beat_and_a_new_calibration()
    {
        using RadialisProcess device = Simulate("--worn-hours", "0.02");
        using var server = new DashboardServer(0, _scratch["s.db"], Replayer.RPeaksS, AddressOf(device));
        await using Browser browser = await Browser.OpenAsync();
        IPage page = browser.Page;

        await page.GotoAsync($"{server.Url}/device");
        await browser.ClickAsync("Connect and sync");
        await browser.SeeAsync("Up to date with Radialis-");
        await Expect(page.Locator("#health")).ToContainTextAsync("none, so no pressure is given");
        await browser.ShootAsync("Device-linked");
        await browser.ClickAsync("Day", AriaRole.Link);
        await browser.SeeAsync("the device is not calibrated");

        await browser.ClickAsync("Calibration", AriaRole.Link);
        await page.GetByLabel("SBP/DBP").FillAsync("175/100");
        await browser.ClickAsync("Add the reading");
        await browser.SeeAsync("Stored 175/100", "#message");

        await browser.ClickAsync("Live", AriaRole.Link);
        await Expect(page.Locator("#beat b").First).ToHaveTextAsync(new Regex("^1[678][0-9]/"));
        await Expect(page.Locator("#contact")).ToContainTextAsync("Leave the strap as it is");
        await page.WaitForFunctionAsync(EveryTraceIsLongAndMoves);
        await browser.ShootAsync("Live-linked");

        await browser.ClickAsync("Disconnect");
        await browser.SeeAsync("The device is not connected");
    }

    [ChromiumFact]
    public async Task Web_Bluetooth_pulls_the_same_log_as_the_command_line_and_a_loss_is_told()
    {
        using RadialisProcess device = Simulate("--worn-hours", "0.5", "--frozen");
        string address = AddressOf(device);
        Command.Succeed("sync", "--device", address, "--db", _scratch["direct.db"]);

        using var server = new DashboardServer(0, _scratch["s.db"], Replayer.RPeaksS);
        await using Browser browser = await Browser.OpenAsync();
        using TcpTransport radio = TcpTransport.Connect(address);
        var bluetooth = new ScriptedBluetooth(browser.Page, radio);
        await bluetooth.InstallAsync();
        await browser.Page.GotoAsync($"{server.Url}/device");
        using var stop = new CancellationTokenSource();
        Task relay = bluetooth.RelayAsync(stop.Token);

        await browser.ClickAsync("Use this browser's Bluetooth");
        await browser.SeeAsync("Up to date with Radialis-");
        Assert.InRange(ExportedBeats("s.db").Count, 1500, 3000);
        Assert.Equal(ExportedBeats("direct.db"), ExportedBeats("s.db"));

        // The link outlasts a visit to another view.
        await browser.ClickAsync("Day", AriaRole.Link);
        await browser.SeeAsync("1-minute means");
        await browser.ClickAsync("Device", AriaRole.Link);
        await browser.SeeAsync("Up to date with Radialis-");

        await stop.CancelAsync();
        await relay;
        await bluetooth.LoseLinkAsync();
        await browser.SeeAsync("was lost");
    }

    private static RadialisProcess Simulate(params string[] options) =>
        new(null, ["simulate", "--listen", "127.0.0.1:0", .. options]);

    // It is the last word of the simulator's first line.
    private static string AddressOf(RadialisProcess device) => device.ReadLine().Split(' ')[^1];

    private List<string> ExportedBeats(string store)
    {
        string csv = Command.Succeed("export", "--db", _scratch[store]).Out;
        return [.. csv.Split('\n').Select(row => string.Join(',', row.Split(',').Take(ComparedColumns)))];
    }
}
