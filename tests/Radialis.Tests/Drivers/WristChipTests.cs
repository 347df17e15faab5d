using System.Numerics;
using CsCheck;
using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Simulator.Chips;

namespace Radialis.Tests.Drivers;

public sealed class WristChipTests : IClock, IWrist
{
    private readonly VirtualClock _clock = new();
    private readonly WristChips _chips;
    private readonly Bmi160 _motion;
    private readonly Tmag5273 _force;
    private readonly Bmp581 _air;
    private readonly AxesBlock _field = new(1, Bmi160.MostAuxiliaryFrames);
    private readonly CannedReads _motionBus;
    private readonly CannedReads _airBus;

    public WristChipTests()
    {
        _chips = new WristChips(_clock, this, new HardwareOptions());
        (_motionBus, _airBus) = (new CannedReads(_chips.Motion, 0x24), new CannedReads(_chips.Air, 0x29));
        _motion = new Bmi160(_motionBus, this);
        _force = new Tmag5273(_motion, new AuxiliaryBus(_motionBus), this);
        _air = new Bmp581(_airBus, this);
    }

    WristParts IWrist.Parts => WristParts.All;

    public long NowUs() => _clock.NowUs;

    // Ramps, so that a lost or repeated sample shows.
    public bool TryMotion(double timeS, out Vector3 accelerationG, out Vector3 turnDps)
    {
        (accelerationG, turnDps) = (new Vector3((float)timeS / 10, -0.5f, 1), new Vector3(100, -100, 0));
        return true;
    }

    public Vector3 Field(double timeS) => new(1, -1, (float)timeS);

    public double AirPa(double timeS) => 100_000 + (10 * timeS);

    [Fact]
    public void The_frames_that_the_makers_code_decoded_give_its_values()
    {
        PollFor(3);
        _motionBus.Next = Convert.FromHexString("40039C461C019AFE66500083007DFF0000000000F00020443412018000");
        Poll(100);

        Assert.Equal(
            (true, 1, 1, 0x0112),
            (_motion.Interrupted, _motion.Motion.Count, _field.Count, _motion.NewestTick)
        );
        Assert.Equal(
            [131, -131, 0, 0, -4096, 8192, 410, -410, 20_480],
            [.. Axes(_motion.Motion.Words[0]), .. Axes(_motion.Motion.Words[1]), .. Axes(_field.Words[0])]
        );
    }

    [Fact]
    public void The_pressures_that_the_makers_code_decoded_give_its_values()
    {
        PollFor(3);
        _airBus.Next = Convert.FromHexString("40F36290F2627F7F7F");
        Poll(200);

        Assert.Equal([101_325, 101_322.25], _air.Air.Values.Take(_air.Air.Count).Select(value => value / 32.0));
    }

    [Theory]
    [InlineData(60, false, 0x35)]
    [InlineData(370, false, 0x22)]
    [InlineData(370, true, 0x35)]
    public void No_sample_is_lost_or_repeated(int gapMs, bool splitFrames, int forceAddress)
    {
        (_chips.Motion.SplitsFrames, _chips.Force.Address) = (splitFrames, forceAddress);
        PollFor(3);
        (List<double> g, List<double> mt, List<double> pa) = ([], [], []);
        for (int i = 0; i < 60; i++)
        {
            Poll(gapMs);
            Assert.False(_motion.Interrupted || _air.Interrupted);
            g.AddRange(
                Enumerable
                    .Range(0, _motion.Motion.Count)
                    .Select(n => Axes(_motion.Motion.Words[(2 * n) + 1])[0] / 4096.0)
            );
            mt.AddRange(_field.Words.Take(_field.Count).Select(word => Axes(word)[2] * 80 / 32_768.0));
            pa.AddRange(_air.Air.Values.Take(_air.Air.Count).Select(value => value / 32.0));
        }

        Assert.Equal([1640, -1640, 0], Axes(_motion.Motion.Words[0]));
        Assert.All([(g, 0.004, 25), (mt, 0.02, 50), (pa, 1.0, 10)], series =>
        {
            Assert.InRange(series.Item1.Count, 0.95 * 60 * gapMs / 1000 * series.Item3, int.MaxValue);
            Assert.All(series.Item1.Zip(series.Item1.Skip(1)), step =>
                Assert.Equal(series.Item2, step.Second - step.First, series.Item2 / 3)
            );
        });
    }

