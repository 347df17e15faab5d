namespace Radialis.Signals;

/// <summary>
/// Smooths a PPG that is clear to the eye but too rough to measure, as a faint pulse or a coarse converter gives.
/// It works on the trace itself, just before each pulse is measured, so it delays nothing. A smooth PPG is left alone,
/// because smoothing moves the foot a little earlier, and costs time.
/// </summary>
internal sealed class RoughPulseFilter
{
    // Each tick becomes the mean of this many to either side, and itself. Nine trace values add up to under 2^30.
    private const int SideTicks = 4;
    private const int MeanTicks = 2 * SideTicks + 1;

    // What measuring a pulse reads, around its envelope's peak.
    private const int BeforeTicks = 40;
    private const int AfterTicks = 56;

    // The search for peaks still looks this far back from its end, so those ticks are left as they are.
    private const int SearchedTicks = 32;

    // Roughness is the mean size of a fourth difference, at this many places after the peak.
    private const int RoughnessPlaces = 16;

    // log2 Q8 of the usual pulse's rise over that roughness. Smoothing starts under one, and ends over the other.
    private const int RoughBelowQ8 = 768;
    private const int SmoothAboveQ8 = 896;

    // A sharp or fast pulse looks rough too, so roughness is only sought once several pulses have matched badly.
    // Each adds one to a tally, and any other takes one away.
    private const int UnclearPercent = 90;
    private const int MostUnclearTally = 4;

    // Smoothing also ends after so many pulses in a row that match better than a rough one could.
    private const int PerfectPercent = 98;
    private const int MostPerfectPulses = 16;

    // The values in the mean as they were before smoothing, by tick.
    private readonly int[] _original = new int[MeanTicks];
    private readonly int[] _values;
    private int _sum;
    private int _nextTick;
    private int _unclearTally;
    private int _perfectPulses;

    public RoughPulseFilter(Trace trace)
    {
        _values = trace.Values;
    }

    /// <summary>Whether the latest pulse was smoothed.</summary>
    public bool IsOn;

    /// <summary>Whether the next pulse is worth a call of <see cref="Prepare"/>.</summary>
    public bool IsNeeded;

    /// <summary>Takes how well each pulse matched the usual one.</summary>
    public void NoteMatch(int percent)
    {
        if (percent < UnclearPercent)
        {
            _unclearTally = FixedMath.Min(_unclearTally + 1, MostUnclearTally);
        }
        else if (_unclearTally > 0)
        {
            _unclearTally--;
        }

        if (IsOn)
        {
            _perfectPulses = percent >= PerfectPercent ? _perfectPulses + 1 : 0;
            IsOn = _perfectPulses < MostPerfectPulses;
        }

        IsNeeded = IsOn || _unclearTally == MostUnclearTally;
    }

    /// <summary>Smooths the trace around a pulse, if it is rough.</summary>
    /// <param name="peakTick">The pulse's envelope peak.</param>
    /// <param name="levelQ8">log2 of the usual pulse's rise.</param>
    /// <param name="firstTick">The first tick of the segment that the trace holds.</param>
    /// <param name="endTick">One past the last that has been searched.</param>
    public void Prepare(int peakTick, int levelQ8, int firstTick, int endTick)
    {
        int fromTick = FixedMath.Max(peakTick - BeforeTicks, firstTick + SideTicks);
        int untilTick = FixedMath.Min(peakTick + AfterTicks, endTick - SearchedTicks);
        int unsmoothedTick = FixedMath.Max(peakTick, _nextTick + SideTicks);
        if (unsmoothedTick + 2 * RoughnessPlaces + SideTicks < endTick)
        {
            int clarityQ8 = levelQ8 - FixedMath.Log2Q8(Roughness(unsmoothedTick));
            IsOn = clarityQ8 < (IsOn ? SmoothAboveQ8 : RoughBelowQ8);
        }

        if (IsOn && fromTick < untilTick)
        {
            Smooth(fromTick, untilTick);
        }
    }

    /// <summary>It passes little of a pulse. Each term is under 2^29, and a sixteenth of it is summed.</summary>
    private int Roughness(int firstTick)
    {
        int[] values = _values;
        int roughness = 0;
        for (int tick = firstTick; tick < firstTick + 2 * RoughnessPlaces; tick += 2)
        {
            int near = values[(byte)(tick - 2)] + values[(byte)(tick + 2)];
            int far = values[(byte)(tick - 4)] + values[(byte)(tick + 4)];
            int difference = 6 * values[(byte)tick] - 4 * near + far;
            roughness += (difference < 0 ? -difference : difference) / RoughnessPlaces;
        }

        return roughness;
    }

    /// <summary>Goes on from where the last pulse ended if it can, so that no tick is smoothed twice.</summary>
    private void Smooth(int fromTick, int untilTick)
    {
        int[] values = _values;
        int[] original = _original;
        if (fromTick > _nextTick)
        {
            StartAt(fromTick);
        }

        int sum = _sum;
        int tick = _nextTick;
        for (; tick < untilTick; tick++)
        {
            int ahead = values[(byte)(tick + SideTicks)];
            int slot = (tick + SideTicks) % MeanTicks;
            sum += ahead - original[slot];
            original[slot] = ahead;
            values[(byte)tick] = sum / MeanTicks;
        }

        _sum = sum;
        _nextTick = tick;
    }

    private void StartAt(int firstTick)
    {
        System.Array.Clear(_original, 0, MeanTicks);
        _sum = 0;
        _nextTick = firstTick;
        for (int tick = firstTick - SideTicks; tick < firstTick + SideTicks; tick++)
        {
            _original[tick % MeanTicks] = _values[(byte)tick];
            _sum += _values[(byte)tick];
        }
    }
}
