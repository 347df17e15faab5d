namespace Radialis.Signals;

/// <summary>The last few seconds of one signal, filtered, in ticks of 10 ms.</summary>
internal abstract class Trace
{
    /// <summary>Of every filter. A 19-bit sample times this is under 2^26, which leaves five bits for sums and differences.</summary>
    public const int Gain = 84;

    public const int Mask = 511;

    /// <summary>Tick t is at <c>Values[t &amp; Mask]</c>.</summary>
    public readonly int[] Values = new int[Mask + 1];
    public readonly int SamplesPerTick;

    protected readonly int Low;
    protected readonly int High;

    private readonly int _stillRange;
    private readonly int _delayQ8;
    private long _firstSample;
    private int _movedValue;

    /// <param name="low">Samples below this are out of range.</param>
    /// <param name="high">Samples above this are out of range.</param>
    /// <param name="stillCounts">A signal that stays within this of one level is still.</param>
    /// <param name="samplesPerTick">1 or 2.</param>
    /// <param name="delayQ8">The filter's, in samples.</param>
    protected Trace(int low, int high, int stillCounts, int samplesPerTick, int delayQ8)
    {
        Low = low;
        High = high;
        _stillRange = stillCounts * Gain;
        SamplesPerTick = samplesPerTick;
        _delayQ8 = delayQ8;
    }

    /// <summary>Ticks since <see cref="Restart"/>.</summary>
    public int Length;

    /// <summary>The last tick at which the signal was seen to have moved.</summary>
    public int MovedTick;

    /// <summary>Skips samples that are out of range.</summary>
    /// <returns>The index of the first that is not, or the count.</returns>
    public int SkipOutOfRange(int[] samples, int index, int count)
    {
        int low = Low;
        int high = High;
        while (index < count && (samples[index] < low || samples[index] > high))
        {
            index++;
        }

        return index;
    }

    /// <summary>Skips samples at the level where the signal fell still. Unfiltered ones are noisier, hence the wider range.</summary>
    public int SkipStill(int[] samples, int index, int count)
    {
        int gain = Steady(1);
        int low = _movedValue - 4 * _stillRange;
        int high = _movedValue + 4 * _stillRange;
        while (index < count && samples[index] * gain >= low && samples[index] * gain <= high)
        {
            index++;
        }

        return index;
    }

    /// <summary>Starts again, as though the signal had always been at this sample.</summary>
    public void Restart(long sampleNumber, int sample, int historyTicks)
    {
        _firstSample = sampleNumber;
        RestartFilter(sample);
        int value = Steady(sample);
        _movedValue = value;
        Length = 0;
        MovedTick = 0;
        int[] values = Values;
        for (int i = Mask; i > Mask - historyTicks; i--)
        {
            values[i] = value;
        }
    }

    /// <summary>Looks at the ticks from one on, newest first, for one that has left the still level. A live signal's first usually has.</summary>
    public void NoteMovement(int fromTick)
    {
        int[] values = Values;
        int low = _movedValue - _stillRange;
        int high = _movedValue + _stillRange;
        for (int tick = Length - 1; tick >= fromTick; tick--)
        {
            int value = values[tick & Mask];
            if (value < low || value > high)
            {
                MovedTick = tick;
                _movedValue = values[(Length - 1) & Mask];
                return;
            }
        }
    }

    /// <summary>The position of a time given in ticks and Q8 of a tick, with the filter's delay taken out.</summary>
    public long PositionQ8(int tick, int fractionQ8) => (_firstSample << 8) + (((long)tick << 8) + fractionQ8) * SamplesPerTick - _delayQ8;

    /// <summary>Takes samples until they run out, one is out of range, or the trace reaches a length. That is at most to the next multiple of 16.</summary>
    /// <returns>The index of the first sample not taken.</returns>
    public abstract int Append(int[] samples, int index, int count, int untilLength);

    /// <summary>What the filter makes of a sample that never changes.</summary>
    protected abstract int Steady(int sample);

    protected abstract void RestartFilter(int sample);
}
