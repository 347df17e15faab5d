using Radialis.Analysis.Standing;
using Radialis.Recordings.Text;

namespace Radialis.Reporting.Studies;

/// <summary>Reads beat-by-beat pressures from a table, such as <c>replay</c> writes.</summary>
internal static class BeatTable
{
    private const double ShortestIntervalS = 0.25;
    private const double LongestIntervalS = 2;

    /// <returns>The rows that have a time, in the order of their times.</returns>
    public static CurvePoint[] Read(string path)
    {
        double[][] columns = Columns.Numbers(path, "time_s|t_s|time", "sbp|systolic", "dbp|diastolic");
        double[] timesS = columns[0];
        double[] sbp = columns[1];
        double[] dbp = columns[2];
        IEnumerable<int> rows = Enumerable
            .Range(0, timesS.Length)
            .Where(row => double.IsFinite(timesS[row]))
            .OrderBy(row => timesS[row]);

        List<CurvePoint> beats = [];
        foreach (int row in rows)
        {
            double? heartRate = beats.Count == 0 ? null : HeartRate(timesS[row] - beats[^1].TimeS);
            beats.Add(new CurvePoint(timesS[row], NullIfMissing(sbp[row]), NullIfMissing(dbp[row]), heartRate));
        }

        return [.. beats];
    }

    // Rows are beats, so the heart rate is in their spacing. A longer interval holds a gap.
    private static double? HeartRate(double intervalS) =>
        intervalS is > ShortestIntervalS and < LongestIntervalS ? 60 / intervalS : null;

    private static double? NullIfMissing(double value) => double.IsNaN(value) ? null : value;
}
