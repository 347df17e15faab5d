using System.Globalization;
using Radialis.Core;

namespace Radialis.Recordings.Writing;

/// <summary>How a channel's values map to EDF's 16-bit numbers: in so many steps up from the lowest.</summary>
internal readonly record struct EdfScale(double PhysicalMinimum, double PhysicalMaximum, int Steps)
{
    public const int DigitalMinimum = short.MinValue;

    // What a header field holds. The largest leaves room for rounding up.
    private const int FieldChars = 8;
    private const int MostDecimals = 6;
    private const double SmallestValue = -9_999_999;
    private const double LargestValue = 99_999_998;

    public int DigitalMaximum => DigitalMinimum + Steps;

    public double Middle => (PhysicalMinimum + PhysicalMaximum) / 2;

    public static EdfScale For(string channelName, Levels levels)
    {
        if (levels.Low < SmallestValue || levels.High > LargestValue)
        {
            throw new ExplainedException($"'{channelName}' has values too large for an EDF header. Use --format wfdb.");
        }

        // The converter's own steps are kept only if the header can state the ends exactly.
        double step = levels.StepWithin(1 << 16);
        double top = Math.Max(levels.High, levels.Low + step);
        double low = RoundToField(levels.Low, MidpointRounding.ToEven);
        double high = RoundToField(top, MidpointRounding.ToEven);
        double roundingError = Math.Abs(low - levels.Low) + Math.Abs(high - levels.High);
        if (roundingError < step / 100)
        {
            return new EdfScale(low, high, Steps: (int)Math.Round((high - low) / step));
        }

        return new EdfScale(
            PhysicalMinimum: RoundToField(levels.Low, MidpointRounding.ToNegativeInfinity),
            PhysicalMaximum: RoundToField(top, MidpointRounding.ToPositiveInfinity),
            Steps: ushort.MaxValue
        );
    }

    /// <summary>Rounds to as many decimals as a header field has room for.</summary>
    public static double RoundToField(double value, MidpointRounding rounding) =>
        Enumerable
            .Range(0, MostDecimals + 1)
            .Select(dropped => Math.Round(value, MostDecimals - dropped, rounding))
            .First(rounded => FieldText(rounded).Length <= FieldChars);

    public static string FieldText(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    public short ToDigital(double value)
    {
        double steps = Math.Round((value - PhysicalMinimum) / (PhysicalMaximum - PhysicalMinimum) * Steps);
        return (short)(DigitalMinimum + Math.Clamp(steps, 0, Steps));
    }
}
