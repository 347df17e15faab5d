using System.Buffers.Binary;
using NodaTime;

namespace Radialis.Bridge.Calibration;

/// <summary>A Bluetooth cuff's Blood Pressure Measurement (0x2A35), in mmHg.</summary>
/// <param name="Sbp">NaN when the cuff has no value.</param>
/// <param name="Dbp">NaN when the cuff has no value.</param>
/// <param name="Time">By the cuff's own clock, which knows no zone.</param>
/// <param name="Fault">What the cuff says was wrong, or null.</param>
internal sealed record CuffMeasurement(double Sbp, double Dbp, LocalDateTime? Time, string? Fault)
{
    public const string Service = "00001810-0000-1000-8000-00805f9b34fb";
    public const string Characteristic = "00002a35-0000-1000-8000-00805f9b34fb";

    private const double MmHgPerKpa = 7.50062;

    /// <returns>Null when it is shorter than its flags promise.</returns>
    public static CuffMeasurement? Parse(ReadOnlySpan<byte> value)
    {
        int flags = value.IsEmpty ? 0 : value[0];
        int Size(int bit, int bytes) => (flags & (1 << bit)) != 0 ? bytes : 0;
        int statusAt = 7 + Size(1, 7) + Size(2, 2) + Size(3, 1);
        if (value.Length < statusAt + Size(4, 2))
        {
            return null;
        }

        double scale = (flags & 1) != 0 ? MmHgPerKpa : 1;
        int status = Size(4, 2) > 0 ? value[statusAt] : 0;
        return new CuffMeasurement(
            Sfloat(value[1..]) * scale,
            Sfloat(value[3..]) * scale,
            Size(1, 7) > 0 ? Stamp(value[7..]) : null,
            (status & 0x01) != 0 ? "you moved"
                : (status & 0x02) != 0 ? "it was too loose"
                : (status & 0x20) != 0 ? "it was in the wrong position"
                : null
        );
    }

    /// <summary>A 4-bit exponent of ten and a 12-bit mantissa. The five words around 0x0800 are infinities and kinds of "no number".</summary>
    private static double Sfloat(ReadOnlySpan<byte> bytes)
    {
        short word = BinaryPrimitives.ReadInt16LittleEndian(bytes);
        return word is >= 0x07FE and <= 0x0802
            ? double.NaN
            : Math.Round((word << 20 >> 20) * Math.Pow(10, word >> 12), 8);
    }

    // A year, month or day of 0 means that the clock is not set.
    private static LocalDateTime? Stamp(ReadOnlySpan<byte> bytes)
    {
        (int year, int month, int day) = (BinaryPrimitives.ReadUInt16LittleEndian(bytes), bytes[2], bytes[3]);
        bool valid =
            year is >= 1582 and <= 9998
            && month is >= 1 and <= 12
            && day >= 1
            && day <= CalendarSystem.Iso.GetDaysInMonth(year, month)
            && bytes[4] < 24
            && bytes[5] < 60
            && bytes[6] < 60;
        return valid ? new LocalDateTime(year, month, day, bytes[4], bytes[5], bytes[6]) : null;
    }
}
