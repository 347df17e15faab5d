namespace Radialis.Signals;

/// <summary>
/// The last few seconds of one signal, cleared of mains hum and halved to 100 Hz.
/// The filter is (1 1 1 1) convolved with (8 5 8), with zeros at 50, 60 and 100 Hz. It is symmetric and never rounds,
/// so it delays every shape alike and a negated input gives an exactly negated output.
/// </summary>
internal sealed class Trace
{
    /// <summary>A 19-bit sample times this is under 2^26, which leaves five bits for sums and differences.</summary>
    public const int Gain = 84;

    public const int Mask = 511;

    /// <summary>Tick t is at <c>Values[t &amp; Mask]</c>.</summary>
    public readonly int[] Values = new int[Mask + 1];

    private readonly int _low;
    private readonly int _high;
    private readonly int _stillRange;
    private long _firstSample;
    private bool _holding;
    private int _held;
    private int _nearSum;
    private int _farSum;

    /// <param name="low">Samples below this are out of range.</param>
    /// <param name="high">Samples above this are out of range.</param>
    /// <param name="stillCounts">A signal that stays within this of one level is still.</param>
    public Trace(int low, int high, int stillCounts)
    {
        _low = low;
        _high = high;
        _stillRange = stillCounts * Gain;
    }

    /// <summary>Ticks since <see cref="Restart"/>.</summary>
    public int Length;

    /// <summary>The last tick at which the signal moved, and its value then.</summary>
    public int MovedTick;

    private int _movedValue;

    public bool InRange(int sample) => sample >= _low && sample <= _high;

    /// <summary>Unfiltered samples are noisier, hence the wider range.</summary>
    public bool IsStillAt(int sample) => FixedMath.Abs(sample * Gain - _movedValue) <= 4 * _stillRange;

    /// <summary>Starts again, as though the signal had always been at this sample.</summary>
    public void Restart(long sampleNumber, int sample, int historyTicks)
    {
        _firstSample = sampleNumber;
        _holding = false;
        _farSum = 21 * sample;
        _nearSum = 63 * sample;
        _movedValue = Gain * sample;
        Length = 0;
        MovedTick = 0;
        for (int i = 0; i < historyTicks; i++)
        {
            Values[Mask - i] = _movedValue;
        }
    }

    /// <summary>The position of a time given in ticks and Q8 of a tick, with the filter's delay taken out.</summary>
    public long PositionQ8(int tick, int fractionQ8) => ((_firstSample + tick + tick) << 8) + 2 * fractionQ8 - 384;

    /// <summary>Takes samples until they run out, one is out of range, or the trace reaches a length.</summary>
    /// <returns>The index of the first sample not taken.</returns>
    public int Append(int[] samples, int index, int count, int untilLength)
    {
        int[] values = Values;
        int low = _low;
        int high = _high;
        int tick = Length;
        bool holding = _holding;
        int held = _held;
        int nearSum = _nearSum;
        int farSum = _farSum;
        int stillLow = _movedValue - _stillRange;
        int stillHigh = _movedValue + _stillRange;
        int range = _stillRange;
        int movedTick = MovedTick;
        while (index < count)
        {
            int sample = samples[index];
            if (sample < low || sample > high)
            {
                break;
            }

            index++;
            holding = !holding;
            if (holding)
            {
                held = sample;
                continue;
            }

            int value = nearSum + 13 * held + 8 * sample;
            nearSum = farSum + 21 * (held + sample);
            farSum = 8 * held + 13 * sample;
            values[tick & Mask] = value;
            if (value < stillLow || value > stillHigh)
            {
                stillLow = value - range;
                stillHigh = value + range;
                movedTick = tick;
            }

            if (++tick == untilLength)
            {
                break;
            }
        }

        Length = tick;
        MovedTick = movedTick;
        _movedValue = stillLow + range;
        _holding = holding;
        _held = held;
        _nearSum = nearSum;
        _farSum = farSum;
        return index;
    }
}
