using System.Text.Json;

namespace Radialis.Tests.Reporting;

/// <summary>The report's figures, from beats in a store, beside sums done on paper.</summary>
public sealed class FigureTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Db => _scratch["s.db"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_night_across_midnight()
    {
        Days.Ordinary(Db);

        JsonElement day = Figures("--from", "2026-01-10T08:00", "--to", "2026-01-11T08:00");

        // Awake: 45 means of 140 and 3 of 150. Asleep: 21 of 120 and 3 of 105.
        Assert.Equal([72, 48, 24], Numbers(day, "whole.readings awake.readings asleep.readings"));
        Assert.Equal([133.125, 83.125], Numbers(day, "whole.mean.sbp whole.mean.dbp"));
        Assert.Equal([140.625, 118.125, 16], Numbers(day, "awake.mean.sbp asleep.mean.sbp dip_percent.sbp"));

        // The steps between them are 20, 15, 15 and 30.
        AssertNear(80 / 71.0, day, "arv.sbp");
        double awakeSd = Math.Sqrt(45 * 3 * 100 / 48.0 / 47);
        double asleepSd = Math.Sqrt(21 * 3 * 225 / 24.0 / 23);
        AssertNear(awakeSd, day, "awake.sd.sbp");
        AssertNear(asleepSd, day, "asleep.sd.sbp");
        AssertNear(((16 * awakeSd) + (8 * asleepSd)) / 24, day, "weighted_sd.sbp");
        AssertNear(8, day, "whole.error.sbp");
        AssertNear(60, day, "whole.heart_rate");
        AssertNear(20, day, "asleep.rmssd_ms");
        AssertNear(100 - (100 * 6 / 1440.0), day, "measured_percent");

        // The first of the lowest means has 120 before it and 105 after.
        Assert.Equal([150 - 110, 150 - 120], Numbers(day, "trough_surge prewaking_surge"));
        Assert.Equal("dipper", day.GetProperty("dip").GetString());
        Assert.Equal(0, day.GetProperty("shortfalls").GetArrayLength());
    }

    [Theory]
    [InlineData("2026-03-28T12:00+01:00", "2026-03-29", 23, 7)]
    [InlineData("2026-10-24T12:00+02:00", "2026-10-25", 25, 9)]
    public void A_change_of_the_clocks_makes_the_day_and_the_night_an_hour_shorter_or_longer(
        string start,
        string date,
        int dayHours,
        int nightHours
    )
    {
        // Asleep from 23:00 until the clock says 07:00, which the device did not notice.
        Days.Store(Db, start, 40, hour => hour >= 11 && hour < 11 + nightHours ? 110 : 130);
        Command correction = Command.Succeed("night", "23:00-7:00", "--morning", date, "--db", Db);
        Assert.Contains($"{nightHours}.0 hours", correction.Out, StringComparison.Ordinal);
        string nextMorning = $"{DateOnly.Parse(date, null).AddDays(1):O}";
        Command.Succeed("night", "0:00-0:01", "--morning", nextMorning, "--db", Db);

        JsonElement day = Figures("--from", date, "--to", date);

        Assert.Equal(
            [dayHours, 3 * (nightHours - 1), 3 * 17, 110, 130],
            Numbers(day, "hours asleep.readings awake.readings asleep.mean.sbp awake.mean.sbp")
        );

        string csv = Command.Succeed("export", "--every", "60", "--from", date, "--to", date, "--db", Db).Out;
        List<Dictionary<string, string>> hours = Command.Rows(csv);
        Assert.Equal(dayHours, hours.Count);
        int hoursFromTwo = hours.Count(row => row["from"][11..13] == "02");
        Assert.Equal(dayHours - 23, hoursFromTwo);
        Assert.Equal(hours.Skip(1).Select(row => row["from"]), hours.SkipLast(1).Select(row => row["until"]));
    }

    [Fact]
    public void A_night_the_device_missed_goes_by_the_clock_and_a_correction_can_be_undone()
    {
        Days.Store(Db, "2026-01-10T08:00+01:00", 24, _ => 125, [5, 6]);
        Assert.Equal([30], Numbers(Figures(), "asleep.readings"));
        Command.Succeed("night", "1:00-6:00", "--morning", "2026-01-11", "--db", Db);
        Assert.Equal([15], Numbers(Figures(), "asleep.readings"));
        Command.Run("night", "late", "--db", Db).AssertFails(2, "23:10-6:45");

        Command.Succeed("night", "device", "--morning", "2026-01-11", "--db", Db);

        Assert.Equal([30], Numbers(Figures(), "asleep.readings"));
        Assert.Equal("reverse", Figures().GetProperty("dip").GetString());
    }

    [Fact]
    public void Too_few_data_are_called_that_and_none_give_no_report()
    {
        Days.Store(Db, "2026-01-10T08:00+01:00", 10, hour => hour is >= 2 and < 6 ? null : 125);

        Assert.Equal(4, Figures().GetProperty("shortfalls").GetArrayLength());
        Assert.Equal([60, 18], Numbers(Figures(), "success_percent awake.readings"));
        Command
            .Run("report", "--from", "2026-02-01", "--to", "2026-02-02", "--out", _scratch["r.html"], "--db", Db)
            .AssertFails(1, "The store has them from Sat 10 Jan 2026, 08:00");
        Command
            .Run("report", "--from", "2026-02-02", "--to", "2026-02-01", "--json", "--db", Db)
            .AssertFails(2, "before it begins");
        Command.Run("report", "--from", "1/2/2026", "--json", "--db", Db).AssertFails(2, "A day is");
        Assert.False(File.Exists(_scratch["r.html"]));
    }

    /// <summary>Follows a path such as <c>awake.mean.sbp</c>.</summary>
    private static double Number(JsonElement figures, string path) =>
        path.Split('.').Aggregate(figures, (parent, name) => parent.GetProperty(name)).GetDouble();

    private static double[] Numbers(JsonElement figures, string paths) =>
        [.. paths.Split(' ').Select(path => Number(figures, path))];

    private static void AssertNear(double expected, JsonElement figures, string path)
    {
        double actual = Number(figures, path);
        Assert.True(Math.Abs(expected - actual) < 1e-3, $"{path} is {actual}, not {expected}.");
    }

    private JsonElement Figures(params string[] range)
    {
        string json = Command.Succeed(["report", "--json", "--db", Db, .. range]).Out;
        return JsonDocument.Parse(json).RootElement.GetProperty("figures");
    }
}
