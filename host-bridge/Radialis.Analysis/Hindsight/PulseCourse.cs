using Radialis.Analysis.Days;
using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis.Hindsight;

/// <summary>The pulse from minute to minute over some range: its slow course, and where it changed.</summary>
internal sealed class PulseCourse
{
    // Minutes further apart than this are not neighbours.
    private const double LongestStepS = 1.5 * Minute.LengthS;

    // A quick change that may be worth less than this share of the pressure is more often noise than not.
    private const double NoiseShare = 0.02;

    private readonly PressurePrior _prior;
    private readonly List<PulseSample> _minutes;
    private readonly double[] _timesS;
    private double[]? _changeSoFar;

    /// <param name="history">The device's.</param>
    /// <param name="range">The times that will be asked about.</param>
    /// <param name="prior">Its slopes' SDs put the features on one scale.</param>
    public PulseCourse(IPulseHistory history, TimeRange range, PressurePrior prior)
    {
        Range = range;
        _prior = prior;
        _minutes = history.Minutes(new TimeRange(range.FromS - LongestStepS, range.UntilS + LongestStepS));
        _timesS = [.. _minutes.Select(minute => minute.TimeS)];
    }

    public TimeRange Range { get; }

    /// <summary>
    /// What to add to the features of a half-minute, to take out what is probably noise. A small departure from the
    /// line through the minutes goes almost whole, and a large one stays almost whole.
    /// </summary>
    public double[] Steadying(in PulseSample halfMinute)
    {
        double[] offsets = new double[Features.Count];
        int next = Sorted.FirstAtOrAfter(_timesS, halfMinute.TimeS);
        if (!IsNeighbour(next - 1, halfMinute) || !IsNeighbour(next, halfMinute))
        {
            return offsets;
        }

        double share = ShareOfStep(next, halfMinute.TimeS);
        for (int feature = 0; feature < offsets.Length; feature++)
        {
            double before = _minutes[next - 1].FeatureValues[feature];
            double after = _minutes[next].FeatureValues[feature];
            double own = halfMinute.FeatureValues[feature];
            if (before != 0 && after != 0 && own != 0)
            {
                double departure = own - double.Lerp(before, after, share);
                double inNoises = departure * _prior.SlopeSds[feature] / NoiseShare;
                offsets[feature] = -departure / (1 + (inNoises * inNoises));
            }
        }

        return offsets;
    }

    /// <returns>
    /// How much of the pulse's change in the range had happened by a time, or null if it never changed.
    /// </returns>
    public double? ShareOfChangeBy(double timeS)
    {
        double atStart = ChangeBy(Range.FromS);
        double total = ChangeBy(Range.UntilS) - atStart;
        return total > 0 ? (ChangeBy(timeS) - atStart) / total : null;
    }

    private bool IsNeighbour(int minute, in PulseSample sample) =>
        minute >= 0
        && minute < _minutes.Count
        && Math.Abs(_timesS[minute] - sample.TimeS) < LongestStepS
        && _minutes[minute].IsComparableWith(sample);

    private double ShareOfStep(int next, double timeS) =>
        (timeS - _timesS[next - 1]) / (_timesS[next] - _timesS[next - 1]);

    private double ChangeBy(double timeS)
    {
        _changeSoFar ??= SumChanges();
        int next = Sorted.FirstAtOrAfter(_timesS, timeS);
        if (next == 0)
        {
            return 0;
        }

        return next == _timesS.Length
            ? _changeSoFar[^1]
            : double.Lerp(_changeSoFar[next - 1], _changeSoFar[next], ShareOfStep(next, timeS));
    }

    // The steps are squared, as a random walk's variance adds up, so that one real change outweighs much jitter.
    private double[] SumChanges()
    {
        double[] sums = new double[_minutes.Count];
        for (int minute = 1; minute < sums.Length; minute++)
        {
            PulseSample before = _minutes[minute - 1];
            PulseSample after = _minutes[minute];
            double[] changes = CalibrationPoint.Changes(after.FeatureValues, before.FeatureValues);
            sums[minute] = sums[minute - 1] + (after.IsComparableWith(before) ? _prior.SlopeVariance(changes) : 0);
        }

        return sums;
    }
}
