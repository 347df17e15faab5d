using MathNet.Numerics.Statistics;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis.Standing;

/// <summary>What the sensors at the wrist measured of a stand-up.</summary>
/// <param name="Rose">
/// True if the device saw the wearer get up, and false if it saw the wrist keep still. It misses some stand-ups, so a
/// movement that it did not recognise leaves this null.
/// </param>
/// <param name="ForcePulseChangePercent">Of its median height from 30 s on, against the minute before.</param>
internal readonly record struct WristResponse(bool? Rose, double? ForcePulseChangePercent)
{
    /// <summary>A rise that begins this long before or after its cue is still the one that was asked for.</summary>
    public const double RiseWithinS = 30;

    private const double StillBeforeS = 10;

    // In a longer gap between beats the wrist could move unseen.
    private const double LongestGapS = 3;

    /// <param name="beats">In time order.</param>
    /// <param name="standing">From when the wearer was to get up.</param>
    /// <param name="sawRise">Whether the device logged a stand-up then.</param>
    /// <param name="domeShifted">Whether the strap's hold changed, which changes the force pulse by itself.</param>
    public static WristResponse Of(IReadOnlyList<Beat> beats, TimeRange standing, bool sawRise, bool domeShifted)
    {
        var rising = new TimeRange(
            standing.FromS - StillBeforeS,
            Math.Min(standing.FromS + RiseWithinS, standing.UntilS)
        );
        bool? rose = null;
        if (sawRise || KeptStill(beats, rising))
        {
            rose = sawRise;
        }

        var resting = new TimeRange(standing.FromS - StandUp.RestS, standing.FromS - StandCurve.RestEndsBeforeS);
        TimeRange settled = standing with { FromS = standing.FromS + StandCurve.HalfMinuteS };
        double? heightRatio = ForcePulseMicrotesla(beats, settled) / ForcePulseMicrotesla(beats, resting);
        return new WristResponse(rose, domeShifted ? null : 100 * (heightRatio - 1));
    }

    private static bool KeptStill(IReadOnlyList<Beat> beats, TimeRange range)
    {
        double stillUntilS = range.FromS;
        foreach (Beat beat in beats.Where(beat => range.Holds(beat.TimeS)))
        {
            bool wasWatched = beat.Arm != ArmPosition.Unknown && beat.TimeS - stillUntilS <= LongestGapS;
            if (!wasWatched || beat.Flags.HasFlag(BeatFlags.Moving))
            {
                return false;
            }

            stillUntilS = beat.TimeS;
        }

        return range.UntilS - stillUntilS <= LongestGapS;
    }

    private static double? ForcePulseMicrotesla(IReadOnlyList<Beat> beats, TimeRange range)
    {
        const BeatFlags Disturbed = BeatFlags.Moving | BeatFlags.ForceNoise;
        IEnumerable<Beat> quiet = beats.Where(beat => range.Holds(beat.TimeS) && (beat.Flags & Disturbed) == 0);
        double[] heights = [.. quiet.Select(beat => beat.Force?.AmplitudeMicrotesla).OfType<double>()];
        return heights.Length >= StandCurve.FewestBeats ? heights.Median() : null;
    }
}
