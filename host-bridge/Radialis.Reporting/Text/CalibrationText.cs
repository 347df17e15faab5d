using Radialis.Store.Calibration;
using Radialis.Store.Days;

namespace Radialis.Reporting.Text;

/// <summary>How well the device foresaw its wearer's cuff readings, in words.</summary>
internal static class CalibrationText
{
    public static readonly string[] Headings = ["Time", "Cuff", "Device said", "Last cuff", "State"];

    public static string[] Cells(Prediction one, History history) =>
        [
            $"{history.Local(one.Reading.Reading.TimeS):d MMM yyyy, HH:mm}",
            $"{one.Reading.Sbp}/{one.Reading.Dbp}",
            Table.Figure(one.Estimated),
            Table.Figure(one.Held),
            one.Reading.State,
        ];

    public static string Score(IEnumerable<Prediction> predictions) =>
        Prediction.Score(predictions) is ({ } count, { } device, { } holding)
            ? $"Over {count} cuff reading{(count == 1 ? "" : "s")}, the device had been off by {Table.Figure(device, 1)} mmHg on average. Simply holding the last reading would have been off by {Table.Figure(holding, 1)}."
            : "From the second usable reading on, each one tests what the device had said.";

    public static string Age(double seconds) =>
        seconds switch
        {
            < 5400 => $"{Math.Max(seconds, 0) / 60:F0} min",
            < 2 * 86_400 => $"{seconds / 3600:F0} hours",
            _ => $"{seconds / 86_400:F0} days",
        };
}
