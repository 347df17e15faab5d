namespace Radialis.Signals;

/// <summary>
/// The last 2.5 s of one signal, filtered, in ticks of 10 ms. An int counts ticks for longer than a boot can last.
/// </summary>
internal sealed class Trace
{
    /// <summary>
    /// The gain of every filter. A 19-bit sample times this is under 2^26, which leaves five bits for sums and
    /// differences.
    /// </summary>
    public const int Gain = 84;

    public const int Capacity = 256;
    public const int Mask = Capacity - 1;

    /// <summary>Detectors work on this many ticks at a time, or twice as many, from multiples of that.</summary>
    public const int HopTicks = 16;

    /// <summary>In place of a value: the signal was out of range.</summary>
    public const int Off = int.MinValue;

    /// <summary>In place of a value: the signal is there, but steps.</summary>
    public const int Unsettled = Off + 1;

    /// <summary>Tick t is at <c>Values[(byte)t]</c>, which is an instruction shorter than masking.</summary>
    public readonly int[] Values = new int[Capacity];
    public readonly int SamplesPerTick;

    // The position of tick 0.
    private long _originQ8;

    public Trace(int samplesPerTick)
    {
        SamplesPerTick = samplesPerTick;
    }

    /// <summary>One past the newest tick.</summary>
    public int Length;

    /// <summary>The newest tick that has no value.</summary>
    public int HoleTick = -1;

    /// <summary>Where <see cref="Restart"/> will go on from: the next multiple of two hops.</summary>
    public int NextStart() => (Length + 2 * HopTicks) & (-2 * HopTicks);

    /// <summary>After a loss of samples: moves on to a new hop, whose first tick has this position.</summary>
    public void Restart(long positionQ8)
    {
        Length = NextStart();
        _originQ8 = positionQ8 - ((long)Length << 8) * SamplesPerTick;
    }

    /// <summary>The tick that a sample falls in.</summary>
    public long TickAt(long sampleNumber) => (((sampleNumber << 8) - _originQ8) / SamplesPerTick) >> 8;

    /// <summary>The position of a time given in ticks and Q8 of a tick.</summary>
    public long PositionQ8(int tick, int fractionQ8) => _originQ8 + (((long)tick << 8) + fractionQ8) * SamplesPerTick;
}
