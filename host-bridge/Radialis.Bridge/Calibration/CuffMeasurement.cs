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

    // Every measurement starts with a byte of flags and three pressures: systolic, diastolic and mean.
    private const int SbpOffset = 1;
    private const int DbpOffset = 3;
    private const int RequiredBytes = 7;

    // The optional fields follow, in this order.
    private const int TimeStampBytes = 7;
    private const int PulseRateBytes = 2;
    private const int UserIdBytes = 1;
    private const int StatusBytes = 2;

    [Flags]
    private enum Contents
    {
        None = 0,
        InKpa = 0x01,
        TimeStamp = 0x02,
        PulseRate = 0x04,
        UserId = 0x08,
        Status = 0x10,
    }

    [Flags]
    private enum Status
    {
        None = 0,
        BodyMoved = 0x01,
        CuffTooLoose = 0x02,
        WrongPosition = 0x20,
    }

    /// <returns>Null when it is shorter than its flags promise.</returns>
    public static CuffMeasurement? Parse(ReadOnlySpan<byte> value)
    {
        Contents contents = value.IsEmpty ? Contents.None : (Contents)value[0];
        int BytesIf(Contents field, int bytes) => contents.HasFlag(field) ? bytes : 0;

        int statusOffset =
            RequiredBytes
            + BytesIf(Contents.TimeStamp, TimeStampBytes)
            + BytesIf(Contents.PulseRate, PulseRateBytes)
            + BytesIf(Contents.UserId, UserIdBytes);
        if (value.Length < statusOffset + BytesIf(Contents.Status, StatusBytes))
        {
            return null;
        }

        double mmHgPerUnit = contents.HasFlag(Contents.InKpa) ? MmHgPerKpa : 1;
        return new CuffMeasurement(
            Sbp: ReadSfloat(value[SbpOffset..]) * mmHgPerUnit,
            Dbp: ReadSfloat(value[DbpOffset..]) * mmHgPerUnit,
            Time: contents.HasFlag(Contents.TimeStamp) ? ReadTimeStamp(value[RequiredBytes..]) : null,
            Fault: contents.HasFlag(Contents.Status) ? FaultIn((Status)value[statusOffset]) : null
        );
    }

    private static string? FaultIn(Status status)
    {
        if (status.HasFlag(Status.BodyMoved))
        {
            return "you moved";
        }

        if (status.HasFlag(Status.CuffTooLoose))
        {
            return "it was too loose";
        }

        return status.HasFlag(Status.WrongPosition) ? "it was in the wrong position" : null;
    }

    /// <summary>A 4-bit exponent of ten and a 12-bit mantissa, both signed.</summary>
    private static double ReadSfloat(ReadOnlySpan<byte> bytes)
    {
        short word = BinaryPrimitives.ReadInt16LittleEndian(bytes);

        // The five words around 0x0800 are infinities and kinds of "no number".
        if (word is >= 0x07FE and <= 0x0802)
        {
            return double.NaN;
        }

        int mantissa = word << 20 >> 20;
        int exponent = word >> 12;
        return Math.Round(mantissa * Math.Pow(10, exponent), digits: 8);
    }

    // A year, month or day of 0 means that the clock is not set.
    private static LocalDateTime? ReadTimeStamp(ReadOnlySpan<byte> bytes)
    {
        int year = BinaryPrimitives.ReadUInt16LittleEndian(bytes);
        int month = bytes[2];
        int day = bytes[3];
        int hour = bytes[4];
        int minute = bytes[5];
        int second = bytes[6];

        bool isMonth = year is >= 1582 and <= 9998 && month is >= 1 and <= 12;
        bool isDate = isMonth && day >= 1 && day <= CalendarSystem.Iso.GetDaysInMonth(year, month);
        bool isTime = hour < 24 && minute < 60 && second < 60;
        return isDate && isTime ? new LocalDateTime(year, month, day, hour, minute, second) : null;
    }
}
