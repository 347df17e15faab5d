using System.Text.Json;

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

    private static string StateWithoutReason(JsonElement reading) =>
        reading.GetProperty("state").GetString()!.Split(':')[0];
}
