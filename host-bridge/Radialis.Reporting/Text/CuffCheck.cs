using Radialis.Analysis.Days;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Calibration;
using Radialis.Store.Days;

namespace Radialis.Reporting.Text;

/// <summary>What the cuff readings say against a range's estimates. It stands beside their means.</summary>
internal sealed class CuffCheck
{
    private const int MostPredictions = 200;

    // A single reading may well be one error from a day's mean.
    private const double DisagreeingErrors = 2;

    private readonly List<string> _warnings = [];

    public CuffCheck(History history, ZonedRange shown, Ambulatory figures)
    {
        List<StoredCuffReading> readings = history.Readings.All;
        List<int> places = PlacesThatBearOn(readings, shown.Range);
        ReadingCount = places.Count;
        Predictions = Prediction.Of(history, places.TakeLast(MostPredictions));
        if (figures.Whole is not { } whole)
        {
            return;
        }

        List<StoredCuffReading> bearing = places.ConvertAll(place => readings[place]);
        bool IsNotFollowed(StoredCuffReading reading) =>
            shown.Range.Holds(reading.CuffReading.TimeS)
            && reading.HeldAgainst is null
            && (!reading.IsUsed || history.Basis != PressureBasis.Hindsight);

        CheckPredictions();
        CheckHeld(bearing.FindAll(reading => reading.IsHeld), shown);
        CheckNotFollowed(bearing.FindAll(IsNotFollowed), whole);
    }

    /// <summary>How many readings bear on the range: its own, and those out to a used one on each side.</summary>
    public int ReadingCount { get; }

    /// <summary>Of the latest of those.</summary>
    public List<Prediction> Predictions { get; }

    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>Whether readings that the estimate does not follow are well above it.</summary>
    public bool ReadsHigher { get; private set; }

    private static List<int> PlacesThatBearOn(List<StoredCuffReading> readings, TimeRange range)
    {
        int before = readings.FindLastIndex(reading => reading.IsUsed && reading.CuffReading.TimeS < range.FromS);
        int after = readings.FindIndex(reading => reading.IsUsed && reading.CuffReading.TimeS >= range.UntilS);
        bool Bears(int place)
        {
            StoredCuffReading reading = readings[place];
            bool widensError = reading is { IsHeld: true, IsWaiting: false } && (after < 0 || place < after);
            return place >= before && (reading.CuffReading.TimeS < range.UntilS || place == after || widensError);
        }

        return [.. Enumerable.Range(0, readings.Count).Where(Bears)];
    }

    private static string Count(List<StoredCuffReading> readings) =>
        readings.Count == 1 ? "1 cuff reading" : $"{readings.Count} cuff readings";

    /// <summary>As they are printed, so that no warning rests on a difference that cannot be seen.</summary>
    private static bool EitherExceeds(SbpDbp figure, SbpDbp limit) =>
        Math.Round(figure.Sbp, 1) > Math.Round(limit.Sbp, 1) || Math.Round(figure.Dbp, 1) > Math.Round(limit.Dbp, 1);

    private void CheckPredictions()
    {
        if (Prediction.Score(Predictions) is not { } score)
        {
            return;
        }

        List<string> faults = [];
        if (EitherExceeds(score.Miss, score.StatedSd))
        {
            faults.Add($"That is more than its stated error of {Table.Figure(score.StatedSd, 1)}.");
        }

        if (EitherExceeds(score.Miss, score.Holding))
        {
            string where = score.Miss.Sbp > score.Holding.Sbp ? "" : " for DBP";
            faults.Add($"Simply holding the last cuff reading did better{where}, at {Table.Figure(score.Holding, 1)}.");
        }

        if (faults.Count > 0)
        {
            _warnings.Add(
                $"{CalibrationText.Miss(score)} {string.Join(' ', faults)} Trust the cuff over these figures."
            );
        }
    }

    private void CheckHeld(List<StoredCuffReading> held, ZonedRange shown)
    {
        if (held is [.., var last])
        {
            string time = shown.Format(last.CuffReading.TimeS, "d MMM 'at' HH:mm");
            string verb = held.Count == 1 ? "is" : "are";
            string which = held.Count == 1 ? "It" : "The last";
            _warnings.Add(
                $"{Count(held)} {verb} far from the others, not confirmed, and left out. "
                    + $"{which} was {last.Sbp}/{last.Dbp}, on {time}."
            );
        }
    }

    private void CheckNotFollowed(List<StoredCuffReading> readings, PartFigures whole)
    {
        if (readings.Count == 0)
        {
            return;
        }

        var cuff = new SbpDbp(readings.Average(reading => reading.Sbp), readings.Average(reading => reading.Dbp));
        var limit = new SbpDbp(DisagreeingErrors * whole.Error.Sbp, DisagreeingErrors * whole.Error.Dbp);
        ReadsHigher = EitherExceeds(new SbpDbp(cuff.Sbp - whole.Mean.Sbp, cuff.Dbp - whole.Mean.Dbp), limit);
        bool readsLower = EitherExceeds(new SbpDbp(whole.Mean.Sbp - cuff.Sbp, whole.Mean.Dbp - cuff.Dbp), limit);
        if (ReadsHigher || readsLower)
        {
            _warnings.Add(
                $"These figures do not follow {Count(readings)} of this time, at {Table.Figure(cuff)} on average. "
                    + "Where the two disagree, go by the cuff."
            );
        }
    }
}
