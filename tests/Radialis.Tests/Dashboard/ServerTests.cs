using System.Net;
using System.Net.WebSockets;
using Radialis.Dashboard;
using Radialis.Validation.Replay;

namespace Radialis.Tests.Dashboard;

public sealed class ServerTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly HttpClient _client = new(new HttpClientHandler { UseProxy = false });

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
        using var server = new DashboardServer(
            0,
            Days.Store(_scratch["s.db"], "2026-01-10T08:00+01:00", 1, _ => 120),
            Replayer.RPeaksS
        );
        foreach (
            string asked in (string[])
                [
                    "GET /",
                    "GET /report",
                    "GET /api/device",
                    "GET /api/day?from=0&until=9",
                    "GET /bench/pulse",
                    "POST /notes?text=made",
                ]
        )
        {
            using var request = new HttpRequestMessage(
                HttpMethod.Parse(asked.Split(' ')[0]),
                server.Url + asked.Split(' ')[1]
            );
            request.Headers.TryAddWithoutValidation(header, value);

            Assert.Equal(expected, (await _client.SendAsync(request)).StatusCode);
        }

        Assert.Equal(
            expected == HttpStatusCode.OK,
            Command.Succeed("note", "--db", _scratch["s.db"]).Out.Contains("made", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Another_site_cannot_open_the_Bluetooth_socket()
    {
        using var server = new DashboardServer(0, _scratch["s.db"], Replayer.RPeaksS);
        using var socket = new ClientWebSocket { Options = { Proxy = null, CollectHttpResponseDetails = true } };
        socket.Options.SetRequestHeader("Origin", "http://radialis.example");

        await Assert.ThrowsAsync<WebSocketException>(() =>
            socket.ConnectAsync(new Uri($"ws{server.Url[4..]}/api/device/bluetooth"), default)
        );
        Assert.Equal(HttpStatusCode.Forbidden, socket.HttpStatusCode);
    }

    [Fact]
    public async Task Any_value_in_any_field_gets_a_view_or_a_reason()
    {
        using var server = new DashboardServer(
            0,
            Days.Store(_scratch["s.db"], "2026-01-10T08:00+01:00", 1, _ => 120),
            Replayer.RPeaksS
        );
        string[] asks =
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
        foreach (string[] ask in asks.Select(ask => ask.Split(' ')))
        {
            foreach (
                string value in (string[])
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
                    ]
            )
            {
                using var request = new HttpRequestMessage(
                    HttpMethod.Parse(ask[0]),
                    $"{server.Url}{ask[1]}={Uri.EscapeDataString(value)}"
                );
                HttpResponseMessage answer = await _client.SendAsync(request);

                Assert.True(
                    answer.StatusCode is HttpStatusCode.OK
                        || (
                            answer.StatusCode is HttpStatusCode.BadRequest
                            && answer.Content.Headers.ContentType?.MediaType == "text/plain"
                        ),
                    $"{request.RequestUri}"
                );
            }
        }
    }

    [Fact]
    public async Task Demo_ends_in_its_page_and_a_taken_port_or_a_foreign_file_is_explained()
    {
        using var demo = new RadialisProcess(null, "demo", "--hours", "0.2", "--db", _scratch["d.db"], "--port", "0");
        string url = Enumerable
            .Range(0, 30)
            .Select(_ => demo.ReadLine())
            .First(line => line.Contains("http://", StringComparison.Ordinal))
            .Split(' ')[^1];

        Assert.Matches(
            "(?s)Simulated data.*data-chart=\"day\".*not a medical device",
            await _client.GetStringAsync(url)
        );
        Command.Run("serve", "--port", url.Split(':')[^1], "--db", _scratch["d.db"]).AssertFails(1, "is in use");
        Command
            .Run(
                "serve",
                "--port",
                "0",
                "--db",
                _scratch.Write("x.db", "not a store, but long enough to have a header")
            )
            .AssertFails(1, "not a Radialis store");
    }
}
