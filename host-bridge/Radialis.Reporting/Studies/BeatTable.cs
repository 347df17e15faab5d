using Radialis.Analysis.Standing;
using Radialis.Recordings;
using Radialis.Recordings.Text;

namespace Radialis.Reporting.Studies;

/// <summary>Reads beat-by-beat pressures from a table: a monitor's, or one that <c>replay</c> wrote.</summary>
internal static class BeatTable
{
    private const double ShortestIntervalS = 0.25;
    private const double LongestIntervalS = 2;

    // Columns that Radialis writes beside its estimates, and that a monitor of pressure has no reason to.
    private static readonly string[] EstimateColumns = ["pat_ms", "sbp_sd", "dbp_sd", "estimated_from", "device_sbp"];

    /// <summary>Whether the table came from <c>replay</c> or <c>export</c>, as far as its columns show.</summary>
    public static bool HoldsEstimates(string path)
    {
        static bool IsSbp(string heading) => ChannelNames.KeyWithoutUnit(heading) is "sbp" or "systolic";

        IEnumerable<string> keys = NumberTable.Open(path, IsSbp).Headings.Select(ChannelNames.Key);
        return keys.Intersect(EstimateColumns.Select(ChannelNames.Key)).Any();
    }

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
