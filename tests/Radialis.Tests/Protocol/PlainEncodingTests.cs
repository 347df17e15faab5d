using CsCheck;
using Radialis.Protocol;

namespace Radialis.Tests.Protocol;

public class PlainEncodingTests
{
    private const long TimeUs = 123_456_789_012;
    private const int PeriodUs = 20_000;

    [Fact]
    public void The_checksum_by_words_is_the_checksum_by_bits() =>
        Gen.Select(Gen.Byte.Array[7, 263], Gen.Int[0, 7])
            .Check(values =>
            {
                (byte[] bytes, int offset) = values;

                Assert.Equal(
                    PlainEncoding.Checksum(bytes[offset..]),
                    Crc32.Compute(bytes, offset, bytes.Length - offset)
                );
            });

    [Fact]
    public void A_beat_written_in_three_words_is_the_beat_written_by_fields() =>
        Gen.Int.Check(
            seed =>
            {
                BeatRecord beat = RandomBeat(new Random(seed));
                byte[] bytes = new byte[BeatRecord.Size];

                beat.Write(bytes, 0);

                Assert.Equal(PlainEncoding.Beat(beat), bytes);
            },
            cases: 2000
        );

    [Fact]
    public void A_trace_is_its_values_one_by_one() =>
        Gen.Int[-(1 << 23), (1 << 23) - 1]
            .Array[24]
            .Check(values =>
            {
                var block = new TraceBlock(Streams.Pose, width: 8, capacity: 3)
                {
                    Count = 3,
                    TimeUs = TimeUs,
                    PeriodUsQ8 = PeriodUs << 8,
                };
                values.CopyTo(block.Values, 0);
                var frame = new Frame();

                block.Write(frame, first: 1);

                Assert.Equal(
                    PlainEncoding.Trace(Streams.Pose, 8, TimeUs + PeriodUs, PeriodUs << 8, values[8..]),
                    Body(frame)
                );
            });

    [Fact]
    public void Packed_axes_are_sent_as_their_values_one_by_one() =>
        Gen
            .Long.Array[8]
            .Check(words =>
            {
                var block = new AxesBlock(sensors: 2, capacity: 4)
                {
                    Count = 4,
                    TimeUs = TimeUs,
                    PeriodUsQ8 = PeriodUs << 8,
                };
                words.CopyTo(block.Words, 0);
                int[] values =
                [
                    .. words[2..]
                        .SelectMany(word => new int[] { (short)word, (short)(word >> 16), (short)(word >> 32) }),
                ];
                var frame = new Frame();

                block.Write(frame, Streams.Motion, first: 1);

                Assert.Equal(
                    PlainEncoding.Trace(Streams.Motion, 6, TimeUs + PeriodUs, PeriodUs << 8, values),
                    Body(frame)
                );
            });

    private static byte[] Body(Frame frame) => frame.Bytes.AsSpan(Frame.BodyOffset, frame.BodyLength).ToArray();

    // The measurements reach past what their fields hold.
    private static BeatRecord RandomBeat(Random random) =>
        new()
        {
            TimeUs = random.NextInt64(Radialis.Protocol.Record.TimeLimitUs),
            IntervalUs = random.Next(-100_000, 5_000_000),
            FootUs = random.Next(-50_000, 1_000_000),
            SbpQ2 = random.Next(2500),
            DbpQ2 = random.Next(1300),
            SbpSdQ2 = random.Next(300),
            DbpSdQ2 = random.Next(150),
            Quality = random.Next(101),
            Flags = (BeatFlags)random.Next(1 << 15),
            Sources = (PressureSources)random.Next(4),
            Arm = (ArmPosition)random.Next(4),
            HeightCm = random.Next(-110, 110),
            RiseUs = random.Next(-10_000, 300_000),
            CrestUs = random.Next(600_000),
            WidthUs = random.Next(1_200_000),
            AmplitudeLog = random.Next(300),
            ForceAmplitudeLog = random.Next(300),
            ForceMeanQ6 = random.Next(64),
            ForceNotchQ5 = random.Next(32),
            NotchUs = random.Next(1_200_000),
            ForceLevelQ6 = random.Next(-128, 128),
        };
}
