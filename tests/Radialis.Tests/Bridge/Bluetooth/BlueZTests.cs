extern alias hosted;
using System.Text.Json;
using hosted::Radialis.Hosted;
using Radialis.Bridge.Bluetooth.BlueZ;
using Radialis.Protocol;
using Radialis.Simulator.Physiology;
using Tmds.DBus;

namespace Radialis.Tests.Bridge.Bluetooth;

[CollectionDefinition(nameof(HostedBoard), DisableParallelization = true)]
public sealed class OneBoardAtATime;

/// <summary>The built <c>radialis</c> against the board's real <c>Main</c>, through real BlueZ.</summary>
[Collection(nameof(HostedBoard))]
public sealed class BlueZTests : IDisposable
{
    private const string HeartRateMeasurement = "00002a37-0000-1000-8000-00805f9b34fb";

    private static readonly ObjectPath LaptopAdapter = "/org/bluez/hci0";

    private readonly Scratch _home = new();
    private string _busAddress = "";

    public void Dispose() => _home.Dispose();

    // One test, because the guest takes a while to boot and each step builds on the last.
    [BlueZFact]
    public async Task A_stranger_gets_nothing_and_the_owner_pairs_pulls_reconnects_and_pairs_again()
    {
        using var guest = new BlueZGuest();
        using var board = new HostedBoard(new SimulatedWearer(1));
        board.RunFor(600);
        string name = HostedLink.Name;
        string passkey = board.Printed[^1][^6..];
        await guest.WaitUntilReadyAsync();
        _busAddress = guest.BusAddress;
        using var bus = new BlueZBus(_busAddress);
        using var peripheral = new BlueZPeripheral(_busAddress, board);
        await peripheral.StartAsync().WaitAsync(TimeSpan.FromMinutes(1));

        Assert.Contains(name, Succeed("scan", "--seconds", "3").Out, StringComparison.Ordinal);
        Run("sync").AssertFails(1, "No device is paired");
        await AssertAStrangerGetsNothingAsync(bus);
        Run("pair", "--device", name, "--passkey", "000000").AssertFails(1, "refused the passkey");

        // A virtual controller reports an advertisement once a search, and that one is lost if the last link is still
        // closing.
        await peripheral.SettleAsync();

        AssertTheOwnerPairs(name, passkey);
        int pairings = peripheral.Pairings;
        AssertTheOwnerPulls(name);
        await AssertFollowingSurvivesADropAndARestartAsync(peripheral, board, pairings);

        // The last follower was killed, which leaves the link up with nobody on it.
        Succeed("sync");
        AssertTheFirstBootHasNoGaps();

        await peripheral.AdvertiseAsync(false);
        Run("sync").AssertFails(1, $"{name} is out of range");
        await AssertACuffIsReadAsync(bus);

        await bus.Proxy<IAdapterSettings>(LaptopAdapter).SetAsync("Powered", false);
        await bus.Proxy<IAdapterSettings>(BlueZPeripheral.Adapter).SetAsync("Powered", false);
        Run("sync").AssertFails(1, "Bluetooth is off");
    }

    [BlueZFact]
    public void A_computer_without_BlueZ_is_told_so()
    {
        _busAddress = $"unix:path={_home["no bus"].Replace(' ', '-')}";

        Run("scan").AssertFails(1, "no Bluetooth adapter");
    }

    private static async Task AssertAStrangerGetsNothingAsync(BlueZBus bus)
    {
        await bus.ListAsync("Adapter1", default);
        List<BlueZObject> devices = await bus.ListAsync("Device1", default);
        ObjectPath path = devices.Single(listed => listed.IsUnder(LaptopAdapter)).Path;
        IDevice device = bus.Proxy<IDevice>(path);
        await device.ConnectAsync();
        for (int i = 0; i < 100 && !await device.GetAsync<bool>("ServicesResolved"); i++)
        {
            await Task.Delay(200);
        }

        List<BlueZObject> table = await bus.ListAsync("GattCharacteristic1", default);
        ICharacteristic Find(string uuid) =>
            bus.Proxy<ICharacteristic>(table.Single(entry => entry.IsUnder(path) && uuid.Equals(entry["UUID"])).Path);
        int heard = 0;
        foreach (ICharacteristic notifying in new[] { Find(GattIds.Replies), Find(HeartRateMeasurement) })
        {
            await notifying.WatchPropertiesAsync(changes =>
                Interlocked.Add(ref heard, changes.Changed.Count(change => change.Key == "Value"))
            );
            await notifying.StartNotifyAsync();
        }

        await Task.Delay(3000);
        byte[] hello = Protocol.FrameTests.Packets(frame => frame.Begin(FrameType.Hello, 1)).Single();
        Exception? refusal = await Xunit.Record.ExceptionAsync(() =>
            Find(GattIds.Commands)
                .WriteValueAsync(hello, new Dictionary<string, object>())
                .WaitAsync(TimeSpan.FromSeconds(5))
        );

        Assert.NotNull(refusal);
        Assert.Equal(0, Volatile.Read(ref heard));
        await bus.Proxy<IAdapter>(LaptopAdapter).RemoveDeviceAsync(path);
    }

