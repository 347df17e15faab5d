using Radialis.Protocol;

namespace Radialis.Signals;

internal enum DetectionKind
{
    Beat,

    /// <summary>The signal's state changed.</summary>
    State,

    /// <summary>The signal is not continuous across this position.</summary>
    Break,
}

/// <summary>Something a detector found. Instances are reused. Lengths are in Q8 samples, 0 when unknown.</summary>
internal sealed class Detection
{
    /// <summary>Where the level and the mean lie in <see cref="ForceShape"/>.</summary>
    public const int LevelShift = 16;
    public const int MeanShift = 8;

    public DetectionKind Kind;

    /// <summary>The R peak, the pulse's foot, or where the state changed.</summary>
    public long PositionQ8;

    public SignalState State;

    /// <summary>0 to 100.</summary>
    public int Quality;

    /// <summary>The beat may be noise, so nothing is measured from it.</summary>
    public bool Doubtful;

    /// <summary>Worse than doubtful: noise alone would look like this.</summary>
    public bool NoiseLike;

    /// <summary>From a pulse's foot to its steepest rise.</summary>
    public int RiseQ8;

    /// <summary>From a pulse's foot to its peak.</summary>
    public int CrestQ8;

    /// <summary>A PPG pulse's width at half height, or a force pulse's time from foot to incisura.</summary>
    public int SpanQ8;

    /// <summary>A PPG pulse's height in millionths of the light level, or a force pulse's in quarter counts.</summary>
    public int Amplitude;

    /// <summary>
    /// A force pulse's level, mean and incisura as a beat record holds them, a byte each from the highest.
    /// They share an int to save heap, here and in each queue.
    /// </summary>
    public int ForceShape;
}
