using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// What finding R peaks and finding pulses have in common: cut the signal into unbroken stretches, reduce it to an
/// envelope, offer the envelope's peaks to a <see cref="BeatSelector"/>, and measure those it chooses.
/// Work is done in fixed hops, so the size of the blocks that arrive cannot change a result.
/// </summary>
internal abstract class BeatDetector
{
    private const int HistoryTicks = 24;
    private const int FlatTicks = 150;

    // An envelope peak this near the edge of a stretch holds the edge itself.
    private const int EdgeTicks = 12;

    // A measured position is never further than this before its envelope peak.
    private const int LookbackTicks = 50;

    // Two tallies, of doubtful beats and of noise-like ones. Such a beat adds one, and any other takes two away.
    private const int SuspectTally = 3;
    private const int MostDoubtTally = 8;
    private const int NoiseTally = 8;
    private const int MostNoiseTally = 12;

    private readonly BeatSelector _selector;
    private readonly int _hopTicks;
    private readonly int _stillRange;
    private readonly int _smallestPeak;
    private SignalState _state;
    private bool _running;
    private bool _flat;
    private int _startTick;
    private int _movedTick;
    private int _movedValue;
    private int _doubt = SuspectTally + 1;
    private int _noise;

    /// <param name="trace">Where the signal is kept.</param>
    /// <param name="weights">For choosing beats among the peaks.</param>
    /// <param name="stillCounts">A signal that stays within this of one level is flat.</param>
    /// <param name="smallestPeak">Lower peaks are the chip's own noise.</param>
    protected BeatDetector(Trace trace, SelectorWeights weights, int stillCounts, int smallestPeak)
    {
        Trace = trace;
        Values = trace.Values;
        End = trace.NextStart();
        _hopTicks = weights.HopTicks;
        _selector = new BeatSelector(weights);
        _stillRange = stillCounts * Trace.Gain;
        _smallestPeak = smallestPeak;
    }

    public readonly DetectionQueue Findings = new();
    public IPeakListener? Listener;

    protected readonly Trace Trace;
    protected readonly int[] Values;

    /// <summary>The envelope's last 16 terms, by tick.</summary>
    protected readonly int[] Terms = new int[16];

    /// <summary>The first tick of the stretch that the trace still holds, as of the beat being measured.</summary>
    protected int First;

    /// <summary>One past the last tick that has been searched.</summary>
    protected int End;
    protected int Envelope;

    /// <summary>The highest the envelope has risen since the last offer, and the tick at which that will count as a peak.</summary>
    protected int Peak;
    protected int DueTick;

    /// <summary>Works through every whole hop that the trace has gained.</summary>
    public void Advance()
    {
        int hop = _hopTicks;
        for (int now = (End + hop) & -hop; now <= Trace.Length; now += hop)
        {
            int from = End;
            if (_running && Trace.HoleTick < from)
            {
                _selector.AddFloor(Search(from, now));
                End = now;
            }
            else
            {
                SearchAroundHoles(now);
            }

            if (_running)
            {
                FinishHop(from, now);
            }
            else
            {
                Findings.Settle(Trace.PositionQ8(now, 0));
            }
        }
    }

    /// <summary>Decides all that is pending. The trace must be restarted next. What was learned is kept.</summary>
    public void Break()
    {
        SearchAroundHoles(Trace.Length);
        if (_running)
        {
            EndStretch(End);
        }

        End = Trace.NextStart();
    }

    /// <summary>
    /// Follows the envelope over ticks within one hop, and calls <see cref="Offer"/> with each peak that it then stays below for a while.
    /// Each detector does this in the loop that makes its envelope, which saves a third of the cost.
    /// </summary>
    /// <returns>The envelope's lowest value while not rising, or <see cref="int.MaxValue"/>.</returns>
    protected abstract int Search(int tick, int end);

    /// <summary>A size, on any scale, in which a beat far outdoes its own T wave or dicrotic wave; or 0 to use its height.</summary>
    protected abstract int Sharpness(int peakTick);

