using System.Net;
using System.Net.WebSockets;
using Radialis.Dashboard;
using Radialis.Validation.Replay;

namespace Radialis.Tests.Dashboard;

public sealed class ServerTests : IDisposable
{
    private const int MostLinesBeforeUrl = 30;

    private static readonly string[] GuardedRequests =
    [
        "GET /",
        "GET /report",
        "GET /api/device",
        "GET /api/day?from=0&until=9",
        "GET /bench/pulse",
        "POST /notes?text=made",
    ];

    // Each ends in the name of the field that is given the odd values.
    private static readonly string[] RequestsWithOpenField =
    [
        "GET /?date",
        "GET /?wearer",
        "GET /trends?to",
        "GET /trends?by",
        "GET /stand-ups?at",
        "GET /stand-ups?date",
        "GET /calibration?skip",
        "GET /api/day?from=1&until",
        "GET /api/day?until=2e9&from",
        "GET /report?from",
        "GET /report?to",
        "POST /notes?text=a&at",
        "POST /notes/remove?id",
        "POST /night?asleep=1:00&awake=2:00&morning",
        "POST /night?morning=today&awake=2:00&asleep",
        "POST /calibration?reading",
        "POST /calibration?reading=120/80&at",
        "POST /calibration/remove?id",
    ];

    private static readonly string[] OddValues =
    [
        "",
        "<b>",
        "-1",
        "NaN",
        "1e300",
        "7e9",
        "0001-01-01",
        "1970-01-01",
        "2199-12-31",
        "9999-12-31T23:59",
        "0001-01-01T00:00",
        "2026-03-29T02:30",
        "2:00",
    ];

    private readonly Scratch _scratch = new();
    private readonly HttpClient _client = new(new HttpClientHandler { UseProxy = false });

    private string Db => _scratch["s.db"];

    public void Dispose()
    {
        _client.Dispose();
        _scratch.Dispose();
    }

    [Theory]
    [InlineData("Accept", "*/*", HttpStatusCode.OK)]
    [InlineData("Host", "radialis.example", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://radialis.example", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://127.0.0.1:1", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "null", HttpStatusCode.Forbidden)]
    [InlineData("Sec-Fetch-Site", "cross-site", HttpStatusCode.Forbidden)]
    public async Task Only_our_own_page_may_read_or_change_anything(
        string header,
        string value,
        HttpStatusCode expected
    )
    {
        using DashboardServer server = ServeOneHour();
        foreach (string line in GuardedRequests)
        {
            using HttpRequestMessage request = Request(server, line);
            request.Headers.TryAddWithoutValidation(header, value);

            using HttpResponseMessage answer = await _client.SendAsync(request);

            Assert.Equal(expected, answer.StatusCode);
        }

        bool noteWasMade = Command.Succeed("note", "--db", Db).Out.Contains("made", StringComparison.Ordinal);
        Assert.Equal(expected == HttpStatusCode.OK, noteWasMade);
    }

    [Fact]
    public async Task Another_site_cannot_open_the_Bluetooth_socket()
    {
        using var server = new DashboardServer(0, Db, Replayer.RPeaksS);
        var address = new Uri($"ws://{new Uri(server.Url).Authority}/api/device/bluetooth");
        using var socket = new ClientWebSocket { Options = { Proxy = null, CollectHttpResponseDetails = true } };
        socket.Options.SetRequestHeader("Origin", "http://radialis.example");

        await Assert.ThrowsAsync<WebSocketException>(() => socket.ConnectAsync(address, default));

        Assert.Equal(HttpStatusCode.Forbidden, socket.HttpStatusCode);
    }

    [Fact]
    public async Task Any_value_in_any_field_gets_a_view_or_a_reason()
    {
        using DashboardServer server = ServeOneHour();
        foreach (string line in RequestsWithOpenField)
        {
            foreach (string value in OddValues)
            {
                using HttpRequestMessage request = Request(server, $"{line}={Uri.EscapeDataString(value)}");

                using HttpResponseMessage answer = await _client.SendAsync(request);

                bool isText = answer.Content.Headers.ContentType?.MediaType == "text/plain";
                bool isReason = answer.StatusCode == HttpStatusCode.BadRequest && isText;
                Assert.True(answer.StatusCode == HttpStatusCode.OK || isReason, $"{request.RequestUri}");
            }
        }
    }

    [Fact]
    public async Task Demo_ends_in_its_page_and_a_taken_port_or_a_foreign_file_is_explained()
    {
        using var demo = new RadialisProcess(null, "demo", "--hours", "0.2", "--db", Db, "--port", "0");
        string url = ReadUrl(demo);

        string page = await _client.GetStringAsync(url);
        Assert.Matches("(?s)Simulated data.*data-chart=\"day\".*not a medical device", page);

        string takenPort = url.Split(':')[^1];
        Command.Run("serve", "--port", takenPort, "--db", Db).AssertFails(1, "is in use");

        string foreignFile = _scratch.Write("x.db", "not a store, but long enough to have a header");
        Command.Run("serve", "--port", "0", "--db", foreignFile).AssertFails(1, "not a Radialis store");
    }

    /// <summary>Makes a request from a line such as "GET /trends".</summary>
    private static HttpRequestMessage Request(DashboardServer server, string line)
    {
        string[] words = line.Split(' ');
        return new HttpRequestMessage(HttpMethod.Parse(words[0]), server.Url + words[1]);
    }

    private static string ReadUrl(RadialisProcess demo)
    {
        IEnumerable<string> lines = Enumerable.Range(0, MostLinesBeforeUrl).Select(_ => demo.ReadLine());
        string lineWithUrl = lines.First(line => line.Contains("http://", StringComparison.Ordinal));
        return lineWithUrl.Split(' ')[^1];
    }

    private DashboardServer ServeOneHour()
    {
        Days.Store(Db, "2026-01-10T08:00+01:00", hours: 1, _ => 120);
        return new DashboardServer(0, Db, Replayer.RPeaksS);
    }
}
