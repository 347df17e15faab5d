using CsCheck;
using Radialis.Protocol;

namespace Radialis.Tests.Protocol;

public class RecordTests
{
    private static BeatRecord Example =>
        new()
        {
            TimeUs = 12_345_750,
            IntervalUs = 833_250,
            FootUs = 221_500,
            SbpQ2 = 490,
            DbpQ2 = 313,
            SbpSdQ2 = 50,
            DbpSdQ2 = 28,
            Quality = 97,
            Flags = BeatFlags.Irregular,
            Sources = PressureSources.Arrival,
            Arm = ArmPosition.Heart,
            HeightCm = -6,
            RiseUs = 56_000,
            CrestUs = 150_000,
            WidthUs = 300_000,
            AmplitudeLog = 163,
        };

    [Fact]
    public void A_beat_is_the_bytes_that_the_protocol_page_shows()
    {
        byte[] bytes = new byte[BeatRecord.Size];
        Example.Write(bytes, 0);

        Assert.InRange(bytes.Length, 1, 24);
        Assert.Contains(
            BitConverter.ToString(bytes).Replace('-', ' '),
            File.ReadAllText(Repo.File("docs/protocol.md")),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Every_bit_of_a_beat_survives_reading_and_writing() =>
        Gen
            .Byte.Array[22]
            .Check(payload =>
            {
                byte[] bytes = [1, 22, .. payload];
                byte[] again = new byte[bytes.Length];
                var beat = new BeatRecord();

                Assert.True(beat.TryRead(bytes, 0));
                if (beat.HeightCm < -31 * BeatRecord.HeightStepCm)
                {
                    // The one code that is never written.
                    return;
                }

                beat.Write(again, 0);
                Assert.Equal(bytes, again);
            });

    [Fact]
    public void A_value_too_large_becomes_unknown_but_an_uncertainty_saturates()
    {
        byte[] bytes = new byte[BeatRecord.Size];
        var beat = new BeatRecord
        {
            IntervalUs = 5_000_000,
            RiseUs = -9000,
            SbpSdQ2 = 4000,
            Quality = 50,
        };
        beat.Write(bytes, 0);
        beat.TryRead(bytes, 0);

        Assert.Equal((0, 0, 254, 50), (beat.IntervalUs, beat.RiseUs, beat.SbpSdQ2, beat.Quality));
    }

    [Theory]
    [InlineData(21, false)]
    [InlineData(26, true)]
    public void A_longer_beat_from_a_later_firmware_is_read_and_a_shorter_one_is_not(byte length, bool readable)
    {
        byte[] bytes = new byte[40];
        Example.Write(bytes, 0);
        bytes[1] = length;

        Assert.Equal(readable, new BeatRecord().TryRead(bytes, 0));
    }

    [Fact]
    public void Signed_and_wide_fields_round_trip() =>
        Gen.Select(
                Gen.Long[0, (Radialis.Protocol.Record.TimeLimitUs / 250) - 1],
                Gen.Int,
                Gen.Short,
                Gen.Long[0, (1L << 48) - 1]
            )
            .Check(values =>
            {
                (long steps, int value, short slope, long utcMs) = values;
                byte[] bytes = new byte[220];
                var writtenEvent = new EventRecord
                {
                    TimeUs = steps * 250,
                    Code = EventCode.Mark,
                    Value = value,
                };
                var writtenCalibration = new CalibrationRecord();
                writtenCalibration.Sbp.SlopesQ12[4] = slope;
                writtenCalibration.Dbp.CurveQ8[3] = -8_000_000;
                var mark = new EventRecord();
                var calibration = new CalibrationRecord();
                var clock = new ClockRecord();

                writtenEvent.Write(bytes, 1);
                writtenCalibration.Write(bytes, 70);
                new ClockRecord { UtcMs = utcMs, Remembered = true }.Write(bytes, 50);

                Assert.True(mark.TryRead(bytes, 1) && calibration.TryRead(bytes, 70) && clock.TryRead(bytes, 50));
                Assert.Equal((steps * 250, value), (mark.TimeUs, mark.Value));
                Assert.Equal((slope, -8_000_000), ((short)calibration.Sbp.SlopesQ12[4], calibration.Dbp.CurveQ8[3]));
                Assert.Equal((utcMs, true), (clock.UtcMs, clock.Remembered));
            });

    [Fact]
    public void The_checksum_is_the_standard_CRC_32() =>
        Assert.Equal(unchecked((int)0xCBF43926), Crc32.Compute("123456789"u8.ToArray(), 0, 9));
}
