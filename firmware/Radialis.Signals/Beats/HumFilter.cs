using System;
using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// Clears the ECG and PPG of mains hum and halves them to 100 Hz, both at once: the PPG in the low half of a long, and in
/// the high half the ECG, with an offset that keeps it from being negative. Neither can outgrow its 32 bits.
/// The filter is (1 1 1 1) convolved with (8 5 8), with zeros at 50, 60 and 100 Hz. It is symmetric
/// and never rounds, so it delays every shape alike and a negated input gives an exactly negated output.
/// </summary>
internal sealed class HumFilter
{
    // A sample and a half.
    private const int DelayQ8 = 384;

    // A sample is in three ticks. Only every second one is checked, which may hide one more.
    private const int SpoiltTicks = 4;
    private const int EcgOffset = 1 << 17;
    private const long Lowest = ((long)(EcgOffset - WaveBlock.EcgRailCounts) << 32) + WaveBlock.PpgDarkCounts;
    private const long Highest = ((long)(EcgOffset + WaveBlock.EcgRailCounts) << 32) + WaveBlock.PpgRailCounts;

    // Worked out, since a constant of 2^31 or more in 32 bits would carry the interpreter's unsigned tag.
    private readonly long _lastBytes = Widen(0xFF) * 0x1000001;
    private long _nearSum;
    private long _farSum;
    private int _ecgOffUntil;
    private int _ppgOffUntil;
    private int _unsettledUntil;
    private int _holesUntil;

    public readonly Trace Ecg = new(2);
    public readonly Trace Ppg = new(2);

    /// <summary>Starts again, as though the signals had always been at this sample.</summary>
    public void Restart(long sampleNumber, byte[] pairs)
    {
        long pair = ((long)(SamplePair.Ecg(pairs, 0) + EcgOffset) << 32) + SamplePair.Ppg(pairs, 0);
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
    public int Append(byte[] pairs, int first, int count)
    {
        int[] ecg = Ecg.Values;
        int[] ppg = Ppg.Values;
        int tick = Ecg.Length;
        int end = first + 2 * (Trace.HopTicks - (tick & (Trace.HopTicks - 1)));
        end = end < count ? end : count;
        long nearSum = _nearSum;
        long farSum = _farSum;
        long lastBytes = _lastBytes;
        long spread = lastBytes - 0xFF;
        long outside = 0;
        int at = tick & Trace.Mask;
        for (
            int from = first * SamplePair.Bytes, until = end * SamplePair.Bytes;
            from < until;
            from += 2 * SamplePair.Bytes, at++
        )
        {
            // One read takes both samples. Masks turn their bytes round and drop the junk, and the ECG then moves up from bit 24.
            long a = BitConverter.ToInt64(pairs, from);
            a = (((a & 0x03_000007) << 16) | (a & 0xFF00_00FF00) | ((a >> 16) & lastBytes)) ^ ((long)EcgOffset << 24);
            a += (a >> 24) * spread;
            long b = BitConverter.ToInt64(pairs, from + SamplePair.Bytes);
            b = (((b & 0x03_000007) << 16) | (b & 0xFF00_00FF00) | ((b >> 16) & lastBytes)) ^ ((long)EcgOffset << 24);
            b += (b >> 24) * spread;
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
            MarkHoles(pairs, first, end, tick);
        }

        return end;
    }

    private static long Widen(int value) => value;

    private void MarkHoles(byte[] pairs, int first, int end, int tick)
    {
        for (int i = first + 1; i < end; i += 2, tick++)
        {
            int ecg = SamplePair.Ecg(pairs, i);
            int ppg = SamplePair.Ppg(pairs, i);
            _ecgOffUntil =
                ecg < -WaveBlock.EcgRailCounts || ecg > WaveBlock.EcgRailCounts ? tick + SpoiltTicks : _ecgOffUntil;
            _ppgOffUntil =
                ppg < WaveBlock.PpgDarkCounts || ppg > WaveBlock.PpgRailCounts ? tick + SpoiltTicks : _ppgOffUntil;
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
