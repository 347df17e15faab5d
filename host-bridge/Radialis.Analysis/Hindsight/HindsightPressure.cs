using Radialis.Protocol;

namespace Radialis.Analysis.Hindsight;

/// <summary>
/// A pressure and its SDs in quarters of a mmHg, as a beat's record holds them. With no sources there is none, and the
/// flags say why.
/// </summary>
internal readonly record struct HindsightPressure(BeatFlags Flags)
{
    public PressureSources Sources { get; init; }

    public int SbpQ2 { get; init; }

    public int DbpQ2 { get; init; }

    public int SbpSdQ2 { get; init; }

    public int DbpSdQ2 { get; init; }
}
