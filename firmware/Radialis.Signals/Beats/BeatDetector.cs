using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// What the R-peak and pulse detectors have in common: cut the signal into unbroken segments, reduce it to an
/// envelope, offer the envelope's peaks to a <see cref="BeatSelector"/>, and measure those it chooses.
/// Work is done in fixed hops, so the size of the blocks that arrive cannot change a result.
/// </summary>
internal abstract class BeatDetector
{
    // How far before a segment's start its first value is copied, for the filters that look back.
    private const int HistoryTicks = 24;

    // A signal that has not moved for this long is flat.
    private const int FlatTicks = 150;

    // An envelope peak this near the edge of a segment holds the edge itself.
    private const int EdgeTicks = 12;

    // A measured position is never further than this before its envelope peak.
    private const int LookbackTicks = 50;

    // Two tallies, of doubtful beats and of noise-like ones. Such a beat adds one, and any other takes two away.
    private const int SuspectTally = 3;
    private const int MostDoubtTally = 8;
    private const int NoiseTally = 8;
    private const int MostNoiseTally = 12;

    private readonly int _hopTicks;
    private readonly int _stillRange;
    private readonly int _smallestPeak;
    private SignalState _state;
    private bool _inSegment;
    private bool _flat;
    private int _startTick;

    // When the signal last moved by more than the still range, and to what.
    private int _movedTick;
    private int _movedValue;

    private int _doubtTally = SuspectTally + 1;
    private int _noiseTally;

    /// <param name="trace">Where the signal is kept.</param>
    /// <param name="weights">For choosing beats among the peaks.</param>
    /// <param name="stillCounts">A signal that stays within this of one level is flat.</param>
    /// <param name="smallestPeak">Lower peaks are the chip's own noise.</param>
    protected BeatDetector(Trace trace, SelectorWeights weights, int stillCounts, int smallestPeak)
    {
        Trace = trace;
        Values = trace.Values;
        EndTick = trace.NextStart();
        _hopTicks = weights.HopTicks;
        Selector = new BeatSelector(weights);
        _stillRange = stillCounts * Trace.Gain;
        _smallestPeak = smallestPeak;
    }

    public readonly DetectionQueue Detections = new();
    public IPeakListener? Listener;

    protected readonly BeatSelector Selector;
    protected readonly Trace Trace;
    protected readonly int[] Values;

    /// <summary>When the last sound beat was given out. It starts long ago.</summary>
    protected int LastSoundTick = -short.MaxValue;

    /// <summary>The first tick of the segment that the trace still holds, as of the beat being measured.</summary>
    protected int FirstTick;

    /// <summary>One past the last tick that has been searched.</summary>
    protected int EndTick;

    /// <summary>The envelope at the last tick searched.</summary>
    protected int Envelope;

    /// <summary>The highest the envelope has risen since the last offer.</summary>
    protected int PendingPeak;

    /// <summary>The tick at which that will count as a peak, unless the envelope tops it first.</summary>
    protected int DueTick;

    /// <summary>Works through every whole hop that the trace has gained.</summary>
    public void Advance()
    {
        int hop = _hopTicks;
        int nextHopEnd = (EndTick + hop) & -hop;
        for (int now = nextHopEnd; now <= Trace.Length; now += hop)
        {
            int from = EndTick;
            if (_inSegment && Trace.HoleTick < from)
            {
                Selector.AddFloor(Search(from, now));
                EndTick = now;
            }
            else
            {
                SearchAroundHoles(now);
            }

            if (_inSegment)
            {
                FinishHop(from, now);
            }
            else
            {
                Detections.Settle(Trace.PositionQ8(now, 0));
            }
        }
    }

    /// <summary>Decides all that is pending. The trace must be restarted next. What was learned is kept.</summary>
    public void Break()
    {
        SearchAroundHoles(Trace.Length);
        if (_inSegment)
        {
            EndSegment(EndTick);
        }

        EndTick = Trace.NextStart();
    }

    /// <summary>
    /// Follows the envelope over ticks within one hop, and calls <see cref="Offer"/> with each peak that it then stays
    /// below for a while. For speed, each detector does this in the loop that makes its envelope.
    /// </summary>
    /// <returns>The envelope's lowest value while not rising, or <see cref="int.MaxValue"/>.</returns>
    protected abstract int Search(int tick, int end);

    /// <summary>A size, on any scale, in which a beat far outdoes its own T wave or dicrotic wave.</summary>
    protected abstract int Sharpness(int peakTick, int height);

    /// <summary>Measures the beat whose envelope peaks at a tick.</summary>
    /// <param name="peakTick">The envelope's peak.</param>
    /// <param name="contrastQ8">log2 of that peak over the envelope's floor.</param>
    /// <param name="beat">To be filled in.</param>
    /// <returns>False when it is not wholly inside the segment, or is no beat after all.</returns>
    protected abstract bool TryMeasure(int peakTick, int contrastQ8, Detection beat);

    /// <summary>A segment starts, with a signal that has so far been level.</summary>
    protected virtual void ClearEnvelope() => Envelope = 0;

