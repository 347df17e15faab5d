using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Radialis.Bridge.Link;
using Radialis.Dashboard;
using Radialis.Protocol;
using Radialis.Validation.Replay;
using static Microsoft.Playwright.Assertions;

namespace Radialis.Tests.Dashboard;

/// <summary>The Live and Device views in Chromium, with a simulated device in a process of its own.</summary>
public sealed class LinkTests : IDisposable
{
    // As strict as Chrome about what matters: the service must be asked for, and writes go one at a time.
    private const string ScriptedBluetooth = $$"""
        const replies = Object.assign(new EventTarget(), { startNotifications: async () => {} });
        let busy = false;
        const commands = {
          async writeValueWithResponse(packet) {
            if (busy) throw new Error("GATT operation already in progress.");
            busy = true;
            await toDevice([...new Uint8Array(packet)]);
            busy = false;
          },
        };
        const known = (wanted, choices) => choices[wanted] ?? Promise.reject(new Error(`No ${wanted}.`));
        const service = { getCharacteristic: async id => known(id, { "{{GattIds.Commands}}": commands, "{{GattIds.Replies}}": replies }) };
        const gatt = { connect: async () => gatt, disconnect() {}, getPrimaryService: async id => known(id, { "{{GattIds.Service}}": service }) };
        window.scriptedDevice = Object.assign(new EventTarget(), { gatt });
        window.fromDevice = packets => packets.forEach(hex => {
          replies.value = new DataView(Uint8Array.from(`..${hex}`.match(/../g), byte => parseInt(byte, 16)).buffer, 1);
          replies.dispatchEvent(new Event("characteristicvaluechanged"));
        });
        Object.defineProperty(navigator, "bluetooth", { value: { requestDevice: async ({ filters }) => known(filters[0].services[0], { "{{GattIds.Service}}": scriptedDevice }) } });
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [ChromiumFact]
    public async Task The_sync_button_pulls_and_the_live_view_shows_traces_a_beat_and_a_new_calibration()
    {
        using var simulate = new RadialisProcess(null, "simulate", "--listen", "127.0.0.1:0", "--worn-hours", "0.02");
        using var server = new DashboardServer(
            0,
            _scratch["s.db"],
            Replayer.RPeaksS,
            simulate.ReadLine().Split(' ')[^1]
        );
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
        await page.WaitForFunctionAsync(
            "() => document.querySelector('.chart').data?.every(trace => trace.y.length > 200 && Math.max(...trace.y) - Math.min(...trace.y) > 0.2)"
        );
        await browser.ShootAsync("Live-linked");
        await browser.ClickAsync("Disconnect");
        await browser.SeeAsync("The device is not connected");
    }

    [ChromiumFact]
    public async Task Web_Bluetooth_pulls_the_same_log_as_the_command_line_and_a_loss_is_told()
    {
        using var simulate = new RadialisProcess(
            null,
            "simulate",
            "--listen",
            "127.0.0.1:0",
            "--worn-hours",
            "0.5",
            "--frozen"
        );
        string address = simulate.ReadLine().Split(' ')[^1];
        Command.Succeed("sync", "--device", address, "--db", _scratch["direct.db"]);
        using var server = new DashboardServer(0, _scratch["s.db"], Replayer.RPeaksS);
        await using Browser browser = await Browser.OpenAsync();
        using TcpTransport radio = TcpTransport.Connect(address);
        await browser.Page.ExposeFunctionAsync("toDevice", (int[] packet) =>
            radio.Send([.. packet.Select(value => (byte)value)])
        );
        await browser.Page.AddInitScriptAsync($"{{ {ScriptedBluetooth} }}");
        await browser.Page.GotoAsync($"{server.Url}/device");
        using var stop = new CancellationTokenSource();
        Task relay = Task.Factory.StartNew(
            () => Relay(radio, browser.Page, stop.Token),
            TaskCreationOptions.LongRunning
        );

        await browser.ClickAsync("Use this browser's Bluetooth");
        await browser.SeeAsync("Up to date with Radialis-");

        IEnumerable<string> Beats(string db) =>
            Command
                .Succeed("export", "--db", _scratch[db])
                .Out.Split('\n')
                .Select(row => string.Join(',', row.Split(',').Take(24)));
        Assert.InRange(Beats("s.db").Count(), 1500, 3000);
        Assert.Equal(Beats("direct.db"), Beats("s.db"));
        await browser.ClickAsync("Day", AriaRole.Link);
        await browser.SeeAsync("1-minute means");
        await browser.ClickAsync("Device", AriaRole.Link);
        await browser.SeeAsync("Up to date with Radialis-");
        await stop.CancelAsync();
        await relay;
        await browser.Page.EvaluateAsync("scriptedDevice.dispatchEvent(new Event('gattserverdisconnected'))");
        await browser.SeeAsync("was lost");
    }

    private static void Relay(TcpTransport radio, IPage page, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            string[] packets =
            [
                .. Enumerable
                    .Range(0, 200)
                    .Select(_ => radio.Receive(TimeSpan.FromMilliseconds(10)))
                    .TakeWhile(packet => packet is not null)
                    .Select(packet => Convert.ToHexString(packet!)),
            ];
            (packets.Length == 0 ? Task.CompletedTask : page.EvaluateAsync("packets => fromDevice(packets)", packets))
                .GetAwaiter()
                .GetResult();
        }
    }
}