    /// <summary>Measures the beat whose envelope peaks at a tick.</summary>
    /// <param name="peakTick">The envelope's peak.</param>
    /// <param name="contrastQ8">log2 of that peak over the envelope's floor.</param>
    /// <param name="beat">To be filled in.</param>
    /// <returns>False when it is not wholly inside the stretch, or is no beat after all.</returns>
    protected abstract bool TryMeasure(int peakTick, int contrastQ8, Detection beat);

    protected void Offer(int tick, int height)
    {
        if (height >= _smallestPeak && tick - _startTick >= EdgeTicks)
        {
            _selector.Add(tick, height, Sharpness(tick));
        }
    }

    /// <summary>Forgets the stretch and what was pending in it. The next search starts a new one at a tick.</summary>
    protected void Abandon(int nextTick)
    {
        _running = false;
        _flat = false;
        End = nextTick;
    }

    private void SearchAroundHoles(int end)
    {
        while (End < end && (_running || TryStartStretch(end)))
        {
            int hole = End;
            while (hole < end && Values[(byte)hole] > Trace.Unsettled)
            {
                hole++;
            }

            _selector.AddFloor(Search(End, hole));
            End = hole;
            if (hole < end)
            {
                EndStretch(hole);
            }
        }
    }

    /// <summary>Skips holes, and the level at which the signal fell flat. A stretch starts as though the signal had always been at its first value.</summary>
    private bool TryStartStretch(int end)
    {
        int[] values = Values;
        for (int tick = End; tick < end; tick++)
        {
            int value = values[(byte)tick];
            if (value == Trace.Off && _state != SignalState.Off)
            {
                _flat = false;
                Report(SignalState.Off, Trace.PositionQ8(tick, 0));
            }
            else if (value > Trace.Unsettled && (!_flat || FixedMath.Abs(value - _movedValue) > 2 * _stillRange))
            {
                for (int back = 1; back <= HistoryTicks; back++)
                {
                    values[(byte)(tick - back)] = value;
                }

                System.Array.Clear(Terms, 0, Terms.Length);
                _selector.Restart(tick);
                End = _startTick = _movedTick = tick;
                _movedValue = value;
                Envelope = Peak = DueTick = 0;
                _flat = false;
                return _running = true;
            }
        }

        End = end;
        return false;
    }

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
            EndStretch(_movedTick);
            Report(SignalState.Flat, Trace.PositionQ8(_movedTick, 0));
            _flat = true;
            return;
        }

        int decidedTick = now - _selector.LagTicks;
        if (_selector.NextTick <= decidedTick)
        {
            TakeBeats(now, decidedTick);
        }

        Findings.Settle(Trace.PositionQ8(decidedTick - LookbackTicks, 0));
    }

    private void EndStretch(int endTick)
    {
        TakeBeats(endTick, endTick);
        _running = false;

        // A signal that chatters in and out of range makes many stretches too short to hold anything.
        if (endTick - _startTick > EdgeTicks)
        {
            Findings.Add(DetectionKind.Break, Trace.PositionQ8(endTick, 0), _state);
        }
    }

    private void TakeBeats(int now, int untilTick)
    {
        BeatSelector selector = _selector;
        First = FixedMath.Max(_startTick, Trace.Length - Trace.Mask - 1);
        while (selector.TryTakeBeat(now, untilTick))
        {
            if (TryMeasure(selector.BeatTick, selector.BeatContrastQ8, Findings.Spare))
            {
                Publish(Findings.Spare);
            }
        }
    }

    /// <summary>A doubtful beat is kept and marked. A run of noise-like ones is dropped.</summary>
    protected void Publish(Detection beat)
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
            Listener?.OnPeak(beat.PositionQ8);
        }

        Findings.AddBeat(beat);
    }

    private void Report(SignalState state, long positionQ8)
    {
        if (state != _state)
        {
            _state = state;
            Findings.Add(DetectionKind.State, positionQ8, state);
        }
    }
}
