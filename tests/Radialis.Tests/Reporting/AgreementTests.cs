using System.Text.Json;
using System.Text.RegularExpressions;
using Radialis.Core;
using Radialis.Dashboard;
using Radialis.Validation.Replay;

namespace Radialis.Tests.Reporting;

/// <summary>The demo's day as the report, the Day view, Trends, the means and FHIR each give it.</summary>
public sealed partial class AgreementTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly HttpClient _client = new(new HttpClientHandler { UseProxy = false });

    private string Db => _scratch["s.db"];

    public void Dispose()
    {
        _client.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task All_five_follow_the_readings_together_and_what_the_device_said_is_kept()
    {
        Run("demo", "--no-serve");
        using var server = new DashboardServer(0, Db, Replayer.RPeaksS);
        using var loggedServer = new DashboardServer(0, Db, Replayer.RPeaksS, asLogged: true);
        string beats = Run("export");
        SbpDbp[] before = await MeansOfTheDay(server);
        SbpDbp[] logged = await MeansOfTheDay(loggedServer, "--as-logged");

        foreach (JsonElement reading in Readings())
        {
            string higher =
                $"{reading.GetProperty("sbp").GetDouble() + 35}/{reading.GetProperty("dbp").GetDouble() + 20}";
            Run("calibrate", "--remove", $"{reading.GetProperty("id")}", "--offline");
            Run("calibrate", higher, "--at", $"{reading.GetProperty("time")}", "--offline");
        }

        SbpDbp[] after = await MeansOfTheDay(server, "--re-estimate");
        foreach ((SbpDbp old, SbpDbp raised) in before.Zip(after))
        {
            Assert.Equal(35, raised.Sbp - old.Sbp, 2.5);
            Assert.Equal(20, raised.Dbp - old.Dbp, 1.5);
        }

        Assert.All([before, after, logged], AssertAgree);
        Assert.Equal(logged, await MeansOfTheDay(loggedServer, "--as-logged"));
        Assert.Equal(beats, Run("export"));
        Assert.Equal(after[0].Sbp, MeanOfBeatsByMinute(Run("export", "--re-estimate")), 0.5);
        Assert.Matches("(?s)missed by 3.*more than its stated error.*did better.*130/80: at or above<", FirstSheet());

        foreach (JsonElement reading in Readings())
        {
            Run("calibrate", "--remove", $"{reading.GetProperty("id")}", "--offline");
        }

        Assert.All(Command.Rows(Run("export", "--every", "20")), row => Assert.Equal("", row["sbp"]));
        Assert.DoesNotContain("mm[Hg]", Run("export", "--format", "fhir"), StringComparison.Ordinal);
        Assert.Contains(
            "Too little pressure",
            await _client.GetStringAsync($"{server.Url}/trends"),
            StringComparison.Ordinal
        );
        Assert.Matches(@"(?s)no pressure without a cuff reading.*Mean pulse.*24 h</t\w>\s*<td>6\d<", FirstSheet());
    }

    /// <summary>The Day view shows whole mmHg, and so does each observation of FHIR.</summary>
    private static void AssertAgree(SbpDbp[] means) =>
        Assert.All(means, mean =>
            Assert.True(
                Math.Max(Math.Abs(mean.Sbp - means[0].Sbp), Math.Abs(mean.Dbp - means[0].Dbp)) <= 0.5,
                string.Join(' ', means)
            )
        );

    private static SbpDbp Pressures(JsonElement mean) =>
        new(mean.GetProperty("sbp").GetDouble(), mean.GetProperty("dbp").GetDouble());

    private static SbpDbp Mean(IEnumerable<SbpDbp> pressures) =>
        new(pressures.Average(one => one.Sbp), pressures.Average(one => one.Dbp));

    private static double MeanOfBeatsByMinute(string csv) =>
        Command
            .Rows(csv)
            .Where(row => row["sbp"] != "")
            .GroupBy(row => row["time"][..16])
            .Average(minute => minute.Average(row => Command.Number(row["sbp"])));

    private static SbpDbp FromDayView(string page)
    {
        GroupCollection card = WholeDayCard().Match(page).Groups;
        return new SbpDbp(Command.Number(card[1].Value), Command.Number(card[2].Value));
    }

    private static SbpDbp FromTrends(string page) =>
        Mean(
            from day in JsonDocument.Parse(ChartData().Match(page).Groups[1].Value).RootElement.EnumerateArray()
            from part in new[] { day.GetProperty("awake"), day.GetProperty("asleep") }
            where part.ValueKind != JsonValueKind.Null
            from mean in Enumerable.Repeat(Pressures(part.GetProperty("mean")), part.GetProperty("readings").GetInt32())
            select mean
        );

    private static SbpDbp FromFhir(string json)
    {
        static double Value(JsonElement component) =>
            component.GetProperty("valueQuantity").GetProperty("value").GetDouble();

        return Mean(
            from entry in JsonDocument.Parse(json).RootElement.GetProperty("entry").EnumerateArray()
            where entry.GetProperty("resource").TryGetProperty("component", out _)
            let components = entry.GetProperty("resource").GetProperty("component")
            select new SbpDbp(Value(components[0]), Value(components[1]))
        );
    }

    [GeneratedRegex(@"Whole day</span><b>(\d+)/(\d+)<")]
    private static partial Regex WholeDayCard();

    [GeneratedRegex("type=\"application/json\"[^>]*>([^<]*)<")]
    private static partial Regex ChartData();

    private async Task<SbpDbp[]> MeansOfTheDay(DashboardServer server, params string[] basis)
    {
        JsonElement figures = JsonDocument
            .Parse(Run(["report", "--json", .. basis]))
            .RootElement.GetProperty("figures");
        IEnumerable<SbpDbp> rows = Command
            .Rows(Run(["export", "--every", "20", .. basis]))
            .Where(row => row["sbp"] != "")
            .Select(row => new SbpDbp(Command.Number(row["sbp"]), Command.Number(row["dbp"])));
        return
        [
            Pressures(figures.GetProperty("whole").GetProperty("mean")),
            FromDayView(await _client.GetStringAsync(server.Url)),
            FromTrends(await _client.GetStringAsync($"{server.Url}/trends")),
            Mean(rows),
            FromFhir(Run(["export", "--format", "fhir", .. basis])),
        ];
    }

    private JsonElement[] Readings() =>
        [
            .. JsonDocument
                .Parse(Run("calibrate", "--list", "--json"))
                .RootElement.GetProperty("readings")
                .EnumerateArray(),
        ];

    private string FirstSheet()
    {
        Run("report", "--out", _scratch["r.html"]);
        return File.ReadAllText(_scratch["r.html"]).Split("article>")[1];
    }

    private string Run(params string[] args) => Command.Succeed([.. args, "--db", Db]).Out;
}
