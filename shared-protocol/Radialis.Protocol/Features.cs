namespace Radialis.Protocol;

/// <summary>
/// What pressure is estimated from, as indices into the arrays of a calibration. Values are Q4: 16ths of their unit.
/// </summary>
public static class Features
{
    /// <summary>From the R peak to the foot, in ms.</summary>
    public const int Arrival = 0;

    /// <summary>From the foot to the steepest rise, in ms.</summary>
    public const int Rise = 1;

    /// <summary>From the foot to the peak, in ms.</summary>
    public const int Crest = 2;

    /// <summary>Beats a minute.</summary>
    public const int Rate = 3;

    /// <summary>The width at half height, in ms.</summary>
    public const int Width = 4;

    public const int Count = 5;

    /// <summary>
    /// Each is the median of this many beats, which ignores two bad ones and follows a real step on the third.
    /// </summary>
    public const int SmoothingBeats = 5;

    private const int ShortestIntervalUs = 200_000;
    private const int MinuteUsQ4 = 60_000_000 * 16;

    /// <returns>0 when the beat lacks it. A force pulse's shape is not the finger's, and counts as lacking.</returns>
    public static int ValueQ4(BeatRecord beat, int feature) =>
        feature switch
        {
            // Times 2 / 125 turns µs into 16ths of a ms.
            Arrival => beat.FootUs * 2 / 125,
            Rise => (beat.Flags & BeatFlags.ForcePulse) != 0 ? 0 : beat.RiseUs * 2 / 125,
            Crest => (beat.Flags & BeatFlags.ForcePulse) != 0 ? 0 : beat.CrestUs * 2 / 125,
            Rate => beat.IntervalUs < ShortestIntervalUs ? 0 : MinuteUsQ4 / beat.IntervalUs,
            _ => beat.WidthUs * 2 / 125,
        };

    /// <summary>
    /// A larger change, in whole units, counts as this much. A pulse's shape can jump for reasons that have nothing to
    /// do with pressure, as when its dicrotic wave crosses half height.
    /// </summary>
    public static int MostChange(int feature) =>
        feature switch
        {
            Arrival => 1000,
            Rise => 16,
            Crest => 60,
            Rate => 80,
            _ => 100,
        };
}
