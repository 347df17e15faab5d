using Radialis.Analysis.Standing;
using Radialis.Recordings.Text;

namespace Radialis.Reporting.Studies;

/// <summary>Reads beat-by-beat pressures from a table, such as <c>replay</c> writes.</summary>
internal static class BeatTable
{
    public static CurvePoint[] Read(string path)
    {
        double[][] columns = Columns.Numbers(path, "time_s|t_s|time", "sbp|systolic", "dbp|diastolic");
        double? Known(double value) => double.IsNaN(value) ? null : value;
        int[] rows =
        [
            .. Enumerable
                .Range(0, columns[0].Length)
                .Where(row => double.IsFinite(columns[0][row]))
                .OrderBy(row => columns[0][row]),
        ];

        // Rows are beats, so the heart rate is in their spacing. One over 2 s long holds a gap.
        double? Rate(int i) =>
            i > 0 && columns[0][rows[i]] - columns[0][rows[i - 1]] is > 0.25 and < 2 and var intervalS
                ? 60 / intervalS
                : null;
        return
        [
            .. rows.Select(
                (row, i) => new CurvePoint(columns[0][row], Known(columns[1][row]), Known(columns[2][row]), Rate(i))
            ),
        ];
    }
}