    private void AssertTheOwnerPairs(string name, string passkey)
    {
        using RadialisProcess pair = Start("pair");
        pair.Type(passkey);
        Assert.StartsWith($"Paired with {name}", pair.ReadLine(), StringComparison.Ordinal);
        Assert.Equal(0, pair.Wait().Exit);
    }

    private void AssertTheOwnerPulls(string name)
    {
        using JsonDocument summary = JsonDocument.Parse(Succeed("sync", "--json").Out);
        Assert.InRange(summary.RootElement.GetProperty("beats").GetInt32(), 600, 1200);
        Assert.Contains("running", Succeed("status", "--device", name).Out, StringComparison.Ordinal);
    }

    private async Task AssertFollowingSurvivesADropAndARestartAsync(
        BlueZPeripheral peripheral,
        HostedBoard board,
        int pairings
    )
    {
        using RadialisProcess follow = Start("sync", "--follow", "--csv");
        string header = follow.ReadLine();

        // Each enumeration reads on from the last, up to 400 more beats.
        IEnumerable<Dictionary<string, string>> live = Enumerable
            .Range(0, 400)
            .Select(_ => Command.Rows($"{header}\n{follow.ReadLine()}")[0]);
        Assert.Equal("device", live.First()["source"]);

        await peripheral.DropLinkAsync();
        double droppedS = peripheral.With(() => board.Clock.NowS);
        Assert.Contains(live, row => Command.Number(row["time_s"]) > droppedS);
        Assert.Equal(pairings, peripheral.Pairings);

        await peripheral.CutPowerAsync();
        Assert.Contains(live, row => row["boot"] == "2");
        Assert.Equal(pairings + 1, peripheral.Pairings);
    }

    private void AssertTheFirstBootHasNoGaps()
    {
        List<Dictionary<string, string>> rows = Command.Rows(Succeed("export").Out);
        double[] beatsS = [.. rows.Where(row => row["boot"] == "1").Select(row => Command.Number(row["time_s"]))];
        Assert.InRange(beatsS[0], 0, 2);
        Assert.All(beatsS.Zip(beatsS.Skip(1)), step => Assert.InRange(step.Second - step.First, 0.3, 1.6));
    }

    private async Task AssertACuffIsReadAsync(BlueZBus bus)
    {
        // The cuff takes over the board's address, and BlueZ would go on listing the board's services for it.
        foreach (BlueZObject device in await bus.ListAsync("Device1", default))
        {
            await bus.Proxy<IAdapter>((ObjectPath)device["Adapter"]!).RemoveDeviceAsync(device.Path);
        }

        // The fresh reading is 120/80 in the specification's example, without its time stamp.
        byte[] storedReading = [0x00, 0x96, 0x00, 0x5A, 0x00, 0x6E, 0x00];
        byte[] freshReading = [0x14, 0x78, 0x00, 0x50, 0x00, 0x5D, 0x00, 0x48, 0x00, 0x04, 0x00];
        using var cuff = new BlueZCuff(_busAddress);
        await cuff.StartAsync([storedReading, freshReading]);

        Command calibrate = Succeed("calibrate", "--bluetooth-cuff", "--offline");

        Assert.StartsWith("Stored 120/80", calibrate.Out, StringComparison.Ordinal);
    }

    private RadialisProcess Start(params string[] args) =>
        new(new() { ["DBUS_SYSTEM_BUS_ADDRESS"] = _busAddress, ["XDG_DATA_HOME"] = _home.Folder }, args);

    private Command Run(params string[] args)
    {
        using RadialisProcess process = Start(args);
        return process.Wait();
    }

    private Command Succeed(params string[] args)
    {
        Command run = Run(args);
        Assert.True(run.Exit == 0, run.Error);
        return run;
    }
}