    /// <summary>Hands an envelope peak to the selector. Tests override it to see every peak.</summary>
    protected virtual void Offer(int tick, int height)
    {
        if (height < _smallestPeak || tick - _startTick < EdgeTicks)
        {
            return;
        }

        int heightQ8 = FixedMath.Log2Q8(height);
        if (Selector.MayBeBeat(tick, heightQ8))
        {
            Selector.Add(tick, heightQ8, FixedMath.Log2Q8(Sharpness(tick, height)));
        }
    }

    /// <summary>Forgets the segment and what was pending in it. The next search starts one at a tick.</summary>
    protected void Abandon(int nextTick)
    {
        _inSegment = false;
        _flat = false;
        EndTick = nextTick;
    }

    private void SearchAroundHoles(int end)
    {
        while (EndTick < end && (_inSegment || TryStartSegment(end)))
        {
            int hole = EndTick;
            while (hole < end && Values[(byte)hole] > Trace.Unsettled)
            {
                hole++;
            }

            Selector.AddFloor(Search(EndTick, hole));
            EndTick = hole;
            if (hole < end)
            {
                EndSegment(hole);
            }
        }
    }

    /// <summary>Skips holes, and the level at which the signal fell flat.</summary>
    private bool TryStartSegment(int end)
    {
        int[] values = Values;
        for (int tick = EndTick; tick < end; tick++)
        {
            int value = values[(byte)tick];
            if (value == Trace.Off && _state != SignalState.Off)
            {
                _flat = false;
                Report(SignalState.Off, Trace.PositionQ8(tick, 0));
            }
            else if (value > Trace.Unsettled && (!_flat || FixedMath.Abs(value - _movedValue) > 2 * _stillRange))
            {
                StartSegment(tick, value);
                return true;
            }
        }

        EndTick = end;
        return false;
    }

    /// <summary>Starts as though the signal had always been at its first value.</summary>
    private void StartSegment(int tick, int value)
    {
        int[] values = Values;
        for (int back = 1; back <= HistoryTicks; back++)
        {
            values[(byte)(tick - back)] = value;
        }

        ClearEnvelope();
        PendingPeak = 0;
        DueTick = 0;
        Selector.Restart(tick);
        EndTick = tick;
        _startTick = tick;
        _movedTick = tick;
        _movedValue = value;
        _flat = false;
        _inSegment = true;
    }

    /// <summary>Ends the segment if the signal has gone flat, and otherwise decides the peaks that are due.</summary>
    private void FinishHop(int from, int now)
    {
        // Newest first, since a live signal has nearly always moved by then.
        for (int tick = now - 1; tick >= from && tick > _movedTick; tick--)
        {
            int change = Values[(byte)tick] - _movedValue;
            if (change > _stillRange || -change > _stillRange)
            {
                _movedTick = tick;
                _movedValue = Values[(byte)(now - 1)];
                break;
            }
        }

        if (now - _movedTick >= FlatTicks)
        {
            EndSegment(_movedTick);
            Report(SignalState.Flat, Trace.PositionQ8(_movedTick, 0));
            _flat = true;
            return;
        }

        int decidedTick = now - Selector.LagTicks;
        if (Selector.NextTick <= decidedTick)
        {
            TakeBeats(now, decidedTick);
        }

        Detections.Settle(Trace.PositionQ8(decidedTick - LookbackTicks, 0));
    }

    private void EndSegment(int endTick)
    {
        TakeBeats(endTick, endTick);
        _inSegment = false;

        // A signal that chatters in and out of range makes many segments too short to hold anything.
        if (endTick - _startTick > EdgeTicks)
        {
            Detections.Add(DetectionKind.Break, Trace.PositionQ8(endTick, 0), _state);
        }
    }

    private void TakeBeats(int now, int untilTick)
    {
        BeatSelector selector = Selector;
        FirstTick = FixedMath.Max(_startTick, Trace.Length - Trace.Capacity);
        while (selector.TryTakeBeat(now, untilTick))
        {
            Detection beat = Detections.Spare;
            if (TryMeasure(selector.BeatTick, selector.BeatContrastQ8, beat))
            {
                Publish(beat);
            }
        }
    }

    /// <summary>A doubtful beat is kept and marked. A run of noise-like ones is dropped.</summary>
    protected void Publish(Detection beat)
    {
        _doubtTally = FixedMath.Clamp(_doubtTally + (beat.Doubtful ? 1 : -2), 0, MostDoubtTally);
        _noiseTally = FixedMath.Clamp(_noiseTally + (beat.NoiseLike ? 1 : -2), 0, MostNoiseTally);
        if (_noiseTally >= NoiseTally)
        {
            Report(SignalState.Noise, beat.PositionQ8);
            return;
        }

        // Noise throws up a sound-looking beat now and then, so trust takes several in a row.
        beat.Doubtful |= _doubtTally >= SuspectTally;
        if (!beat.Doubtful)
        {
            LastSoundTick = EndTick;
            Report(SignalState.Good, beat.PositionQ8);
            Listener?.OnPeak(beat.PositionQ8, Selector.BeatIntervalTicks);
        }

        Detections.AddBeat(beat);
    }

    private void Report(SignalState state, long positionQ8)
    {
        if (state != _state)
        {
            _state = state;
            Detections.Add(DetectionKind.State, positionQ8, state);
        }
    }
}
