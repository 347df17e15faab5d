using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Validation.Replay;

/// <summary>What a replay found, and for how long each signal was unusable and why.</summary>
internal sealed class ReplaySummary(double durationS, double leadInS = 0)
{
    private readonly Dictionary<EventCode, (SignalState State, double SinceS)> _current = [];
    private readonly Dictionary<(EventCode Signal, SignalState State), double> _endedSpansS = [];

    public int Beats { get; private set; }

    public int WithArrivalTime { get; private set; }

    /// <summary>The device's count, unless it is replaced by hindsight's.</summary>
    public int WithPressure { get; set; }

    public void Add(LogBatch batch, IReadOnlyList<Beat> beats)
    {
        Beats += beats.Count;
        WithArrivalTime += beats.Count(beat => beat.PatMs is not null);
        WithPressure += beats.Count(beat => beat.Sbp is not null);
        foreach (EventRecord record in batch.Events())
        {
            if (record.Code is EventCode.EcgState or EventCode.PpgState)
            {
                double timeS = Math.Clamp((record.TimeUs / 1e6) - leadInS, 0, durationS);
                ChangeState(record.Code, (SignalState)record.Value, timeS);
            }
        }
    }

    /// <param name="signal"><see cref="EventCode.EcgState"/> or <see cref="EventCode.PpgState"/>.</param>
    /// <param name="state">The state to total.</param>
    public double Seconds(EventCode signal, SignalState state)
    {
        (SignalState lastState, double sinceS) = _current.GetValueOrDefault(signal);
        double lastSpanS = lastState == state ? durationS - sinceS : 0;
        return _endedSpansS.GetValueOrDefault((signal, state)) + lastSpanS;
    }

    private void ChangeState(EventCode signal, SignalState newState, double timeS)
    {
        (SignalState oldState, double sinceS) = _current.GetValueOrDefault(signal);
        double earlierS = _endedSpansS.GetValueOrDefault((signal, oldState));
        _endedSpansS[(signal, oldState)] = earlierS + timeS - sinceS;
        _current[signal] = (newState, timeS);
    }
}
