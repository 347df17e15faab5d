using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>The features of the last few beats with an arrival time, and how far they can be trusted.</summary>
internal sealed class FeatureSmoother
{
    // An arrival time more than 40 ms from its neighbours' is an outlier.
    private const int OutlierQ4 = 40 * 16;
    private const int StaleUs = 10_000_000;
    private const int FewestBeats = 3;

    // Jitter and irregularity are running means of 8 beats.
    private const int MemoryShift = 3;

    private long _lastTimeUs;

    public FeatureSmoother()
    {
        for (int i = 0; i < Features.Count; i++)
        {
            MediansQ4[i] = new RunningMedian(Features.SmoothingBeats);
        }
    }

    public readonly RunningMedian[] MediansQ4 = new RunningMedian[Features.Count];

    /// <summary>How far arrival times have lately strayed from their median, in 1/16 ms. At most 640.</summary>
    public int JitterQ4;

    /// <summary>The share of recent beats that were irregular, of 256.</summary>
    public int IrregularQ8;

    /// <param name="beat">One with an arrival time.</param>
    /// <param name="arrivalQ4">That time, corrected.</param>
    /// <returns>False when the beat's arrival time is far from its neighbours', or has too few.</returns>
    public bool Add(BeatRecord beat, int arrivalQ4)
    {
        bool stale = beat.TimeUs - _lastTimeUs > StaleUs || beat.TimeUs < _lastTimeUs;
        _lastTimeUs = beat.TimeUs;
        for (int i = 0; i < Features.Count; i++)
        {
            if (stale)
            {
                MediansQ4[i].Clear();
            }

            int valueQ4 = i == Features.Arrival ? arrivalQ4 : Features.ValueQ4(beat, i);
            if (valueQ4 != 0)
            {
                MediansQ4[i].Add(valueQ4);
            }
        }

        RunningMedian arrival = MediansQ4[Features.Arrival];
        int strayQ4 = FixedMath.Abs(arrivalQ4 - arrival.Median);
        JitterQ4 += (FixedMath.Min(strayQ4, OutlierQ4) - JitterQ4) >> MemoryShift;
        int irregularQ8 = (beat.Flags & BeatFlags.Irregular) != 0 ? 256 : 0;
        IrregularQ8 += (irregularQ8 - IrregularQ8) >> MemoryShift;
        return arrival.Count >= FewestBeats && strayQ4 <= OutlierQ4;
    }
}
