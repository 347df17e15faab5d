using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Validation.Replay;

/// <summary>What a replay found, and for how long each signal was unusable and why.</summary>
internal sealed class ReplaySummary(double durationS, double leadInS = 0)
{
    private readonly Dictionary<EventCode, (SignalState State, double SinceS)> _current = [];
    private readonly Dictionary<(EventCode Signal, SignalState State), double> _seconds = [];

    public int Beats { get; private set; }

    public int WithArrivalTime { get; private set; }

    public int WithPressure { get; private set; }

    public void Add(LogBatch batch, IReadOnlyList<Beat> beats)
    {
        Beats += beats.Count;
        WithArrivalTime += beats.Count(beat => beat.PatMs is not null);
        WithPressure += beats.Count(beat => beat.Sbp is not null);
        foreach (
            EventRecord change in batch.Events().Where(found => found.Code is EventCode.EcgState or EventCode.PpgState)
        )
        {
            double timeS = Math.Clamp((change.TimeUs / 1e6) - leadInS, 0, durationS);
            (SignalState state, double sinceS) = _current.GetValueOrDefault(change.Code);
            _seconds[(change.Code, state)] = _seconds.GetValueOrDefault((change.Code, state)) + timeS - sinceS;
            _current[change.Code] = ((SignalState)change.Value, timeS);
        }
    }

    /// <param name="signal"><see cref="EventCode.EcgState"/> or <see cref="EventCode.PpgState"/>.</param>
    /// <param name="state">The state to total.</param>
    public double Seconds(EventCode signal, SignalState state) =>
        _seconds.GetValueOrDefault((signal, state))
        + (_current.GetValueOrDefault(signal) is var last && last.State == state ? durationS - last.SinceS : 0);
}
