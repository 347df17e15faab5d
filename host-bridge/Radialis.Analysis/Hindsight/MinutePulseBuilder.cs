using Radialis.Analysis.Days;
using Radialis.Protocol;

namespace Radialis.Analysis.Hindsight;

/// <summary>
/// Makes a minute's pulse from its own beats alone, so that it is the same however the log was cut into pulls.
/// </summary>
internal sealed class MinutePulseBuilder
{
    private readonly PulseSampler _sampler = new();
    private readonly PulseTotals _atFinger = new();
    private readonly PulseTotals _atWrist = new();
    private readonly PulseTotals _untimed = new();

    /// <summary>Takes the minute's beats in the order they were logged.</summary>
    public void Add(BeatRecord beat)
    {
        if (!PulseSampler.CanUse(beat) || _sampler.Add(beat, timeS: 0) is not { } sample)
        {
            return;
        }

        PulseTotals timed = sample.ByForce ? _atWrist : _atFinger;
        (sample.HasArrival ? timed : _untimed).Add(sample);
    }

    /// <summary>Of the best kind of beat that there are enough of, or else of the commonest.</summary>
    public MinutePulse Build()
    {
        PulseTotals[] bestFirst = [_atFinger, _atWrist, _untimed];
        PulseTotals kind = Array.Find(bestFirst, totals => totals.Count >= MinuteSums.FewestBeats)
            ?? bestFirst.OrderByDescending(totals => totals.Count).First();
        return kind.Count == 0 ? default : new MinutePulse(kind.MeanAt(0), kind.Count);
    }
}