    [Fact]
    public void Any_bytes_from_either_FIFO_stay_inside_the_buffers() =>
        Gen.Select(Gen.Byte.Array[1, 390], Gen.Int[0, 7].Array[30])
            .Check(values =>
            {
                (byte[] bytes, int[] kinds) = values;
                (byte Header, int Size)[] frames =
                [
                    (0x9C, 21),
                    (0x90, 9),
                    (0x8C, 13),
                    (0x84, 7),
                    (0x88, 7),
                    (0x40, 2),
                    (0x48, 2),
                    (0x94, 15),
                ];
                for (int at = 0, i = 0; at < bytes.Length && i < kinds.Length; at += frames[kinds[i++]].Size)
                {
                    bytes[at] = frames[kinds[i]].Header;
                }

                PollFor(2);
                (_motionBus.Next, _airBus.Next) = (bytes, bytes);
                Poll(500);

                Assert.InRange(2 * _motion.Motion.Count, 0, _motion.Motion.Words.Length);
                Assert.All(_motion.AuxiliaryOffsets.Take(_motion.AuxiliaryCount), offset =>
                    Assert.InRange(offset + 8, 9, _motion.Bytes.Length)
                );
                Assert.All(_air.Air.Values.Take(_air.Air.Count), value => Assert.InRange(value / 32, 0, 125_000));
            });

    [Theory]
    [InlineData("motion", SensorHealth.BrownOut)]
    [InlineData("force", SensorHealth.NoAnswer)]
    [InlineData("stuck", SensorHealth.BadData)]
    [InlineData("air", SensorHealth.BrownOut)]
    public void A_fault_is_named_and_mended(string fault, SensorHealth expected)
    {
        SensorHealth Health() =>
            fault switch
            {
                "motion" => _motion.Health,
                "air" => _air.Health,
                _ => _force.Health,
            };
        PollFor(3);
        (
            fault == "motion" ? _chips.Motion.LosePower
            : fault == "air" ? _chips.Air.LosePower
            : (Action)(() => { })
        )();
        (_chips.Force.Unplugged, _chips.Force.Stuck) = (fault == "force", fault == "stuck");
        for (int i = 0; i < 60 && Health() == SensorHealth.Running; i++)
        {
            Poll(100);
        }

        Assert.Equal(expected, Health());
        (_chips.Force.Unplugged, _chips.Force.Stuck) = (false, false);
        PollFor(5);
        Assert.All([_motion.Health, _force.Health, _air.Health], health => Assert.Equal(SensorHealth.Running, health));
    }

    private static int[] Axes(long word) => [.. Enumerable.Range(0, 3).Select(axis => AxesBlock.Axis(word, axis))];

    private void PollFor(double seconds) => Enumerable.Range(0, (int)(seconds * 10)).ToList().ForEach(_ => Poll(100));

    private void Poll(int afterMs)
    {
        _clock.Spend(afterMs * 1000L);
        _motion.Poll();
        _force.Poll(_field);
        _air.Poll();
    }

    /// <summary>Gives chosen bytes for the next read of one register.</summary>
    private sealed class CannedReads(IRegisterBus chip, int fifoRegister) : IRegisterBus
    {
        public byte[]? Next { get; set; }

        public bool TryWrite(int register, int value) => chip.TryWrite(register, value);

        public bool TryRead(int register, byte[] buffer, int count)
        {
            bool read = chip.TryRead(register, buffer, count);
            if (register == fifoRegister && Next is { } bytes)
            {
                bytes.AsSpan(0, Math.Min(count, bytes.Length)).CopyTo(buffer);
                Next = null;
            }

            return read;
        }
    }
}
