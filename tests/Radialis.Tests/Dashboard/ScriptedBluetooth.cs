using Microsoft.Playwright;
using Radialis.Bridge.Link;
using Radialis.Protocol;

namespace Radialis.Tests.Dashboard;

/// <summary>Stands in for a page's Web Bluetooth, and carries its packets to and from a simulated device.</summary>
internal sealed class ScriptedBluetooth(IPage page, TcpTransport radio)
{
    private const int MostPacketsAtOnce = 200;

    // As strict as Chrome about what matters: the service must be asked for, and writes go one at a time.
    private const string Script = $$"""
        const choose = (wanted, choices) => choices[wanted] ?? Promise.reject(new Error(`No ${wanted}.`));

        let busy = false;
        const commands = {
          async writeValueWithResponse(packet) {
            if (busy) throw new Error("GATT operation already in progress.");
            busy = true;
            await toDevice([...new Uint8Array(packet)]);
            busy = false;
          },
        };
        const replies = Object.assign(new EventTarget(), { startNotifications: async () => {} });
        const characteristics = { "{{GattIds.Commands}}": commands, "{{GattIds.Replies}}": replies };
        const service = { getCharacteristic: async (id) => choose(id, characteristics) };
        const gatt = {
          connect: async () => gatt,
          disconnect() {},
          getPrimaryService: async (id) => choose(id, { "{{GattIds.Service}}": service }),
        };
        window.scriptedDevice = Object.assign(new EventTarget(), { gatt });

        // Each value starts one byte into its buffer, so the page must send the view and not the buffer.
        window.fromDevice = (packets) => {
          for (const hex of packets) {
            const bytes = Uint8Array.from(`00${hex}`.match(/../g), (byte) => parseInt(byte, 16));
            replies.value = new DataView(bytes.buffer, 1);
            replies.dispatchEvent(new Event("characteristicvaluechanged"));
          }
        };

        const devices = { "{{GattIds.Service}}": scriptedDevice };
        const requestDevice = async ({ filters }) => choose(filters[0].services[0], devices);
        Object.defineProperty(navigator, "bluetooth", { value: { requestDevice } });
        """;

    /// <summary>Must come before the page is opened.</summary>
    public async Task InstallAsync()
    {
        await page.ExposeFunctionAsync("toDevice", (int[] packet) =>
            radio.Send([.. packet.Select(value => (byte)value)])
        );

        // The braces keep its names apart from those of the page's scripts.
        await page.AddInitScriptAsync($"{{ {Script} }}");
    }

    /// <summary>Hands the device's packets to the page until it is stopped.</summary>
    public Task RelayAsync(CancellationToken stop) =>
        Task.Factory.StartNew(() => Relay(stop), TaskCreationOptions.LongRunning);

    public Task LoseLinkAsync() =>
        page.EvaluateAsync("scriptedDevice.dispatchEvent(new Event('gattserverdisconnected'))");

    private void Relay(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            string[] packets = ReceiveAsHex();
            if (packets.Length > 0)
            {
                page.EvaluateAsync("packets => fromDevice(packets)", packets).GetAwaiter().GetResult();
            }
        }
    }

    private string[] ReceiveAsHex()
    {
        List<string> packets = [];
        while (packets.Count < MostPacketsAtOnce && radio.Receive(TimeSpan.FromMilliseconds(10)) is { } packet)
        {
            packets.Add(Convert.ToHexString(packet));
        }

        return [.. packets];
    }
}
