using System;
using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// Clears the ECG and PPG of mains hum and halves them to 100 Hz. The taps are 8 13 21 21 13 8, which is (1 1 1 1)
/// convolved with (8 5 8), with zeros at 50, 60 and 100 Hz. The filter is symmetric and never rounds, so it delays
/// every shape alike and a negated input gives an exactly negated output.
/// Both signals are filtered at once, as the two lanes of a long: the PPG in the low 32 bits, and in the high 32 the
/// ECG, with an offset that keeps it from being negative. Neither can outgrow its lane.
/// </summary>
internal sealed class HumFilter
{
    // The outer taps, of 8, are a shift.
    private const int OuterTapShift = 3;
    private const int MiddleTap = 13;
    private const int InnerTap = 21;

    // A sample and a half.
    private const int DelayQ8 = 384;

    // A sample is in three ticks. Only every second one is checked, which may hide one more.
    private const int SpoiltTicks = 4;

    private const int EcgOffset = 1 << 17;
    private const int EcgLaneShift = 32;

    // The range of a signal that is on the skin, in both lanes.
    private const long Lowest = ((long)(EcgOffset - WaveBlock.EcgRailCounts) << EcgLaneShift) + WaveBlock.PpgDarkCounts;
    private const long Highest =
        ((long)(EcgOffset + WaveBlock.EcgRailCounts) << EcgLaneShift) + WaveBlock.PpgRailCounts;

    // A sample read as a little-endian long has its PPG from bit 0 and its ECG from bit 24, each high byte first.
    // These masks pick one byte of both. The high bytes' mask also drops their unused bits.
    private const int EcgReadShift = 24;
    private const long HighBytes = 0x03_000007;
    private const long MiddleBytes = 0xFF00_00FF00;

    // Flipping the ECG's sign bit adds the offset.
    private const long EcgSignBit = (long)EcgOffset << EcgReadShift;

    // The third mask, 0xFF_0000FF. A constant from 2^31 to 2^32 would carry the interpreter's unsigned tag.
    private readonly long _lowBytes = Widen(0xFF) * 0x1_000001;

    // What the samples so far add to the next tick, and to the one after it.
    private long _nextSum;
    private long _afterNextSum;

    // Ticks before these have no value. The last is the latest of the three.
    private int _ecgOffUntil;
    private int _ppgOffUntil;
    private int _unsettledUntil;
    private int _holesUntil;

    public readonly Trace Ecg = new(samplesPerTick: 2);
    public readonly Trace Ppg = new(samplesPerTick: 2);

    /// <summary>Starts again, as though the signals had always been at the first of these samples.</summary>
    public void Restart(long sampleNumber, byte[] samples)
    {
        long lanes = ((long)(SamplePair.Ecg(samples, 0) + EcgOffset) << EcgLaneShift) + SamplePair.Ppg(samples, 0);
        Ecg.Restart((sampleNumber << 8) - DelayQ8);
        Ppg.Restart((sampleNumber << 8) - DelayQ8);
        _afterNextSum = ((1 << OuterTapShift) + MiddleTap) * lanes;
        _nextSum = _afterNextSum + 2 * InnerTap * lanes;
    }

    /// <summary>The light level steps about now. A sample or two may be at either level.</summary>
    public void UnsettlePpg()
    {
        _unsettledUntil = Ppg.Length + SpoiltTicks;
        _holesUntil = FixedMath.Max(_holesUntil, _unsettledUntil);
    }

    /// <summary>Takes samples two at a time, until they run out or a hop is full.</summary>
    /// <returns>The index of the first not taken.</returns>
    public int Append(byte[] samples, int first, int count)
    {
        int[] ecg = Ecg.Values;
        int[] ppg = Ppg.Values;
        int tick = Ecg.Length;
        int end = first + 2 * (Trace.HopTicks - tick % Trace.HopTicks);
        if (end > count)
        {
            end = count;
        }

        long nextSum = _nextSum;
        long afterNextSum = _afterNextSum;
        long lowBytes = _lowBytes;

        // 2^32 − 2^24. Adding the ECG times this moves it up from bit 24 to its lane.
        long toEcgLane = lowBytes - 0xFF;

        // A lane's top bit is set once a sample has been out of range.
        long outOfRange = 0;

        // Byte order, lanes, taps and the range check are fused here, which saves 39,000 units a second.
        // PlainHumFilter, in the tests, takes them one at a time and must give the same values.
        int slot = tick & Trace.Mask;
        int endByte = end * SamplePair.Bytes;
        for (int offset = first * SamplePair.Bytes; offset < endByte; offset += 2 * SamplePair.Bytes)
        {
            long older = BitConverter.ToInt64(samples, offset);
            older = (((older & HighBytes) << 16) | (older & MiddleBytes) | ((older >> 16) & lowBytes)) ^ EcgSignBit;
            older += (older >> EcgReadShift) * toEcgLane;

            long newer = BitConverter.ToInt64(samples, offset + SamplePair.Bytes);
            newer = (((newer & HighBytes) << 16) | (newer & MiddleBytes) | ((newer >> 16) & lowBytes)) ^ EcgSignBit;
            newer += (newer >> EcgReadShift) * toEcgLane;

            long filtered = nextSum + MiddleTap * older + (newer << OuterTapShift);
            nextSum = afterNextSum + InnerTap * (older + newer);
            afterNextSum = (older << OuterTapShift) + MiddleTap * newer;

            ppg[slot] = (int)filtered;
            ecg[slot] = (int)(filtered >> EcgLaneShift);
            slot++;
            outOfRange |= (newer - Lowest) | (Highest - newer);
        }

        _nextSum = nextSum;
        _afterNextSum = afterNextSum;
        int length = tick + (end - first) / 2;
        Ecg.Length = length;
        Ppg.Length = length;
        if (outOfRange < 0 || (int)outOfRange < 0 || tick < _holesUntil)
        {
            MarkHoles(samples, first, end, tick);
        }

        return end;
    }

    private static long Widen(int value) => value;

    /// <summary>Marks each tick that a sample out of range, or a step of the light, has spoilt.</summary>
    private void MarkHoles(byte[] samples, int first, int end, int tick)
    {
        for (int i = first + 1; i < end; i += 2, tick++)
        {
            int ecg = SamplePair.Ecg(samples, i);
            if (ecg < -WaveBlock.EcgRailCounts || ecg > WaveBlock.EcgRailCounts)
            {
                _ecgOffUntil = tick + SpoiltTicks;
            }

            int ppg = SamplePair.Ppg(samples, i);
            if (ppg < WaveBlock.PpgDarkCounts || ppg > WaveBlock.PpgRailCounts)
            {
                _ppgOffUntil = tick + SpoiltTicks;
            }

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
