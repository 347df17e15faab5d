using Radialis.Analysis.Standing;
using Radialis.Core;

namespace Radialis.Store;

/// <summary>
/// A wearer's guided stand-up tests. Their cuff readings are part of them, and never enter the calibration.
/// </summary>
internal sealed class StandTests(Database database, long wearerId)
{
    /// <summary>Those that began in a range, in time order.</summary>
    public List<StandTest> In(TimeRange range)
    {
        const string Sql = """
            SELECT utc_ms, standing_s, stood, lying_sbp, lying_dbp, one_minute_sbp, one_minute_dbp,
                three_minutes_sbp, three_minutes_dbp, end_sbp, end_dbp
            FROM stand_tests
            WHERE wearer_id = @wearerId AND utc_ms >= @fromUtcMs AND utc_ms < @untilUtcMs
            ORDER BY utc_ms
            """;
        (string, object?)[] parameters =
        [
            ("@wearerId", wearerId),
            ("@fromUtcMs", range.FromS * 1000),
            ("@untilUtcMs", range.UntilS * 1000),
        ];
        return [.. database.Query(Sql, Read, parameters)];
    }

    /// <summary>Replaces what is known of the test that began at the same time.</summary>
    public void Save(StandTest test)
    {
        const string Sql = """
            UPDATE stand_tests
            SET standing_s = @standingS, stood = @stood,
                lying_sbp = @lying_sbp, lying_dbp = @lying_dbp,
                one_minute_sbp = @one_minute_sbp, one_minute_dbp = @one_minute_dbp,
                three_minutes_sbp = @three_minutes_sbp, three_minutes_dbp = @three_minutes_dbp,
                end_sbp = @end_sbp, end_dbp = @end_dbp
            WHERE wearer_id = @wearerId AND utc_ms = @utcMs
            """;
        List<(string, object?)> parameters =
        [
            ("@wearerId", wearerId),
            ("@utcMs", Utc.Milliseconds(test.Standing.FromS)),
            ("@standingS", Math.Round(test.Standing.Seconds, 3)),
            ("@stood", test.Stood),
        ];
        foreach (StandPoint point in StandReadings.Points)
        {
            parameters.Add(($"@{ColumnStem(point)}_sbp", test.Cuff.At(point)?.Sbp));
            parameters.Add(($"@{ColumnStem(point)}_dbp", test.Cuff.At(point)?.Dbp));
        }

        database.ExecuteAndCommit(Sql, [.. parameters]);
    }

    /// <summary>Makes the tests that began on a device in a range this wearer's, whoever had them.</summary>
    public void TakeOver(StoredDevice device, TimeRange range)
    {
        const string Sql = """
            UPDATE OR IGNORE stand_tests
            SET wearer_id = @wearerId
            WHERE device_id = @deviceId AND utc_ms >= @fromUtcMs AND utc_ms < @untilUtcMs
            """;
        database.ExecuteAndCommit(
            Sql,
            ("@wearerId", wearerId),
            ("@deviceId", device.Id),
            ("@fromUtcMs", range.FromS * 1000),
            ("@untilUtcMs", range.UntilS * 1000)
        );
    }

    private static string ColumnStem(StandPoint point) => EnumText.Spell(point);

    private static StandTest Read(Row row)
    {
        StandReadings cuff = StandReadings.None;
        foreach (StandPoint point in StandReadings.Points)
        {
            string stem = ColumnStem(point);
            if (row.DoubleOrNull($"{stem}_sbp") is { } sbp && row.DoubleOrNull($"{stem}_dbp") is { } dbp)
            {
                cuff = cuff.With(point, new SbpDbp(sbp, dbp));
            }
        }

        double fromS = row.Long("utc_ms") / 1000.0;
        var standing = new TimeRange(fromS, fromS + row.Double("standing_s"));
        return new StandTest(standing, cuff, row.IsNull("stood") ? null : row.Bool("stood"));
    }
}
