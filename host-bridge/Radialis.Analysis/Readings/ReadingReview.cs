using Radialis.Analysis.Pressure;
using Radialis.Core;

namespace Radialis.Analysis.Readings;

/// <summary>
/// Finds the readings that are to be held back: those far from what the others predict, and not confirmed. The result
/// depends on the readings alone, and never on the order in which they were entered.
/// </summary>
internal sealed class ReadingReview
{
    // Only a reading within this many places can confirm another, so that two slips a month apart do not.
    private const int ConfirmingPlaces = 3;

    // A prediction is made from up to this many used readings on each side.
    private const int PredictorsEachSide = 4;
    private const double DayS = 86_400;

    private readonly IReadOnlyList<CalibrationPoint> _readings;
    private readonly ModelFitter _fitter;
    private readonly bool[] _isUsed;
    private readonly Dictionary<int, Expectation> _held = [];

    private ReadingReview(IReadOnlyList<CalibrationPoint> readings, ModelFitter fitter)
    {
        _readings = readings;
        _fitter = fitter;
        _isUsed = [.. readings.Select((_, place) => IsConfirmed(place))];
    }

    /// <param name="readings">In time order. They need have no features.</param>
    /// <param name="fitter">The wearer's.</param>
    /// <returns>What was expected of each held reading, by its place.</returns>
    public static Dictionary<int, Expectation> Held(IReadOnlyList<CalibrationPoint> readings, ModelFitter fitter)
    {
        var review = new ReadingReview(readings, fitter);
        review.JudgeLoneReadings();
        review.ReleasePairs();
        return review._held;
    }

    private IEnumerable<int> PlacesNear(int place)
    {
        int last = Math.Min(place + ConfirmingPlaces, _readings.Count - 1);
        for (int other = Math.Max(place - ConfirmingPlaces, 0); other <= last; other++)
        {
            if (other != place)
            {
                yield return other;
            }
        }
    }

    private bool IsConfirmed(int place)
    {
        bool Agrees(int other) =>
            Expectation.Agree(_readings[Math.Min(place, other)], _readings[Math.Max(place, other)], _fitter);

        return _readings[place].IsConfirmed || PlacesNear(place).Any(Agrees);
    }

    // With nothing else to go by the earlier of two stands, unless it is so extreme that it should be repeated anyway.
    private void JudgeLoneReadings()
    {
        IEnumerable<int> lone = Enumerable.Range(0, _readings.Count).Where(place => !_isUsed[place]);
        foreach (int place in lone.OrderBy(place => _readings[place].Reading.IsExtreme).ToList())
        {
            List<CalibrationPoint> predictors = PredictorsOf(place);
            if (predictors.Count > 0 && Expectation.Of(_readings[place], predictors, _fitter) is { IsFar: true } far)
            {
                _held[place] = far;
            }
            else
            {
                _isUsed[place] = true;
            }
        }
    }

    /// <summary>
    /// A change after the first reading, such as a new tablet makes, is no sign that it was a slip. So unless it is
    /// extreme, it takes two readings within a day to tell against it.
    /// </summary>
    private List<CalibrationPoint> PredictorsOf(int place)
    {
        CuffReading reading = _readings[place].Reading;
        List<CalibrationPoint> earlier = UsedBeside(place, step: -1);
        List<CalibrationPoint> later = UsedBeside(place, step: 1);
        bool twoFollowSoon = later.Count >= 2 && later[1].Reading.TimeS - reading.TimeS < DayS;
        return earlier.Count > 0 || twoFollowSoon || reading.IsExtreme ? [.. earlier, .. later] : [];
    }

    private List<CalibrationPoint> UsedBeside(int place, int step)
    {
        List<CalibrationPoint> used = [];
        for (int other = place + step; other >= 0 && other < _readings.Count; other += step)
        {
            if (_isUsed[other])
            {
                used.Add(_readings[other]);
            }

            if (used.Count == PredictorsEachSide)
            {
                break;
            }
        }

        return used;
    }

    /// <summary>
    /// Two held readings confirm each other if they miss the same way, and one follows from the other.
    /// </summary>
    private void ReleasePairs()
    {
        bool ArePair(int place, int other) =>
            _held.TryGetValue(other, out Expectation? ofOther)
            && ofOther.MissesSameWayAs(_held[place])
            && !Expectation
                .Of(_readings[Math.Max(place, other)], [_readings[Math.Min(place, other)]], _fitter)
                .IsSurprising;

        List<int> paired = [.. _held.Keys.Where(place => PlacesNear(place).Any(other => ArePair(place, other)))];
        foreach (int place in paired)
        {
            _held.Remove(place);
        }
    }
}
