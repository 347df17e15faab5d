using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Simulator.Chips;

namespace Radialis.Tests.Drivers;

public sealed class Max86150Tests : IClock
{
    private const int FifoDataRegister = 0x07;
    private const int SystemRegister = 0x0D;
    private const int PpgConfig1Register = 0x0E;
    private const int FifoEnableBit = 0x04;
    private const int ShutdownBit = 0x02;

    private readonly VirtualClock _clock = new();
    private readonly Max86150Model _chip;
    private readonly Max86150 _driver;

    // Each sample's ECG count is its time in ms, so a lost or repeated one shows.
    private Func<double, BodySignals> _body = t => new BodySignals(t * 1000 * 12.247 / 76, 800);

    public Max86150Tests()
    {
        _chip = new Max86150Model(_clock, new FuncBody(t => _body(t)));
        _driver = new Max86150(_chip, this);
    }

    private int Ecg => SamplePair.Ecg(_driver.Bytes, 0);

    private int Ppg => SamplePair.Ppg(_driver.Bytes, 0);

    public long NowUs() => _clock.NowUs;

    [Fact]
    public void The_model_gives_the_worked_example_of_the_register_map_and_the_driver_reads_it()
    {
        _body = _ => new BodySignals(-999.9, 451.469);
        Start();
        _clock.Spend(80_000);
        byte[] raw = new byte[48];
        _chip.TryRead(FifoDataRegister, raw, raw.Length);
        _driver.Poll(NowUs());

        Assert.Equal([0x02, 0x34, 0x56, 0x03, 0xE7, 0xC3], [(byte)(raw[0] & 7), .. raw[1..6]]);
        Assert.Contains(raw.Where((_, i) => i % 6 == 0), top => top > 7);
        Assert.Equal((144_470, -6205), (Ppg, Ecg));
    }

    [Theory]
    [InlineData(-1e6, 0, -131_072, 0)]
    [InlineData(1e6, 1e6, 131_071, 524_287)]
    [InlineData(-0.16, 0.003125, -1, 1)]
    public void The_ends_of_both_ranges_come_through(double microvolts, double light, int ecg, int ppg)
    {
        _body = _ => new BodySignals(microvolts, light);
        Start();

        Assert.Equal((ecg, ppg), (Ecg, Ppg));
    }

    [Theory]
    [InlineData(20)]
    [InlineData(80)]
    [InlineData(140)]
    public void No_sample_is_lost_or_repeated_at_any_pace_the_FIFO_allows(int gapMs)
    {
        Start();
        var samples = new List<int>();
        for (int i = 0; i < 50; i++)
        {
            PollAfter(gapMs);
            Assert.False(_driver.Interrupted);
            samples.AddRange(Enumerable.Range(0, _driver.Count).Select(n => SamplePair.Ecg(_driver.Bytes, n)));
        }

        Assert.Equal(Enumerable.Range(0, samples.Count).Select(n => samples[0] + (5 * n)), samples);
    }

    [Theory]
    [InlineData(200, 8, 10)]
    [InlineData(900, 31, 31)]
    public void An_overflow_is_reported_with_its_count(int gapMs, int fewest, int most)
    {
        Start();
        PollAfter(gapMs);

        Assert.True(_driver.Interrupted);
        Assert.Equal(32, _driver.Count);
        Assert.InRange(_driver.OverflowCount, fewest, most);
    }

    [Fact]
    public void A_stall_between_the_pointers_and_the_data_is_noticed_though_the_chip_forgets_it()
    {
        Start();
        _chip.Fault = register =>
        {
            _clock.Spend(register == FifoDataRegister ? 300_000 : 0);
            return BusFault.None;
        };
        PollAfter(80);

        Assert.Equal((true, 0), (_driver.Interrupted, _driver.Count));
    }

    [Theory]
    [InlineData("wrong chip", SensorHealth.WrongChip)]
    [InlineData("dead register", SensorHealth.SetupRefused)]
    [InlineData("unplugged", SensorHealth.NoAnswer)]
    public void A_chip_that_cannot_be_set_up_is_named_and_tried_again(string fault, SensorHealth health)
    {
        _chip.PartId = fault == "wrong chip" ? (byte)0x15 : _chip.PartId;
        _chip.DeadRegister = fault == "dead register" ? PpgConfig1Register : null;
        _chip.Fault = _ => fault == "unplugged" ? BusFault.NoAcknowledge : BusFault.None;
        PollFor(30);
        Assert.Equal((health, 0), (_driver.Health, _driver.Count));
        Assert.InRange(_driver.BusErrors, 0, 15);

        _chip.PartId = 0x1E;
        _chip.DeadRegister = null;
        _chip.Fault = null;
        PollFor(9);
        Assert.Equal(SensorHealth.Running, _driver.Health);
    }

    [Theory]
    [InlineData("brown-out", SensorHealth.BrownOut)]
    [InlineData("cut short", SensorHealth.NoAnswer)]
    [InlineData("stuck high", SensorHealth.BadData)]
    [InlineData("shut down", SensorHealth.BadData)]
    public void A_fault_while_running_is_reported_and_mended_with_the_LED_as_it_was(string fault, SensorHealth health)
    {
        Start();
        _driver.SetLed(25);
        BusFault dataFault = fault switch
        {
            "cut short" => BusFault.CutShort,
            "stuck high" => BusFault.StuckHigh,
            _ => BusFault.None,
        };
        _chip.Fault = register => register == FifoDataRegister ? dataFault : BusFault.None;
        if (fault == "brown-out")
        {
            _chip.LosePower();
        }

        _chip.TryWrite(SystemRegister, fault == "shut down" ? FifoEnableBit | ShutdownBit : FifoEnableBit);
        for (int i = 0; i < 10 && !_driver.Interrupted; i++)
        {
            PollAfter(80);
        }

        Assert.Equal((health, true, 0), (_driver.Health, _driver.Interrupted, _driver.Count));
        _chip.Fault = null;
        PollFor(1);
        Assert.Equal((SensorHealth.Running, 128_000), (_driver.Health, Ppg));
    }

    [Fact]
    public void Daylight_overflow_darkens_the_PPG_and_leaves_the_ECG()
    {
        Start();
        _chip.AmbientOverflow = true;
        PollAfter(80);

        Assert.Equal(0, Ppg);
        Assert.NotEqual(0, Ecg);
    }

    [Theory]
    [InlineData(75.5, 76)]
    [InlineData(103, 100)]
    public void The_gauge_is_read_and_clamped(double percent, int expected)
    {
        var gauge = new Max17048(new Max17048Model(_clock) { ChargePercent = percent });

        Assert.True(gauge.TryMeasure());
        Assert.Equal(expected, gauge.Percent);
        Assert.Equal(3480 + (7.2 * percent), gauge.Millivolts, 1.0);
        Assert.False(new Max17048(new Max17048Model(_clock) { Version = 0x0003 }).TryMeasure());
    }

    private void Start()
    {
        PollFor(0.3);
        Assert.Equal(SensorHealth.Running, _driver.Health);
    }

    private void PollFor(double seconds)
    {
        double untilS = _clock.NowS + seconds;
        while (_clock.NowS < untilS)
        {
            PollAfter(80);
        }
    }

    private void PollAfter(int ms)
    {
        _clock.Spend(ms * 1000L);
        _driver.Poll(NowUs());
    }
}
