using Radialis.Protocol;

namespace Radialis.Core;

/// <summary>A force pulse. Its shares are of its height above its onset.</summary>
/// <param name="AmplitudeLog">Its height as it is logged, in 32nds of a doubling.</param>
/// <param name="MeanShare">Where its mean lies.</param>
/// <param name="NotchShare">Where its incisura lies, if it has one.</param>
/// <param name="NotchMs">From its foot to that incisura.</param>
internal sealed record ForceShape(int AmplitudeLog, double MeanShare, double? NotchShare, double? NotchMs)
{
    public const double MicroteslaPerCount = 80_000.0 / 32_768;

    /// <summary>How far its mean lies above that of the last few seconds.</summary>
    public double LevelShare { get; init; }

    public double AmplitudeMicrotesla => 4 * MicroteslaPerCount * Math.Pow(2, AmplitudeLog / 32.0);

    /// <returns>Null when the beat had no force pulse.</returns>
    public static ForceShape? From(BeatRecord record)
    {
        if (record.ForceAmplitudeLog == 0)
        {
            return null;
        }

        double? notchShare = record.ForceNotchQ5 == 0 ? null : record.ForceNotchQ5 / 32.0;
        double? notchMs = record.NotchUs == 0 ? null : record.NotchUs / 1000.0;
        return new ForceShape(record.ForceAmplitudeLog, record.ForceMeanQ6 / 64.0, notchShare, notchMs)
        {
            LevelShare = record.ForceLevelQ6 / 64.0,
        };
    }
}
