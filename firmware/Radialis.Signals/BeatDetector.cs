using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// What finding R peaks and finding pulses have in common: cut the signal into unbroken stretches, reduce it to an
/// envelope, offer the envelope's peaks to a <see cref="BeatSelector"/>, and measure those it chooses.
/// Work is done in fixed hops, so the size of the blocks that arrive cannot change a result.
/// </summary>
internal abstract class BeatDetector
{
    protected const int HopTicks = 16;

    private const int HistoryTicks = 32;
    private const int FlatTicks = 150;

    // An envelope peak this near the edge of a stretch holds the edge itself.
    private const int EdgeTicks = 12;

    // A measured position is never further than this before its envelope peak.
    private const int LookbackTicks = 50;

    // Ticks are ints, so a stretch ends after 124 days.
    private const int LongestStretchTicks = 1 << 30;

    // Two tallies, of doubtful beats and of noise-like ones. Such a beat adds one, and any other takes two away.
    private const int SuspectTally = 3;
    private const int MostDoubtTally = 8;
    private const int NoiseTally = 8;
    private const int MostNoiseTally = 12;

    private readonly int[] _envelope = new int[HopTicks];
    private readonly BeatSelector _selector;
    private readonly int _holdTicks;
    private readonly int _smallestPeak;
    private SignalState _state;
    private bool _running;
    private bool _flat;
    private int _searchedTicks;
    private int _peak;
    private int _peakTick;
    private int _previous;
    private int _doubt = SuspectTally + 1;
    private int _noise;

    /// <param name="trace">Where the signal is kept.</param>
    /// <param name="selector">Chooses beats among the peaks.</param>
    /// <param name="holdTicks">A peak counts once the envelope has stayed below it for this long.</param>
    /// <param name="smallestPeak">Lower peaks are the chip's own noise.</param>
    protected BeatDetector(Trace trace, BeatSelector selector, int holdTicks, int smallestPeak)
    {
        Trace = trace;
        _selector = selector;
        _holdTicks = holdTicks;
        _smallestPeak = smallestPeak;
    }

    public readonly FindingQueue Findings = new();

    protected readonly Trace Trace;
    protected readonly Finding Measured = new();

    /// <summary>Takes consecutive samples. Call <see cref="Break"/> first if any were lost since the last call.</summary>
    public void Process(int[] samples, int count, long firstSampleNumber)
    {
        Trace trace = Trace;
        int index = 0;
        while (index < count)
        {
            if (!_running)
            {
                index = SkipDeadSamples(samples, index, count, firstSampleNumber);
                continue;
            }

            int hopEnd = _searchedTicks + HopTicks;
            index = trace.Append(samples, index, count, hopEnd);
            if (trace.Length == hopEnd)
            {
                FinishHop();
            }
            else if (index < count)
            {
                Break();
            }
        }
    }

    /// <summary>Decides all that is pending, and starts afresh with the next sample. What was learned is kept.</summary>
    public void Break()
    {
        if (_running)
        {
            Search();
            EndStretch(Trace.Length);
        }
    }

    /// <summary>Writes the envelope of ticks from <paramref name="tick"/> up to <paramref name="end"/>, from index 0.</summary>
    protected abstract void FillEnvelope(int[] envelope, int tick, int end);

    protected abstract void RestartEnvelope();

    /// <summary>A size, on any scale, in which a beat far outdoes its own T wave or dicrotic wave.</summary>
    protected abstract int Sharpness(int peakTick, int height);

    /// <summary>Measures the beat whose envelope peaks at a tick, into <see cref="Measured"/>.</summary>
    /// <param name="peakTick">The envelope's peak.</param>
    /// <param name="contrastQ8">log2 of that peak over the envelope's floor.</param>
    /// <returns>False when the beat is not wholly inside the stretch.</returns>
    protected abstract bool TryMeasure(int peakTick, int contrastQ8);

    private int SkipDeadSamples(int[] samples, int index, int count, long firstSampleNumber)
    {
        index = _flat ? Trace.SkipStill(samples, index, count) : index;
        int live = Trace.SkipOutOfRange(samples, index, count);
        if (live > index)
        {
            _flat = false;
            Report(SignalState.Off, (firstSampleNumber + index) << 8);
        }

        index = live;
        if (index < count)
        {
            StartStretch(firstSampleNumber + index, samples[index]);
        }

        Findings.SettledQ8 = (firstSampleNumber + index) << 8;
        return index;
    }

