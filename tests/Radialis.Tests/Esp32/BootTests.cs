extern alias hosted;
using hosted::Radialis.Hosted;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Tests.Esp32;

/// <summary>The board's real <c>Main</c>, on stand-ins with the quirks of nanoFramework's packages.</summary>
[Collection(nameof(HostedBoard))]
public sealed class BootTests : IDisposable
{
    private static readonly Guid Commands = new(GattIds.Commands);
    private static readonly Guid Replies = new(GattIds.Replies);
    private static readonly Guid HeartRate = Standard(0x2A37);

    private readonly HostedBoard _board = new(Bodies.Metronome(0.833));

    public BootTests() => _board.RunFor(12);

    private int Passkey => _board.Passkey;

    public void Dispose() => _board.Dispose();

    [Fact]
    public void It_advertises_our_service_beside_the_standard_ones_and_asks_for_no_indications()
    {
        Assert.Equal(new Guid(GattIds.Service), HostedLink.AdvertisedService);
        Assert.Matches($"^{HostedLink.Name} passkey [0-9]{{6}}$", _board.Printed[^1]);
        Assert.Equal(
            [new Guid(GattIds.Service), Standard(0x180D), Standard(0x180F), Standard(0x180A)],
            HostedLink.Table.Select(entry => entry.Service).Distinct()
        );
        Assert.DoesNotContain(HostedLink.Table, entry => entry.Indicates || (entry.Writable && !entry.WriteIsGuarded));
        Assert.Equal([64], HostedLink.Read(Standard(0x2A19)));
        Assert.Equal("Radialis"u8.ToArray(), HostedLink.Read(Standard(0x2A29)));
    }

    [Fact]
    public void The_log_comes_whole_through_full_buffers_and_after_a_client_with_a_larger_MTU()
    {
        _board.PressButton();
        _board.RunFor(120);
        LogBatch wide = ReadLog(Connect(mtu: 517));
        _board.Link.Disconnect();

        LogBatch narrow = ReadLog(Connect(mtu: 23));

        Assert.InRange(wide.Beats().Count(beat => beat.PatMs is not null), 145, 160);
        Assert.Single(wide.Events(), logged => logged.Code == EventCode.Mark);
        Assert.Equal(wide.Records.Select(Logs.Text), narrow.Records.Take(wide.Records.Count).Select(Logs.Text));
        Assert.InRange(_board.Link.Refusals, 1, int.MaxValue);
        Assert.Equal(0, _board.FrontEnd.LostSamples);
    }

    [Fact]
    public void The_heart_rate_service_gives_rate_and_RR_interval()
    {
        Connect(mtu: 23);
        HostedLink.Subscribe(HeartRate);
        _board.RunFor(2);

        Assert.Equal(
            [0x16, 72, 0x55, 0x03],
            _board.Link.Notifications.First(sent => sent.Characteristic == HeartRate).Value
        );
    }

    [Theory]
    [InlineData("no pairing")]
    [InlineData("no passkey")]
    [InlineData("wrong passkey")]
    public void A_client_that_follows_the_owner_without_the_passkey_gets_nothing(string how)
    {
        Connect(mtu: 23).StreamWaves(60, Streams.EcgAndPpg);
        _board.Link.Disconnect();
        _board.Link.Connect();
        if (how == "no passkey")
        {
            _board.Link.PairJustWorks();
        }
        else if (how == "wrong passkey")
        {
            Assert.False(_board.Link.Pair(Passkey + 1));
        }

        HostedLink.Subscribe(Replies);
        HostedLink.Subscribe(HeartRate);
        _board.RunFor(5);

        Assert.Equal(HostedLink.InsufficientAuthentication, _board.Link.Write(Commands, [0xC0, 1]));
        Assert.Empty(_board.Link.Notifications);
    }

    [Fact]
    public void Wrong_guesses_are_slowed_through_a_restart_and_the_right_one_clears_the_count()
    {
        _board.Link.Connect();
        Assert.Equal([Passkey, Passkey, Passkey, -1], Enumerable.Range(0, 4).Select(_ => HostedLink.BeginPairing()));
        _board.RunFor(31);
        Assert.False(_board.Link.Pair(Passkey + 1));
        _board.RunFor(1);
        _board.CutPower();

        _board.RunFor(55);
        _board.Link.Connect();
        Assert.False(_board.Link.Pair(Passkey));
        _board.RunFor(10);
        Assert.True(_board.Link.Pair(Passkey));
        Assert.Equal(Passkey, HostedLink.BeginPairing());
    }

    [Fact]
    public void Power_loss_or_an_update_forgets_the_bond_and_keeps_name_passkey_and_calibration()
    {
        Connect(mtu: 23).Calibrate(Logs.Calibration(133));
        string introduction = _board.Printed[^1];
        _board.CutPower();
        _board.Printed.Clear();
        _board.RunFor(15);

        Assert.False(_board.Link.ResumeBond());
        Assert.Equal(introduction, _board.Printed[^1]);
        Beat newest = ReadLog(Connect(mtu: 23)).Beats().Last();
        Assert.Equal((2, 133), (newest.Boot, newest.Sbp));
    }

    [Fact]
    public void Each_device_makes_its_own_passkey()
    {
        string first = _board.Printed[^1];
        using var other = new HostedBoard(Bodies.Nobody);
        other.RunFor(2);

        Assert.NotEqual(first, other.Printed[^1]);
    }

    [Theory]
    [InlineData(BootReason.Hang)]
    [InlineData(BootReason.Crash)]
    public void A_loop_that_stops_is_restarted_and_the_log_says_why_and_when(BootReason reason)
    {
        Connect(mtu: 23).SetClock(new ClockRecord { TimeUs = _board.TimerUs, UtcMs = 1_900_000_000_000 });
        _board.BeforeSpi = () =>
        {
            _board.BeforeSpi = null;
            if (reason == BootReason.Crash)
            {
                throw new InvalidOperationException("A fault.");
            }

            _board.Threads.Sleep(int.MaxValue);
        };
        _board.RunFor(60);

        LogBatch log = ReadLog(Connect(mtu: 23));

        Assert.Equal(2, _board.Boots);
        Assert.Equal(
            [(int)BootReason.PowerOn, (int)reason],
            log.Events().Where(logged => logged.Code == EventCode.Boot).Select(logged => logged.Value)
        );
        var clock = new ClockRecord();
        Assert.Contains(log.Records, record =>
            record.Boot == 2
            && clock.TryRead(record.Bytes, 0)
            && clock is { Remembered: true, UtcMs: > 1_900_000_004_000 and < 1_900_000_025_000 }
        );
    }

    [Fact]
    public void The_LED_blinks()
    {
        var states = new HashSet<bool>();
        for (int i = 0; i < 60; i++)
        {
            _board.RunFor(0.07);
            states.Add(_board.LedIsLit);
        }

        Assert.Equal(2, states.Count);
    }

    private static Guid Standard(int code) => new($"0000{code:x4}-0000-1000-8000-00805f9b34fb");

    private static LogBatch ReadLog(DeviceClient client)
    {
        var window = new LogWindow(new SeqRange(0, client.HelloOnceSaved().Info.NextSeq));
        client.Fetch(window);
        return window.ToBatch();
    }

    private DeviceClient Connect(int mtu) => new(new HostedTransport(_board, mtu), _board.Clock);
}
