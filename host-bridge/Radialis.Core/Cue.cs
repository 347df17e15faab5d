namespace Radialis.Core;

/// <summary>What the wearer is asked to do next.</summary>
internal enum Cue
{
    HoldLevel,
    Hang,
    Raise,
    Lie,
    Stand,
    Relax,

    /// <summary>The same, once the cuff has finished.</summary>
    RelaxAfterCuff,
}
