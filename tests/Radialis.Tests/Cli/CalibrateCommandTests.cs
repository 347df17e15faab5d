using System.Text.Json;
using Radialis.Cli;

namespace Radialis.Tests.Cli;

public sealed class CalibrateCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string[] Store => ["--db", _scratch["s.db"]];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_reading_typed_now_reaches_the_device_and_following_shows_the_alert_it_leads_to()
    {
        using var simulate = new RadialisProcess(null, "simulate", "--listen", "127.0.0.1:0", "--worn-hours", "0.02");
        string[] device = ["--device", simulate.ReadLine().Split(' ')[^1]];
        Command sync = Command.Succeed(["sync", .. device, .. Store]);
        Assert.Contains("A cuff reading would help", sync.Error, StringComparison.Ordinal);

        Command calibrate = Command.Succeed(["calibrate", "171/99", .. device, .. Store]);
        Assert.EndsWith("The device has the new calibration.", calibrate.Out.Trim(), StringComparison.Ordinal);

        Command.Succeed(["alerts", "--sbp-above", "150", "--minutes", "1", .. Store]);
        using var follow = new RadialisProcess(null, ["sync", "--follow", "--csv", .. device, .. Store]);
        string header = follow.ReadLine();
        string NextSbp() => Command.Rows($"{header}\n{follow.ReadLine()}")[0]["sbp"];
        IEnumerable<string> liveSbps = Enumerable.Range(0, 20).Select(_ => NextSbp());
        Assert.Contains(liveSbps, sbp => sbp != "" && Math.Abs(Command.Number(sbp) - 171) < 10);
        Assert.Contains("SBP stayed over 150", follow.ReadErrorUntil("Alert at"), StringComparison.Ordinal);
        Assert.Contains("1 alerts", Command.Succeed(["alerts", .. Store]).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Readings_are_added_in_the_past_listed_removed_and_refused_with_the_device_away()
    {
        Command.Succeed(["demo", "--hours", "0.5", "--no-serve", .. Store]);
        string then = Command.Rows(Command.Succeed(["export", .. Store]).Out)[1500]["time"];
        string[] Calibrate(params string[] args) => ["calibrate", .. args, "--offline", .. Store];

        Command added = Command.Succeed(Calibrate("126,5/79", "--at", then));
        Assert.Contains("as reading 2. The device will catch up", added.Out, StringComparison.Ordinal);
        Command.Succeed(Calibrate("124/80"));

        Command.Run(Calibrate("130/80", "--at", then)).AssertFails(1, "already has a reading");
        Command.Run(Calibrate("130/80", "--at", "2021-01-01 10:00")).AssertFails(1, "logged no beats");
        Command.Run(Calibrate("80/130")).AssertFails(1, "SBP must be at least 5 mmHg above DBP");
        Command.Run(Calibrate("130/80", "--at", "2999-01-01 10:00")).AssertFails(1, "in the future");
        Command.Run(Calibrate("NaN/80")).AssertFails(2, "such as 122/78");
        Command.Run(Calibrate("--remove", "99")).AssertFails(1, "no reading 99");
        Command.Run(Calibrate("--model", "magic")).AssertFails(2, "moens_korteweg");
        Command.Run(Calibrate()).AssertFails(2, "Give one of");

        Command.Succeed(Calibrate("--remove", "1", "--model", "inverse-square"));

        JsonElement listed = JsonDocument.Parse(Command.Succeed(Calibrate("--list", "--json")).Out).RootElement;
        Assert.Equal("inverse_square", listed.GetProperty("model").GetString());
        Assert.Equal(
            ["not used", "used", "waiting for a sync"],
            listed.GetProperty("readings").EnumerateArray().Select(StateWithoutReason)
        );
        Assert.Contains("126.5/79", Command.Succeed(Calibrate("--list")).Out, StringComparison.Ordinal);
        Command.Run(["validate", .. Store]).AssertFails(1, "two usable cuff readings");
    }

    [Theory]
    [InlineData("--confirm")]
    [InlineData("--confirm 2")]
    [InlineData("212/78 --at 2026-01-10T09:00:10Z --confirm")]
    [InlineData("--confirm 212/78 --at 2026-01-10T09:00:10Z")]
    [InlineData("208/82 --at 2026-01-10T09:02Z")]
    public void A_reading_far_from_the_others_is_held_until_it_is_confirmed(string confirmation)
    {
        StoreOneReading();

        Command held = Offline("212/78 --at 2026-01-10T09:00:10Z");

        Assert.Matches("(?s)Rest .* repeat .* care .* symptoms.* far from the 122/78 .*--confirm 2", held.Error);
        Assert.Contains("It is held", held.Out, StringComparison.Ordinal);
        Assert.Equal(122, LastMeanSbp());
        Assert.Contains("212/78 is no longer held", Offline(confirmation).Error, StringComparison.Ordinal);
        Assert.InRange(LastMeanSbp(), 205, 212);
    }

    [Theory]
    [InlineData("Yes\n", true)]
    [InlineData("\n", false)]
    [InlineData("", false)]
    public void A_person_at_a_terminal_is_asked(string answer, bool isUsed)
    {
        StoreOneReading();
        using var error = new StringWriter();
        var terminal = new Terminal(TextWriter.Null, error, interactive: false, default)
        {
            In = new StringReader(answer),
            CanAsk = true,
        };

        Assert.Equal(
            0,
            Program.Run(["calibrate", "170/100", "--at", "2026-01-10T09:01Z", "--offline", .. Store], terminal)
        );

        Assert.Contains("Does the cuff show 170/100?", error.ToString(), StringComparison.Ordinal);
        Assert.Equal(isUsed, LastMeanSbp() > 165);
    }

    [Fact]
    public void An_import_names_what_it_holds_and_can_be_confirmed_whole()
    {
        StoreOneReading();
        string sheet = _scratch.Write(
            "cuff.csv",
            "date,time,sbp,dbp\n2026-01-10,09:10,124,80\n2026-01-10,09:20,205,121\n"
        );
        string[] import = ["calibrate", "--from", sheet, "--zone", "UTC", "--offline", .. Store];

        Assert.Matches("(?s)205/121 is very high.*205/121 is far from", Command.Succeed(import).Error);
        Assert.InRange(LastMeanSbp(), 122, 124);
        Command.Succeed([.. import, "--confirm"]);
        Assert.InRange(LastMeanSbp(), 200, 205);
    }

    [Theory]
    [InlineData("78/122", 1, "If they are swapped, it is 122/78")]
    [InlineData("--confirm", 1, "no reading that is held")]
    [InlineData("--confirm 9", 1, "no reading 9")]
    [InlineData("--confirm x", 2, "a reading's number")]
    [InlineData("130/80 --confirm 1", 2, "Give one of")]
    [InlineData("--confirm --remove 1", 2, "Give one of")]
    public void A_slip_in_the_command_is_explained(string line, int exit, string saying)
    {
        StoreOneReading();

        Command.Run(["calibrate", .. line.Split(' '), "--offline", .. Store]).AssertFails(exit, saying);
    }

    private void StoreOneReading()
    {
        Days.Store(_scratch["s.db"], "2026-01-10T08:00Z", hours: 3, _ => 140);
        Offline("122/78 --at 2026-01-10T09:00Z");
    }

    private Command Offline(string line) => Command.Succeed(["calibrate", .. line.Split(' '), "--offline", .. Store]);

    private double LastMeanSbp() =>
        Command.Number(Command.Rows(Command.Succeed(["export", "--every", "20", .. Store]).Out)[^1]["sbp"]);

    private static string StateWithoutReason(JsonElement reading) =>
        reading.GetProperty("state").GetString()!.Split(':')[0];
}
