using System.Text.Json.Nodes;
using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Store;

namespace Radialis.Tests.Cli;

/// <summary>A stored guided test: its readings entered afterwards, where it is shown, and where it goes.</summary>
public sealed class StoredStandTestTests : IDisposable
{
    private const string At = "2026-01-10T09:00+01:00";
    private const string Fall = "FALL of 27/8, by the cuff";

    private static readonly double StandS = Utc.Seconds(DateTimeOffset.Parse(At, null));
    private static readonly string[] FallReadings = ["--lying", "131/82", "--at-1-min", "104/74"];

    private readonly Scratch _scratch = new();

    public StoredStandTestTests()
    {
        Days.Store(Db, "2026-01-10T08:00+01:00", hours: 2, _ => 130, wearer: "Ada");
        AddTest(StandS, "- - -");
    }

    private string Db => _scratch["s.db"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_steady_estimate_reassures_nowhere()
    {
        JsonNode result = JsonNode.Parse(Run("standtest", "--list", "--json").Out)!["stand_ups"]![0]!["result"]!;

        Assert.Equal("cannot_tell", (string?)result["verdict"]);
        Assert.Equal(0, (double?)result["classic"]!["sbp"]);
        Assert.All(["initial", "classic", "delayed"], fall => Assert.Null(result[fall]!["met"]));
        foreach (string text in new[] { List(), Report(), Amend().Out })
        {
            Assert.Contains("cannot tell", text, StringComparison.Ordinal);
            Assert.DoesNotContain("within the limit", text, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Readings_are_added_corrected_and_removed_afterwards()
    {
        Assert.Contains("Pressure fell by 27/8", Amend(FallReadings).Out, StringComparison.Ordinal);
        Assert.Contains(Fall, Report(), StringComparison.Ordinal);

        Command corrected = Amend("--at-1-min", "124/79", "--at-3-min", "128/80");
        Assert.Matches("(?s)124/79, in place of 104/74.*--stood yes", corrected.Error);

        JsonNode cleared = JsonNode.Parse(Amend("--stood", "yes", "--json").Out)!;
        Assert.Equal(("no_fall", false), ((string?)cleared["verdict"], (bool?)cleared["classic"]!["met"]));
        Assert.Equal(124, (double?)cleared["cuff"]!["one_minute"]!["sbp"]);

        Assert.Contains("Missing: 3-minute", Amend("--at-3-min", "none").Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_mistake_stores_nothing_and_says_what_to_do()
    {
        Command Try(params string[] args) => Command.Run(["standtest", "--lying", "131/82", .. args, "--db", Db]);

        Try().AssertFails(1, "No guided test began in the last 3 hours");
        Try("--at", "2026-01-10T09:30+01:00").AssertFails(1, "within 5 minutes");
        Try("--at", At, "--at-1-min", "74/104").AssertFails(1, "swapped");
        Try("--at", At, "--at-1-min", "104").AssertFails(2, "such as 122/78");
        Try("--list").AssertFails(2, "only one of");
        Try("--standing-minutes", "3").AssertFails(2, "already stored");

        Assert.DoesNotContain("131/82", List(), StringComparison.Ordinal);
    }

    [Fact]
    public void Without_a_time_the_readings_go_to_the_test_just_taken()
    {
        AddTest(Math.Round(Utc.NowS) - 600, "- - -");

        Run(["standtest", .. FallReadings]);

        Assert.Matches($"(?s)guided[^\n]*no cuff readings\n.*guided[^\n]*{Fall}", List());
    }

    [Fact]
    public void The_report_keeps_an_old_fall_among_many_later_tests()
    {
        Amend(FallReadings);
        for (int test = 1; test <= 8; test++)
        {
            AddTest(StandS + (300 * test), "130/80 128/80 128/80");
        }

        Assert.Matches($"(?s)5 of 9: falls by the cuff \\(1 in all\\).*{Fall}", Report());
    }

    [Fact]
    public void Our_own_table_of_beats_is_known_for_estimates()
    {
        string exported = _scratch.Write("own.csv", Run("export").Out);
        string rows = string.Concat(Enumerable.Range(0, 400).Select(timeS => $"{timeS},130,70\n"));
        string bare = _scratch.Write("bare.csv", "time_s,sbp,dbp\n" + rows);
        static string? Verdict(string table, params string[] more)
        {
            Command run = Command.Succeed(["standtest", "--beats", table, "--at-s", "100", "--json", .. more]);
            return (string?)JsonNode.Parse(run.Out)!["verdict"];
        }

        Assert.Equal("cannot_tell", Verdict(exported));
        Assert.Equal("cannot_tell", Verdict(bare, "--estimated"));
        Assert.Equal("no_fall", Verdict(bare));
    }

    [Fact]
    public void The_readings_follow_their_beats_through_a_handover_and_a_merge()
    {
        Amend(FallReadings);

        Run("wearers", "--hand-over", "Bo", "--at", "2026-01-10T08:30+01:00", "--offline");
        Assert.DoesNotContain("guided  ", List("--wearer", "Ada"), StringComparison.Ordinal);
        Assert.Contains(Fall, List("--wearer", "Bo"), StringComparison.Ordinal);

        Run("wearers", "--merge", "Bo", "--to", "Ada", "--yes");
        Assert.Contains(Fall, List(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("backup")]
    [InlineData("backup", "--salvage")]
    public void The_readings_are_deleted_with_their_time_and_come_back_from_a_copy(params string[] copying)
    {
        Amend(FallReadings);
        Run([.. copying, "--out", _scratch["copy.db"]]);

        Run("delete", "--from", "2026-01-10T08:50+01:00", "--to", "2026-01-10T09:10+01:00", "--yes");
        Assert.Contains("has 0 stand-ups", List(), StringComparison.Ordinal);

        Run("restore", _scratch["copy.db"], "--yes");
        Assert.Contains(Fall, List(), StringComparison.Ordinal);
    }

    private void AddTest(double standS, string readings)
    {
        using Database database = Database.Open(Db, create: false);
        var diary = new Diary(database, 1);
        var standing = new TimeRange(standS, standS + StandUp.ClassicS);
        diary.AddStandTest(standing, new Devices(database).Get(1));
        diary.StandTests.Save(new StandTest(standing, TypedReadings.Of(readings)));
    }

    private Command Run(params string[] args) => Command.Succeed([.. args, "--db", Db]);

    private Command Amend(params string[] args) => Run(["standtest", "--at", At, .. args]);

    private string List(params string[] args) => Run(["standtest", "--list", .. args]).Out;

    private string Report()
    {
        Run("report", "--out", _scratch["report.html"]);
        return File.ReadAllText(_scratch["report.html"]);
    }
}
