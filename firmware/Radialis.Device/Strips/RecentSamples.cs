using System;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device.Strips;

/// <summary>
/// A ring of the last few seconds' <see cref="SamplePair"/>s, in which a lost one keeps its place. The PPG is kept only
/// because one native copy of a block is far cheaper than picking its ECG out.
/// </summary>
internal sealed class RecentSamples
{
    /// <summary>8.2 s.</summary>
    public const int Capacity = 1640;

    private const int RingBytes = Capacity * SamplePair.Bytes;

    // No ECG sample begins with this, since it has only 18 bits.
    private const byte Lost = 0xFF;

    // Where the next pair goes, in bytes.
    private int _end;

    public readonly byte[] Pairs = new byte[RingBytes];

    /// <summary>The number of the first sample after start-up, or after the last gap that emptied the ring.</summary>
    public long StartSample;

    public void Add(byte[] pairs, int bytes)
    {
        int start = _end;
        int end = start + bytes;
        if (end < RingBytes)
        {
            Array.Copy(pairs, 0, Pairs, start, bytes);
            _end = end;
            return;
        }

        _end = end - RingBytes;
        Array.Copy(pairs, 0, Pairs, start, RingBytes - start);
        Array.Copy(pairs, RingBytes - start, Pairs, 0, _end);
    }

    /// <param name="count">How many samples were lost.</param>
    /// <param name="nextSample">The number of the one after them.</param>
    public void Skip(long count, long nextSample)
    {
        if (count >= Capacity)
        {
            StartSample = nextSample;
        }

        int bytes = count < Capacity ? (int)count * SamplePair.Bytes : RingBytes;
        int untilWrap = FixedMath.Min(bytes, RingBytes - _end);
        MarkLost(_end, untilWrap);
        MarkLost(0, bytes - untilWrap);
        _end = (_end + bytes) % RingBytes;
    }

    /// <summary>Which pair has an age, from 1 for the newest to <see cref="Capacity"/>.</summary>
    public int IndexOf(int age) => (_end / SamplePair.Bytes - age + Capacity) % Capacity;

    public bool IsLost(int index) => Pairs[index * SamplePair.Bytes + SamplePair.SlotBytes] == Lost;

    /// <summary>How many pairs from an index on are like that one, lost or not. It stops at the ring's end.</summary>
    public int CountAlike(int index, int most)
    {
        byte[] pairs = Pairs;
        bool isLost = IsLost(index);
        int first = index * SamplePair.Bytes + SamplePair.SlotBytes;
        int until = FixedMath.Min(first + most * SamplePair.Bytes, RingBytes);
        int at = first;
        while (at < until && (pairs[at] == Lost) == isLost)
        {
            at += SamplePair.Bytes;
        }

        return (at - first) / SamplePair.Bytes;
    }

    /// <summary>Whether the newest ECG sample is at the end of the range.</summary>
    public bool ElectrodeIsOff() => FixedMath.Abs(SamplePair.Ecg(Pairs, IndexOf(age: 1))) > WaveBlock.EcgRailCounts;

    // There is no native fill, so each copy doubles what is marked.
    private void MarkLost(int start, int bytes)
    {
        if (bytes > 0)
        {
            Pairs[start] = Lost;
        }

        for (int marked = 1; marked < bytes; marked *= 2)
        {
            Array.Copy(Pairs, start, Pairs, start + marked, FixedMath.Min(marked, bytes - marked));
        }
    }
}
