using Radialis.Analysis.Scoring;
using Radialis.Core;

namespace Radialis.Validation.Scoring;

/// <summary>One patient's readings, and the same windows as each way of estimating gave them.</summary>
internal sealed record HindsightTrial(
    List<CuffReading> Readings,
    List<TrackingWindow> Hindsight,
    List<TrackingWindow> Unconfirmed,
    List<TrackingWindow> Device
)
{
    /// <summary>
    /// The windows with the straight line between the readings as their estimate. It is level after the last.
    /// </summary>
    public List<TrackingWindow> Line => Device.ConvertAll(OnLine);

    private TrackingWindow OnLine(TrackingWindow window)
    {
        double timeS = window.StartS + CuffReading.WindowS;
        CuffReading before = Readings.Last(reading => reading.TimeS < timeS);
        CuffReading after = Readings.FirstOrDefault(reading => reading.TimeS > timeS, before);
        double share = after == before ? 0 : (timeS - before.TimeS) / (after.TimeS - before.TimeS);
        return window with
        {
            Sbp = window.Sbp with { Estimate = double.Lerp(before.Sbp, after.Sbp, share), Sd = null },
            Dbp = window.Dbp with { Estimate = double.Lerp(before.Dbp, after.Dbp, share), Sd = null },
        };
    }
}

/// <summary>How one pressure was followed in hindsight, beside what else the same readings give.</summary>
/// <param name="Errors">Hindsight's.</param>
/// <param name="LineMae">Of a straight line between the readings, in mmHg.</param>
/// <param name="DeviceMae">Of the device's own output, which uses no later reading.</param>
/// <param name="UnconfirmedMae">Of hindsight, had the readings that were held never been confirmed.</param>
internal sealed record HindsightScore(ErrorStatistics Errors, double LineMae, double DeviceMae, double UnconfirmedMae)
{
    public double RatioToLine => Errors.Mae / LineMae;
}

/// <summary>Hindsight over a set's patients, with a reading every ten minutes.</summary>
internal sealed record HindsightReport(int Subjects, int Readings, HindsightScore Sbp, HindsightScore Dbp)
{
    /// <returns>Null unless some patient has a second reading to look back from.</returns>
    public static HindsightReport? Of(IEnumerable<HindsightTrial> trials)
    {
        HindsightTrial[] scored = [.. trials.Where(trial => trial.Hindsight.Count > 0)];
        if (!Array.Exists(scored, trial => trial.Readings.Count > 1))
        {
            return null;
        }

        HindsightScore Score(Func<TrackingWindow, Comparison> pressure)
        {
            ErrorStatistics Errors(Func<HindsightTrial, List<TrackingWindow>> windows) =>
                new(scored.Select(trial => windows(trial).Select(pressure)));

            return new HindsightScore(
                Errors(trial => trial.Hindsight),
                LineMae: Errors(trial => trial.Line).Mae,
                DeviceMae: Errors(trial => trial.Device).Mae,
                UnconfirmedMae: Errors(trial => trial.Unconfirmed).Mae
            );
        }

        int readings = scored.Sum(trial => trial.Readings.Count);
        return new HindsightReport(scored.Length, readings, Score(window => window.Sbp), Score(window => window.Dbp));
    }
}
