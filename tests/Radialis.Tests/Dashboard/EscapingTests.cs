using System.Net;
using System.Text.RegularExpressions;
using Radialis.Dashboard;
using Radialis.Tests.Analysis;
using Radialis.Tests.Reporting.Studies;
using Radialis.Validation.Replay;

namespace Radialis.Tests.Dashboard;

/// <summary>Text that came from a user or a file is only ever text, in every view and every saved page.</summary>
public sealed class EscapingTests : IDisposable
{
    /// <summary>It would end a script, make elements, and fill in a Plotly template.</summary>
    public const string Markup = "=</script><img src=x onerror=\"throw 1\"> 'a' & <b>%{y}</b>";

    private const string Wearer = $"Wearer {Markup}";
    private const string Note = $"Note {Markup}";
    private const string Element = "<img src=x";

    private readonly Scratch _scratch = new();
    private readonly HttpClient _client = new(new HttpClientHandler { UseProxy = false });

    private string Db => _scratch["s.db"];

    public void Dispose()
    {
        _client.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task A_wearers_name_is_text_in_each_view_whether_they_are_shown_or_linked_to()
    {
        Days.Ordinary(Db, Wearer);
        Days.Ordinary(Db, "Other");
        using var server = new DashboardServer(0, Db, Replayer.RPeaksS);

        string[] paths = ["/", "/trends", "/calibration", "/stand-ups"];
        foreach (string path in paths)
        {
            AssertShowsAsText(Wearer, await _client.GetStringAsync($"{server.Url}{path}?wearer=1"));
            AssertShowsAsText(Wearer, await _client.GetStringAsync($"{server.Url}{path}?wearer=2"));
        }
    }

    [Fact]
    public async Task A_note_is_text_in_the_day_view_and_the_report()
    {
        using var server = new DashboardServer(0, Days.Ordinary(Db, Wearer), Replayer.RPeaksS);
        await Post($"{server.Url}/notes?at=2026-01-10T10:00&text={Uri.EscapeDataString(Note)}");

        string day = await _client.GetStringAsync($"{server.Url}/?date=2026-01-10");
        string report = await _client.GetStringAsync($"{server.Url}/report?date=2026-01-10");

        AssertShowsAsText(Note, day);
        AssertShowsAsText(Note, report);
        AssertShowsAsText(Wearer, report);
    }

    [Fact]
    public async Task A_subjects_name_is_text_in_the_validation_page()
    {
        using var server = new DashboardServer(0, Days.Ordinary(Db, Wearer), Replayer.RPeaksS);
        await Post($"{server.Url}/calibration?reading=138/91&at=2026-01-10T10:00");
        await Post($"{server.Url}/calibration?reading=123/72&at=2026-01-11T01:00");

        Command.Succeed("validate", "--db", Db, "--out", _scratch["page.html"]);

        AssertShowsAsText(Wearer, File.ReadAllText(_scratch["page.html"]));
    }

    [Fact]
    public async Task A_files_name_is_data_in_a_studys_saved_page()
    {
        using var server = new DashboardServer(0, Db, Replayer.RPeaksS);
        using var form = new MultipartFormDataContent
        {
            { new StringContent(StudyCommands.Csv("radial", SyntheticSignals.Waves())), "files", $"{Element}>.csv" },
            { new StringContent("html"), "save" },
        };

        string page = await Post($"{server.Url}/bench/pulse", form);

        Assert.DoesNotContain(Element, page, StringComparison.Ordinal);
        Assert.Contains(@"\u003Cimg src=x\u003E, pulse", page, StringComparison.Ordinal);
    }

    private static void AssertShowsAsText(string text, string html)
    {
        Assert.DoesNotContain(Element, html, StringComparison.Ordinal);

        string withoutScripts = Regex.Replace(html, "(?s)<script.*?</script>", "");
        Assert.Contains(text, WebUtility.HtmlDecode(withoutScripts), StringComparison.Ordinal);
    }

    private async Task<string> Post(string url, HttpContent? content = null)
    {
        using HttpResponseMessage answer = await _client.PostAsync(url, content);
        return await answer.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
    }
}
