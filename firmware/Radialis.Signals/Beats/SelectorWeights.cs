namespace Radialis.Signals;

/// <summary>
/// What a <see cref="BeatSelector"/> needs to know about one kind of signal.
/// Q8 values are log2 ratios (256 a doubling); Q4 values are multipliers (16 is one).
/// </summary>
internal sealed class SelectorWeights
{
    /// <summary>
    /// A peak is decided once this much signal has followed it.
    /// This, a hop, and what measuring looks back over must together fit in a trace.
    /// </summary>
    public int LagTicks;

    /// <summary>How often peaks are decided, and the floor noted.</summary>
    public int HopTicks;

    /// <summary>No two beats are closer than this.</summary>
    public int RefractoryTicks;

    /// <summary>The threshold sinks by this share of the usual beat's lead over the floor.</summary>
    public int DepthShareQ4;

    /// <summary>However clean the signal, the threshold is no further below the usual beat than this.</summary>
    public int MaxDepthQ8;

    /// <summary>The cost of a beat coming early.</summary>
    public int EarlyWeightQ4;

    /// <summary>The cost of a pause, which is what makes a weak peak inside it worth taking.</summary>
    public int LateWeightQ4;

    /// <summary>An interval within this of the usual one is free.</summary>
    public int RhythmSlackQ8;

    /// <summary>One interval adds no more than this to the rhythm's unrest.</summary>
    public int MostUnrestQ8;

    /// <summary>A beat that comes early has had less time to fill, which shows in a pulse and not in an ECG.</summary>
    public bool HasFaintEarlyBeats;

    /// <summary>How much an uneven rhythm excuses early and late beats.</summary>
    public int UnrestWeightQ4;

    /// <summary>A peak this soon after a much sharper one may be its T wave or dicrotic wave.</summary>
    public int EchoTicks;

    /// <summary>The cost of following a much sharper peak so closely.</summary>
    public int EchoWeightQ4;

    /// <summary>How much blunter than the last a beat may be for free, per tick past the refractory time.</summary>
    public int EchoEaseQ8;

    /// <summary>A T wave may top its beat, so <see cref="EchoHabit"/> goes by sharpness for its height.</summary>
    public bool EchoMayBeTaller;

    /// <summary>A peak this far under the one before it does not matter to that habit.</summary>
    public int FaintestEchoQ8;

    /// <summary>A habitual echo is at least this much blunter than its beat.</summary>
    public int LeastBlunterQ8;

    /// <summary>It comes within this of its usual time.</summary>
    public int EchoSlackTicks;

    /// <summary>It is also blunter than this, which for the ECG is a narrow QRS complex.</summary>
    public int KeenestEchoQ8 = int.MaxValue;

    public static SelectorWeights ForEcg() =>
        new()
        {
            LagTicks = 200,
            HopTicks = Trace.HopTicks,
            RefractoryTicks = 24,
            DepthShareQ4 = 11,
            MaxDepthQ8 = 672,
            EarlyWeightQ4 = 20,
            LateWeightQ4 = 20,
            RhythmSlackQ8 = 24,
            MostUnrestQ8 = 128,
            UnrestWeightQ4 = 32,
            EchoTicks = 55,
            EchoWeightQ4 = 48,
            EchoEaseQ8 = 24,
            EchoMayBeTaller = true,
            FaintestEchoQ8 = 256,
            LeastBlunterQ8 = 32,
            EchoSlackTicks = 4,
            KeenestEchoQ8 = -1000,
        };

    public static SelectorWeights ForPpg() =>
        new()
        {
            LagTicks = 184,
            HopTicks = 2 * Trace.HopTicks,
            RefractoryTicks = 28,
            DepthShareQ4 = 16,
            MaxDepthQ8 = 512,
            EarlyWeightQ4 = 28,
            LateWeightQ4 = 28,
            RhythmSlackQ8 = 12,
            MostUnrestQ8 = 176,
            HasFaintEarlyBeats = true,
            UnrestWeightQ4 = 8,
            EchoTicks = 40,
            EchoWeightQ4 = 16,
            EchoEaseQ8 = 24,
            FaintestEchoQ8 = 1024,
            LeastBlunterQ8 = 80,
            EchoSlackTicks = 8,
        };

    /// <summary>Decided sooner, so that a beat's force pulse is known by the time its R peak is.</summary>
    public static SelectorWeights ForForce()
    {
        SelectorWeights weights = ForPpg();
        weights.LagTicks = 100;
        return weights;
    }
}
