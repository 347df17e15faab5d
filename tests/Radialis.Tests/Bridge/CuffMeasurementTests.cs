using CsCheck;
using NodaTime;
using Radialis.Bridge.Calibration;
using Radialis.Core;

namespace Radialis.Tests.Bridge;

public class CuffMeasurementTests
{
    private static readonly DateTimeZone Berlin = DateTimeZoneProviders.Tzdb["Europe/Berlin"];

    [Theory]
    [InlineData("16 78 00 50 00 5D 00 EA 07 03 0E 09 1A 35 48 00 04 00", 120, 80, "2026-03-14T09:26:53")]
    [InlineData("00 B5 F4 08 10 00 00", 120.5, 80, null)]
    [InlineData("01 A0 F0 6B F0 00 00", 120.01, 80.26, null)]
    [InlineData("02 78 00 50 00 5D 00 00 00 00 00 00 00 00", 120, 80, null)]
    public void A_cuff_measurement_is_decoded(string hex, double sbp, double dbp, string? time)
    {
        CuffMeasurement reading = BluetoothCuff.Newest([Hex(hex)]);

        Assert.Equal(sbp, Math.Round(reading.Sbp, 2));
        Assert.Equal(dbp, Math.Round(reading.Dbp, 2));
        Assert.Equal(time, reading.Time?.ToString("s", null));
    }

    [Theory]
    [InlineData("00 FF 07 50 00 5D 00", "measurement failed")]
    [InlineData("00 78 00 00 08 5D 00", "measurement failed")]
    [InlineData("10 78 00 50 00 5D 00 01 00", "you moved")]
    [InlineData("12 78 00 50 00 5D 00", "could be understood")]
    [InlineData("02 78 00 50 00 5D 00 EA 07 03 0E 09 1A 35", "is not now")]
    public void A_cuff_measurement_that_is_no_fresh_reading_is_refused(string hex, string saying)
    {
        Instant now = Instant.FromUtc(2026, 3, 14, 9, 27);

        ExplainedException error = Assert.Throws<ExplainedException>(() =>
            BluetoothCuff.RequireFresh(BluetoothCuff.Newest([Hex(hex)]), now, Berlin)
        );

        Assert.Contains(saying, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Random_bytes_are_a_measurement_only_when_long_enough()
    {
        const int ShortestBytes = 7;
        const int LongestBytes = 19;
        static void AssertLengthDecides(byte[] bytes)
        {
            bool isMeasurement = CuffMeasurement.Parse(bytes) is not null;
            Assert.True(isMeasurement ? bytes.Length >= ShortestBytes : bytes.Length < LongestBytes);
        }

        Gen.Byte.Array[0, 24].Check(AssertLengthDecides, cases: 20_000);
    }

    private static byte[] Hex(string text) => Convert.FromHexString(text.Replace(" ", "", StringComparison.Ordinal));
}
