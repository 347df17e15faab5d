using System.Numerics;
using CsCheck;
using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Simulator.Chips;

namespace Radialis.Tests.Drivers;

public sealed class WristChipTests : IClock, IWrist
{
    private const int MotionFifoRegister = 0x24;
    private const int AirFifoRegister = 0x29;

    // Kinds of BMI160 frame, each with its size in bytes.
    private static readonly (byte Header, int Size)[] FrameKinds =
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

    // The headers that 40 ms of sampling may come under: together, apart, and with an interrupt tag.
    private static readonly byte[][] HeaderRuns =
    [
        [0x9C, 0x90],
        [0x90, 0x8C, 0x90],
        [0x88, 0x94, 0x90],
        [0x9D, 0x90],
        [0x9C, 0x91],
        [0x9C],
    ];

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
        _motionBus = new CannedReads(_chips.Motion, MotionFifoRegister);
        _airBus = new CannedReads(_chips.Air, AirFifoRegister);
        _motion = new Bmi160(_motionBus, this);
        _force = new Tmag5273(_motion, new AuxiliaryBus(_motionBus), this);
        _air = new Bmp581(_airBus, this);
    }

    WristParts IWrist.Parts => WristParts.All;

    private IEnumerable<int> PressuresQ5 => _air.Air.Values.Take(_air.Air.Count);

    public long NowUs() => _clock.NowUs;

    // Ramps, so that a lost or repeated sample shows.
    public bool TryMotion(double timeS, out Vector3 accelerationG, out Vector3 turnDps)
    {
        accelerationG = new Vector3((float)timeS / 10, -0.5f, 1);
        turnDps = new Vector3(100, -100, 0);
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

        Assert.Equal([101_325, 101_322.25], PressuresQ5.Select(value => value / 32.0));
    }

    [Theory]
    [InlineData(60, false, 0x35)]
    [InlineData(370, false, 0x22)]
    [InlineData(370, true, 0x35)]
    public void No_sample_is_lost_or_repeated(int gapMs, bool splitFrames, int forceAddress)
    {
        const int Polls = 60;
        _chips.Motion.SplitsFrames = splitFrames;
        _chips.Force.Address = forceAddress;
        PollFor(3);
        List<double> accelerationsG = [];
        List<double> fieldsMt = [];
        List<double> pressuresPa = [];

        for (int poll = 0; poll < Polls; poll++)
        {
            Poll(gapMs);
            Assert.False(_motion.Interrupted || _air.Interrupted);
            for (int sample = 0; sample < _motion.Motion.Count; sample++)
            {
                accelerationsG.Add(Axes(_motion.Motion.Words[(2 * sample) + 1])[0] / 4096.0);
            }

            fieldsMt.AddRange(_field.Words.Take(_field.Count).Select(word => Axes(word)[2] * 80 / 32_768.0));
            pressuresPa.AddRange(PressuresQ5.Select(value => value / 32.0));
        }

        Assert.Equal([1640, -1640, 0], Axes(_motion.Motion.Words[0]));
        AssertRamp(accelerationsG, step: 0.004, rateHz: 25);
        AssertRamp(fieldsMt, step: 0.02, rateHz: 50);
        AssertRamp(pressuresPa, step: 1.0, rateHz: 10);

        void AssertRamp(List<double> samples, double step, int rateHz)
        {
            Assert.InRange(samples.Count, 0.95 * Polls * gapMs / 1000 * rateHz, int.MaxValue);
            Assert.All(samples.Zip(samples.Skip(1), (before, after) => after - before), rise =>
                Assert.Equal(step, rise, step / 3)
            );
        }
    }

    [Fact]
    public void Motion_and_force_are_unpacked_as_the_plain_forms_unpack_them() =>
        Gen.Select(Gen.Int[0, HeaderRuns.Length - 1].Array[1, 10], Gen.Int)
            .Check(values =>
            {
                (int[] runs, int seed) = values;
                byte[] fifo = RandomFrames(runs.SelectMany(run => HeaderRuns[run]), new Random(seed));
                (List<int> motionAxes, List<byte[]> auxiliary) = PlainFifo.ParseMotion(fifo);
                PollFor(2);

                _motionBus.Next = fifo;
                Poll(500);

                Assert.Equal(motionAxes, _motion.Motion.Words.Take(2 * _motion.Motion.Count).SelectMany(Axes));
                Assert.Equal(
                    auxiliary.SelectMany(PlainFifo.ForceAxes),
                    _field.Words.Take(_field.Count).SelectMany(Axes)
                );
            });

    [Fact]
    public void Pressures_are_unpacked_as_the_plain_form_unpacks_them() =>
        Gen.Int[30_000 * 64, 125_000 * 64]
            .Array[1, 5]
            .Check(pressuresQ6 =>
            {
                byte[][] frames = [.. pressuresQ6.Select(pressure => BitConverter.GetBytes(pressure)[..3])];
                PollFor(1);

                _airBus.Next = [.. frames.SelectMany(frame => frame), 0x7F, 0x7F, 0x7F];
                Poll(500);

                Assert.Equal(frames.Select(PlainFifo.PressureQ5), PressuresQ5);
            });

    [Fact]
    public void Any_bytes_from_either_FIFO_stay_inside_the_buffers() =>
        Gen.Select(Gen.Byte.Array[1, 390], Gen.Int[0, 7].Array[30])
            .Check(values =>
            {
                (byte[] bytes, int[] kinds) = values;
                PlantHeaders(bytes, kinds);
                PollFor(2);

                _motionBus.Next = bytes;
                _airBus.Next = bytes;
                Poll(500);

                Assert.InRange(2 * _motion.Motion.Count, 0, _motion.Motion.Words.Length);
                Assert.All(_motion.AuxiliaryOffsets.Take(_motion.AuxiliaryCount), offset =>
                    Assert.InRange(offset + 8, 9, _motion.Bytes.Length)
                );
                Assert.All(PressuresQ5, value => Assert.InRange(value / 32, 0, 125_000));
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
        if (fault == "motion")
        {
            _chips.Motion.LosePower();
        }
        else if (fault == "air")
        {
            _chips.Air.LosePower();
        }

        _chips.Force.Unplugged = fault == "force";
        _chips.Force.Stuck = fault == "stuck";
        for (int i = 0; i < 60 && Health() == SensorHealth.Running; i++)
        {
            Poll(100);
        }

        Assert.Equal(expected, Health());
        _chips.Force.Unplugged = false;
        _chips.Force.Stuck = false;
        PollFor(5);
        Assert.All([_motion.Health, _force.Health, _air.Health], health => Assert.Equal(SensorHealth.Running, health));
    }

    private static int[] Axes(long word) => [.. Enumerable.Range(0, 3).Select(axis => AxesBlock.Axis(word, axis))];

    private static void PlantHeaders(byte[] bytes, int[] kinds)
    {
        int at = 0;
        for (int i = 0; i < kinds.Length && at < bytes.Length; i++)
        {
            bytes[at] = FrameKinds[kinds[i]].Header;
            at += FrameKinds[kinds[i]].Size;
        }
    }

    /// <summary>Frames of random samples under the given headers, and then the header that ends the data.</summary>
    private static byte[] RandomFrames(IEnumerable<byte> headers, Random random)
    {
        List<byte> fifo = [];
        foreach (byte header in headers)
        {
            byte[] frame = new byte[FrameKinds.Single(kind => kind.Header == (header & 0xFC)).Size];
            random.NextBytes(frame);
            frame[0] = header;
            fifo.AddRange(frame);
        }

        return [.. fifo, 0x80];
    }

    private void PollFor(double seconds)
    {
        for (int poll = 0; poll < (int)(seconds * 10); poll++)
        {
            Poll(100);
        }
    }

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
