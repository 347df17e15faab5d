namespace Radialis.Tests.Cli;

public sealed class WristCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_live_device_is_fitted_configured_and_led_through_a_short_stand_up()
    {
        using var simulate = new RadialisProcess(null, "simulate", "--listen", "127.0.0.1:0", "--worn-hours", "0.04");
        string[] device = ["--device", simulate.ReadLine().Split(' ')[^1]];

        Assert.Matches("Angle +12°.*Good", Command.Succeed(["fit", "--seconds", "2", .. device]).Out);
        Command.Run(["fit", "--orient", .. device]).AssertFails(1, "was not hanging");

        Command.Succeed(["configure", "--arm-cm", "61", .. device]);
        Assert.Contains("61 cm long", Command.Succeed(["status", .. device]).Out, StringComparison.Ordinal);

        string[] store = ["--db", _scratch["s.db"]];
        string[] durations = ["--lying-minutes", "0.25", "--standing-minutes", "0.25"];
        using var process = new RadialisProcess(null, ["standtest", .. durations, .. store, .. device]);

        // The input has no standing reading, and is never closed.
        process.Type("131/82");
        Command standTest = process.Wait();
        Assert.Equal(0, standTest.Exit);
        Assert.Matches("(?s)make you faint.*Lie down.*Start the cuff.*Stand up now", standTest.Error);
        Assert.Matches("(?s)-60 to -5 +1[0-9]{2} .*Resting +131/82.*Cannot tell", standTest.Out);
        Assert.Contains("guided", Command.Succeed(["standtest", "--list", .. store]).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_row_of_units_may_repeat_those_in_the_headings()
    {
        string rows = string.Concat(Enumerable.Range(0, 100).Select(timeS => $"{timeS},130,70\n"));
        string table = _scratch.Write("b.csv", "time_s,sbp,dbp\ns,mmHg,-\n" + rows);

        Command run = Command.Succeed("standtest", "--at-s", "70", "--beats", table);

        Assert.Matches("Resting +130/70", run.Out);
    }

    [RecordingsFact]
    public void A_table_of_beats_is_analysed()
    {
        string table = Directory.GetFiles(Repo.Data("prcp-tilt"), "*_beats.csv").Single();

        Command run = Command.Succeed("standtest", "--beats", table, "--at-s", "2012");

        Assert.Matches("Initial fall +4[0-9]/3[0-9], PAST THE LIMIT", run.Out);
        Command.Run("standtest", "--beats", table, "--at-s", "99999").AssertFails(1, "no beats around that time");
    }
}
