using Radialis.Core;

namespace Radialis.Recordings;

/// <summary>What the readers accept. Past these, a file is far more likely damaged or misread than real.</summary>
internal static class Limits
{
    public const double LongestS = 31 * 86_400;
    public const double LowestRateHz = 10;
    public const double HighestRateHz = 50_000;
    public const int MostChannels = 1024;

    /// <summary>Of one channel: three weeks at 1,000 a second.</summary>
    public const long MostSamples = 1_999_999_999;

    public const long MostUnpackedBytes = 64L << 30;

    /// <summary>Recordings shrink some tenfold in gzip.</summary>
    public const int MostExpansion = 200;

    public static string Summary => $"the limits are {HighestRateHz} samples a second, 2 billion samples and 31 days";

    public static bool Allow(double samples, double rateHz) =>
        rateHz is > 0 and <= HighestRateHz && samples is >= 0 and <= MostSamples && samples / rateHz <= LongestS;

    /// <summary>
    /// A file that was cut short is read as far as it goes, with a note. With under 1 % left it is refused, as its
    /// header cannot be believed.
    /// </summary>
    public static void CheckLength(string path, long held, long claimed, string what, List<string> notes)
    {
        if (held == 0 || held < claimed / 100)
        {
            throw new ExplainedException(
                $"{path} holds {held} {what}, and its header says {claimed}. "
                    + "The file is cut short: copy or download it again."
            );
        }

        string note = $"{path} is cut short: it holds {held} of {claimed} {what}, and only those are read.";
        if (held < claimed && !notes.Contains(note))
        {
            notes.Add(note);
        }
    }
}
