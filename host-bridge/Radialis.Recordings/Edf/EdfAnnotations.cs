using System.Globalization;

namespace Radialis.Recordings.Edf;

/// <summary>
/// The time-stamped annotation lists (TALs) of EDF+. One is an onset such as <c>+12.5</c>, perhaps a duration, and
/// texts. The first in each data record has an empty text, and gives that record's onset.
/// </summary>
internal static class EdfAnnotations
{
    /// <summary>The label of the signal that holds them.</summary>
    public const string EdfLabel = "EDF Annotations";
    public const string BdfLabel = "BDF Annotations";

    private const char BeforeDuration = '\u0015';
    private const char AroundText = '\u0014';
    private const char EndOfList = '\0';

    /// <summary>The list that says when a data record begins.</summary>
    public static string TimeKeeping(double onsetS) =>
        string.Create(CultureInfo.InvariantCulture, $"+{onsetS:0.######}{AroundText}{AroundText}{EndOfList}");

    public static string Event(double onsetS, double durationS, string text) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"+{onsetS:0.######}{BeforeDuration}{durationS:0.######}{AroundText}{text}{AroundText}{EndOfList}"
        );

    public static bool TryParseOnset(ReadOnlySpan<byte> list, out double onsetS)
    {
        int end = list.IndexOfAny((byte)AroundText, (byte)BeforeDuration);
        ReadOnlySpan<byte> onset = end < 0 ? [] : list[..end];
        return double.TryParse(onset, NumberStyles.Float, CultureInfo.InvariantCulture, out onsetS);
    }
}
