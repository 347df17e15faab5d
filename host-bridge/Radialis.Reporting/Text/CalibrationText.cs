using Radialis.Store.Calibration;
using Radialis.Store.Days;

namespace Radialis.Reporting.Text;

/// <summary>How well the device foresaw its wearer's cuff readings, in words.</summary>
internal static class CalibrationText
{
    private const double MinuteS = 60;
    private const double HourS = 3600;
    private const double DayS = 24 * HourS;

    public static readonly string[] Headings = ["Time", "Cuff", "Device said", "Last cuff", "State"];

    public static string[] Cells(Prediction prediction, History history) =>
        [
            $"{history.Local(prediction.Reading.CuffReading.TimeS):d MMM yyyy, HH:mm}",
            $"{prediction.Reading.Sbp}/{prediction.Reading.Dbp}",
            Table.Figure(prediction.Estimated),
            Table.Figure(prediction.Held),
            prediction.Reading.State,
        ];

    public static string Score(IEnumerable<Prediction> predictions)
    {
        if (Prediction.Score(predictions) is not { } score)
        {
            return "From the second usable reading on, each one tests the estimate just before it.";
        }

        string holding = Table.Figure(score.Holding, 1);
        return $"{Miss(score)} Simply holding the last reading would have been off by {holding}.";
    }

    public static string Miss(PredictionScore score)
    {
        string readings = score.Count == 1 ? "reading" : "readings";
        return $"Over {score.Count} cuff {readings}, "
            + $"the estimate made beforehand missed by {Table.Figure(score.Miss, 1)} mmHg on average.";
    }

    public static string Age(double seconds) =>
        seconds switch
        {
            < 90 * MinuteS => $"{Math.Max(seconds, 0) / MinuteS:F0} min",
            < 2 * DayS => $"{seconds / HourS:F0} hours",
            _ => $"{seconds / DayS:F0} days",
        };
}
