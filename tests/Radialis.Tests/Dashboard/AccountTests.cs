using System.Diagnostics;
using System.Net;
using System.Text.RegularExpressions;

namespace Radialis.Tests.Dashboard;

public sealed class AccountTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SecondAccountFact]
    public async Task A_second_account_is_refused_unless_it_has_the_token_and_the_owner_needs_none()
    {
        string store = Days.Store(_scratch["s.db"], "2026-01-10T08:00+01:00", hours: 1, _ => 120);
        using var serve = new RadialisProcess(null, "serve", "--port", "0", "--db", store);
        string url = serve.ReadLine().Split(' ')[^1];
        string withToken = serve.ReadLine().Split(' ')[^1];

        Assert.All(["/", "/report", "/api/device", "/?token=", "/?token=0123"], path =>
            Assert.StartsWith("HTTP/1.1 403", AsSecondAccount(url + path), StringComparison.Ordinal)
        );
        Assert.Contains(
            "another account",
            AsSecondAccount(url + "/notes", "--data", "text=Intruder"),
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("Intruder", Command.Succeed("note", "--db", store).Out, StringComparison.Ordinal);

        string admitted = AsSecondAccount(withToken);
        string cookie = Regex.Match(admitted, "Set-Cookie: ([^;]+)").Groups[1].Value;
        Assert.StartsWith("HTTP/1.1 200", admitted, StringComparison.Ordinal);
        Assert.StartsWith(
            "HTTP/1.1 200",
            AsSecondAccount(url + "/report", "--cookie", cookie),
            StringComparison.Ordinal
        );

        // Each client is a new connection, and .NET makes it through an IPv6 socket.
        for (int connection = 0; connection < 20; connection++)
        {
            using var owner = new HttpClient();
            Assert.Equal(HttpStatusCode.OK, (await owner.GetAsync(url + "/api/device")).StatusCode);
        }
    }

    /// <returns>The answer, with its headers.</returns>
    private static string AsSecondAccount(string url, params string[] options)
    {
        string[] asNobody = ["--reuid=65534", "--regid=65534", "--clear-groups"];
        var start = new ProcessStartInfo(
            "setpriv",
            [.. asNobody, "curl", "--silent", "--include", "--noproxy", "*", .. options, url]
        )
        {
            RedirectStandardOutput = true,
        };
        using Process curl = Process.Start(start)!;
        return curl.StandardOutput.ReadToEnd();
    }
}
