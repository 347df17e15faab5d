using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// Clears the ECG and PPG of mains hum and halves them to 100 Hz, both at once: neither half of a <see cref="SamplePair"/>
/// can outgrow its 32 bits. The filter is (1 1 1 1) convolved with (8 5 8), with zeros at 50, 60 and 100 Hz. It is symmetric
/// and never rounds, so it delays every shape alike and a negated input gives an exactly negated output.
/// </summary>
internal sealed class HumFilter
{
    // A sample and a half.
    private const int DelayQ8 = 384;

    // A sample is in three ticks. Only every second one is checked, which may hide one more.
    private const int SpoiltTicks = 4;
    private const long Lowest = ((long)(SamplePair.EcgOffset - WaveBlock.EcgRailCounts) << 32) + WaveBlock.PpgDarkCounts;
    private const long Highest = ((long)(SamplePair.EcgOffset + WaveBlock.EcgRailCounts) << 32) + WaveBlock.PpgRailCounts;

    private long _nearSum;
    private long _farSum;
    private int _ecgOffUntil;
    private int _ppgOffUntil;
    private int _unsettledUntil;
    private int _holesUntil;

    public readonly Trace Ecg = new(2);
    public readonly Trace Ppg = new(2);

    /// <summary>Starts again, as though the signals had always been at this sample.</summary>
    public void Restart(long sampleNumber, long pair)
    {
        Ecg.Restart((sampleNumber << 8) - DelayQ8);
        Ppg.Restart((sampleNumber << 8) - DelayQ8);
        _farSum = 21 * pair;
        _nearSum = 63 * pair;
    }

    /// <summary>The light level steps about now. A sample or two may be at either level.</summary>
    public void UnsettlePpg()
    {
        _unsettledUntil = Ppg.Length + SpoiltTicks;
        _holesUntil = FixedMath.Max(_holesUntil, _unsettledUntil);
    }

    /// <summary>Takes samples two at a time, until they run out or a hop is full.</summary>
    /// <returns>The index of the first not taken.</returns>
    public int Append(long[] samples, int first, int count)
    {
        int[] ecg = Ecg.Values;
        int[] ppg = Ppg.Values;
        int tick = Ecg.Length;
        int end = first + 2 * (Trace.HopTicks - (tick & (Trace.HopTicks - 1)));
        end = end < count ? end : count;
        long nearSum = _nearSum;
        long farSum = _farSum;
        long outside = 0;
        for (int i = first, at = tick & Trace.Mask; i < end; i += 2, at++)
        {
            long a = samples[i];
            long b = samples[i + 1];
            long value = nearSum + 13 * a + (b << 3);
            nearSum = farSum + 21 * (a + b);
            farSum = (a << 3) + 13 * b;
            ppg[at] = (int)value;
            ecg[at] = (int)(value >> 32);
            outside |= (b - Lowest) | (Highest - b);
        }

        _nearSum = nearSum;
        _farSum = farSum;
        Ecg.Length = Ppg.Length = tick + ((end - first) >> 1);
        if (outside < 0 || (int)outside < 0 || tick < _holesUntil)
        {
            MarkHoles(samples, first, end, tick);
        }

        return end;
    }

    private void MarkHoles(long[] samples, int first, int end, int tick)
    {
        for (int i = first + 1; i < end; i += 2, tick++)
        {
            int ecg = (int)(samples[i] >> 32) - SamplePair.EcgOffset;
            int ppg = (int)samples[i];
            _ecgOffUntil = ecg < -WaveBlock.EcgRailCounts || ecg > WaveBlock.EcgRailCounts ? tick + SpoiltTicks : _ecgOffUntil;
            _ppgOffUntil = ppg < WaveBlock.PpgDarkCounts || ppg > WaveBlock.PpgRailCounts ? tick + SpoiltTicks : _ppgOffUntil;
            if (tick < _ecgOffUntil)
            {
                Ecg.Values[tick & Trace.Mask] = Trace.Off;
                Ecg.HoleTick = tick;
            }

            if (tick < _ppgOffUntil || tick < _unsettledUntil)
            {
                Ppg.Values[tick & Trace.Mask] = tick < _ppgOffUntil ? Trace.Off : Trace.Unsettled;
                Ppg.HoleTick = tick;
            }
        }

        _holesUntil = FixedMath.Max(_unsettledUntil, FixedMath.Max(_ecgOffUntil, _ppgOffUntil));
    }
}