    private void StartStretch(long sampleNumber, int sample)
    {
        Trace.Restart(sampleNumber, sample, HistoryTicks);
        RestartEnvelope();
        _selector.Restart();
        _running = true;
        _flat = false;
        _searchedTicks = 0;
        _peak = 0;
        _previous = 0;
    }

    private void FinishHop()
    {
        Trace.NoteMovement(_searchedTicks);
        Search();
        int now = Trace.Length;
        if (now - Trace.MovedTick >= FlatTicks)
        {
            EndStretch(Trace.MovedTick);
            Report(SignalState.Flat, Trace.PositionQ8(Trace.MovedTick, 0));
            _flat = true;
        }
        else if (now >= LongestStretchTicks)
        {
            EndStretch(now);
        }
        else
        {
            int decidedTick = now - _selector.LagTicks;
            TakeBeats(now, decidedTick);
            long settledQ8 = Trace.PositionQ8(decidedTick - LookbackTicks, 0);
            if (settledQ8 > Findings.SettledQ8)
            {
                Findings.SettledQ8 = settledQ8;
            }
        }
    }

    private void EndStretch(int endTick)
    {
        TakeBeats(endTick, endTick);
        _running = false;

        // A signal that chatters in and out of range makes many stretches too short to hold anything.
        if (endTick > EdgeTicks)
        {
            Findings.Add(FindingKind.Break, Trace.PositionQ8(endTick, 0), _state);
        }
    }

    private void Search()
    {
        int tick = _searchedTicks;
        int count = Trace.Length - tick;
        int[] envelope = _envelope;
        FillEnvelope(envelope, tick, tick + count);
        _searchedTicks = tick + count;

        int peak = _peak;
        int dueIndex = _peakTick + _holdTicks - tick;
        int previous = _previous;
        int floor = int.MaxValue;
        for (int i = 0; i < count; i++)
        {
            int value = envelope[i];
            if (value > previous)
            {
                if (value > peak)
                {
                    peak = value;
                    dueIndex = i + _holdTicks;
                }
            }
            else if (value < floor)
            {
                floor = value;
            }

            if (i == dueIndex)
            {
                Offer(tick + i - _holdTicks, peak);
                peak = 0;
            }

            previous = value;
        }

        _peak = peak;
        _peakTick = tick + dueIndex - _holdTicks;
        _previous = previous;
        if (floor != int.MaxValue)
        {
            _selector.AddFloor(floor);
        }
    }

    private void Offer(int tick, int height)
    {
        if (height >= _smallestPeak && tick >= EdgeTicks)
        {
            _selector.Add(tick, height, Sharpness(tick, height));
        }
    }

    private void TakeBeats(int now, int untilTick)
    {
        BeatSelector selector = _selector;
        while (selector.TryTakeBeat(now, untilTick))
        {
            if (TryMeasure(selector.BeatTick, selector.BeatContrastQ8))
            {
                Publish(Measured);
            }
        }
    }

    /// <summary>A doubtful beat is kept and marked. A run of noise-like ones is dropped.</summary>
    private void Publish(Finding beat)
    {
        _doubt = FixedMath.Clamp(_doubt + (beat.Doubtful ? 1 : -2), 0, MostDoubtTally);
        _noise = FixedMath.Clamp(_noise + (beat.NoiseLike ? 1 : -2), 0, MostNoiseTally);
        if (_noise >= NoiseTally)
        {
            Report(SignalState.Noise, beat.PositionQ8);
            return;
        }

        // Noise throws up a sound-looking beat now and then, so trust takes several in a row.
        beat.Doubtful |= _doubt >= SuspectTally;
        if (!beat.Doubtful)
        {
            Report(SignalState.Good, beat.PositionQ8);
        }

        Findings.AddBeat(beat);
    }

    private void Report(SignalState state, long positionQ8)
    {
        if (state != _state)
        {
            _state = state;
            Findings.Add(FindingKind.State, positionQ8, state);
        }
    }
}
