using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using NodaTime;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Tests.Reporting;

/// <summary>A figure or a verdict is withheld unless the data could have shown the opposite.</summary>
public sealed class EvidenceTests : IDisposable
{
    private const string Morning = "2026-01-10T08:00+01:00";
    private const string Evening = "2026-01-10T22:00+01:00";

    private readonly Scratch _scratch = new();

    private string Db => _scratch["s.db"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_whole_day_gets_its_verdicts_and_says_whose_figures_they_are()
    {
        Days.Ordinary(Db);

        string sheet = FirstSheet();

        Assert.Matches("24 h .*130/80: at or above.* Awake .*135/85: at or above.* Asleep .*120/70: below", sheet);
        Assert.Contains("never had a cuff reading", sheet, StringComparison.Ordinal);
        Assert.Contains(
            "never had a cuff reading",
            Command.Succeed("export", "--format", "fhir", "--db", Db).Error,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(6, false)]
    [InlineData(7, true)]
    public void A_night_needs_seven_readings_for_its_mean_its_dip_its_surge_and_its_place_in_the_trends(
        int asleep,
        bool isShown
    )
    {
        double wakingH = 16 + (asleep / 3.0);
        Days.Store(Db, Morning, hours: 24, hour => hour >= 16 && hour < wakingH ? 111 : 140, sleepH: [16, wakingH]);

        JsonElement figures = Report().GetProperty("figures");
        string sheet = FirstSheet();

        string[] names = ["dip", "dip_percent", "trough_surge", "prewaking_surge", "weighted_sd"];
        Assert.All(names, name => Assert.Equal(isShown, figures.GetProperty(name).ValueKind != JsonValueKind.Null));
        Assert.Equal(isShown, sheet.Contains("111/61", StringComparison.Ordinal));
        Assert.Equal(!isShown, sheet.Contains("7 asleep readings, and has 66 and 6", StringComparison.Ordinal));
        Assert.Equal(isShown ? asleep : 0, Trends().Sum(day => day.Asleep.Count));
    }

    [Fact]
    public void An_hour_or_so_is_not_called_a_day_and_gets_no_verdict()
    {
        Days.Store(Db, Morning, hours: 4 / 3.0, _ => 110);

        string sheet = FirstSheet();

        Assert.Matches("All 1.3 hours 110/60 .*too few data.*needs 20 readings", sheet);
        Assert.DoesNotMatch(@"24 h\b|: below|: at or above", sheet);
    }

    [Theory]
    [InlineData(Posture.Unknown, false, 12)]
    [InlineData(Posture.Walking, false, 9)]
    [InlineData(Posture.Upright, false, 9)]
    [InlineData(Posture.Walking, true, 9)]
    [InlineData(Posture.Upright, true, 12)]
    public void Time_on_foot_is_not_sleep_in_a_night_that_the_device_did_not_see(
        Posture posture,
        bool isCorrected,
        int asleep
    )
    {
        // From 23:15 to 23:45, which touches three intervals.
        Days.Store(Db, Evening, hours: 4, _ => 120, postures: [(1.25, posture), (1.75, Posture.Unknown)]);
        if (isCorrected)
        {
            Command.Succeed("night", "22:00-7:00", "--morning", "2026-01-11", "--db", Db);
        }

        Assert.Equal(asleep, Report().GetProperty("figures").GetProperty("asleep").GetProperty("readings").GetInt32());
        Assert.Equal(asleep, Trends().Sum(day => day.Asleep.Count));
        Assert.Equal(
            asleep,
            Command.Rows(Command.Succeed("export", "--every", "20", "--db", Db).Out).Count(row => row["asleep"] == "1")
        );
    }

    [Theory]
    [InlineData("118/68 122/72 119/69", "")]
    [InlineData("123/73 124/73 124/74", "Simply holding the last cuff reading did better")]
    [InlineData("120/70 132/78 108/62", "more than its stated error of 8.0/5.0. Trust")]
    [InlineData("120/70 121/71 212/70", "1 cuff reading is far from the others")]
    public void The_first_sheet_says_how_the_readings_were_foreseen_when_that_was_badly(string readings, string warning)
    {
        Days.Store(Db, Morning, hours: 6, _ => 120);
        foreach ((int place, string reading) in readings.Split(' ').Index())
        {
            Command.Succeed("calibrate", reading, "--at", $"2026-01-10T1{place}:00+01:00", "--offline", "--db", Db);
        }

        Assert.Equal(warning == "" ? 0 : 1, Report().GetProperty("warnings").GetArrayLength());
        Assert.Contains(warning, FirstSheet(), StringComparison.Ordinal);
    }

    [Fact]
    public void Nothing_is_called_below_a_threshold_while_readings_that_could_not_be_used_are_far_above_it()
    {
        Days.Store(Db, Morning, hours: 24, hour => hour is > 3 and < 3.5 ? null : 110, sleepH: [15, 23]);
        Command.Succeed("calibrate", "110/60", "--at", "2026-01-10T09:00+01:00", "--offline", "--db", Db);
        Assert.Contains("130/80: below", FirstSheet(), StringComparison.Ordinal);

        foreach (string time in new[] { "11:10", "11:12" })
        {
            Command
                .Run("calibrate", "161/100", "--at", $"2026-01-10T{time}+01:00", "--offline", "--db", Db)
                .AssertFails(1, "logged no beats");
        }

        Command.Succeed("calibrate", "--confirm", "1", "--offline", "--db", Db);
        string sheet = FirstSheet();

        Assert.Matches("do not follow 2 cuff readings of this time, at 161/100.*130/80: the cuff read higher", sheet);
        Assert.DoesNotContain(": below", sheet, StringComparison.Ordinal);
    }

    [Fact]
    public void A_first_reading_that_waits_or_is_refused_leaves_the_figures_as_they_were()
    {
        Days.Ordinary(Db);
        string before = Report().GetRawText();

        Command.Succeed("calibrate", "135/85", "--offline", "--db", Db);
        Command
            .Run("calibrate", "135/85", "--at", "2026-01-09T12:00", "--offline", "--db", Db)
            .AssertFails(1, "logged no beats");

        Assert.Equal(before, Report().GetRawText());
    }

    private JsonElement Report() => JsonDocument.Parse(Command.Succeed("report", "--json", "--db", Db).Out).RootElement;

    /// <summary>Its text, with single spaces.</summary>
    private string FirstSheet()
    {
        Command.Succeed("report", "--out", _scratch["r.html"], "--db", Db);
        string markup = File.ReadAllText(_scratch["r.html"]).Split("article>")[1];
        return WebUtility.HtmlDecode(Regex.Replace(markup, @"(?s)(<script.*?</script>|<[^>]*>|\s)+", " "));
    }

    private List<DayAndNightMeans> Trends()
    {
        using Database database = Database.Open(Db, create: false);
        DateTimeZone zone = DateTimeZoneProviders.Tzdb[Days.Zone];
        return DayMeans.ByDate(History.Of(database, null), new LocalDate(2026, 1, 1), new LocalDate(2026, 1, 31), zone);
    }
}
