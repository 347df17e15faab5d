using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis.Rhythm;

/// <summary>All that the rhythm is judged by. Every release has logged it for each beat.</summary>
/// <param name="TimeS">On any clock.</param>
/// <param name="IntervalMs">From the last R peak, or from the last pulse if it has none. 0 is unknown.</param>
/// <param name="Quality">As logged, from 0 to 100.</param>
/// <param name="Flags">As logged.</param>
internal readonly record struct RhythmBeat(double TimeS, double IntervalMs, int Quality, BeatFlags Flags)
{
    private const int LeastUsualQuality = 80;

    public bool HasRPeak => !Has(BeatFlags.NoRPeak);

    public bool IsMoving => Has(BeatFlags.Moving);

    /// <summary>Whether it is known to look like its neighbours. A noisy pulse halves the logged quality.</summary>
    public bool LooksUsual => (Has(BeatFlags.PpgNoise) ? 2 * Quality : Quality) >= LeastUsualQuality;

    /// <summary>
    /// Whether it is known to look different, as a beat from the ventricles does. The quality is that of the worse
    /// signal, so with a doubtful pulse it says nothing against the R peak.
    /// </summary>
    public bool LooksOdd => !LooksUsual && (Has(BeatFlags.NoPulse) || !Has(BeatFlags.PpgNoise | BeatFlags.ForceNoise));

    /// <summary>An odd complex that no pulse bears out may be an artefact.</summary>
    public bool MayBeArtefact => LooksOdd && Has(BeatFlags.NoPulse);

    public static RhythmBeat From(Beat beat) =>
        new(beat.TimeS, beat.RrMs ?? beat.PulseIntervalMs ?? 0, beat.Quality, beat.Flags);

    /// <summary>Whether it has any of the flags.</summary>
    public bool Has(BeatFlags flags) => (Flags & flags) != 0;
}
