using System.Diagnostics;
using System.Text.Json;
using Radialis.Reporting;
using Spectre.Console;

namespace Radialis.Cli;

/// <summary>Where a command speaks: results to standard output, progress and messages to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool interactive, CancellationToken cancel)
{
    private int _progressWidth;

    public TextWriter Out => output;

    public TextWriter Error => error;

    public TextReader In { get; init; } = TextReader.Null;

    public CancellationToken Cancel => cancel;

    /// <summary>Names come from files and from other people's radios, and must not drive the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? '?' : c));

    public void Say(string message)
    {
        ClearProgress();
        error.WriteLine(Printable(message));
    }

    public void Ring() => error.Write(interactive ? "\a" : "");

    /// <summary>Opens a page, if a person is at a desktop. The address has been printed, so a failure needs no word.</summary>
    public void Browse(string url)
    {
        try
        {
            bool desktop =
                !OperatingSystem.IsLinux()
                || (
                    Environment.GetEnvironmentVariable("DISPLAY")
                    ?? Environment.GetEnvironmentVariable("WAYLAND_DISPLAY")
                )
                    is not null;
            (
                interactive && desktop ? Process.Start(new ProcessStartInfo(url) { UseShellExecute = true }) : null
            )?.Dispose();
        }
        catch (System.ComponentModel.Win32Exception)
        {
            // There is no browser.
        }
    }

    public void Print(string line = "")
    {
        ClearProgress();
        output.WriteLine(Printable(line));
        output.Flush();
    }

    public void PrintJson<T>(T value) => Print(JsonSerializer.Serialize(value, Json.Indented));

    /// <summary>Prints a result as JSON or as a sentence.</summary>
    public void Report<T>(bool json, T value, string sentence) =>
        Print(json ? JsonSerializer.Serialize(value, Json.Indented) : sentence);

    /// <summary>Columns of figures are set to the right.</summary>
    public void PrintTable(string[] headings, IEnumerable<string[]> rows)
    {
        string[][] cells = [.. rows];
        var grid = new Grid();
        for (int i = 0; i < headings.Length; i++)
        {
            bool figures = i > 0 && cells.All(row => row[i] is "" or "-" || char.IsAsciiDigit(row[i][^1]));
            grid.AddColumn(new GridColumn { NoWrap = true, Alignment = figures ? Justify.Right : Justify.Left });
        }

        foreach (string[] row in headings.All(heading => heading.Length == 0) ? cells : cells.Prepend(headings))
        {
            grid.AddRow([.. row.Select(cell => new Text(Printable(cell)))]);
        }

        using var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(text),
                Ansi = AnsiSupport.No,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = 1000;
        console.Write(grid);
        Print(string.Join('\n', text.ToString().TrimEnd().Split('\n').Select(line => line.TrimEnd())));
    }

    /// <summary>Returns a function to call with the share done. Short work shows nothing. It is also where Ctrl+C takes hold.</summary>
    public Action<double> Progress(string doing)
    {
        var sinceShown = Stopwatch.StartNew();
        return share =>
        {
            cancel.ThrowIfCancellationRequested();
            if (share < 1 && sinceShown.Elapsed.TotalSeconds >= (interactive ? 0.25 : 2))
            {
                sinceShown.Restart();
                string line = $"{doing}: {100 * share:F0} %";
                error.Write(interactive ? $"\r{line}" : line + "\n");
                _progressWidth = interactive ? line.Length : 0;
            }
        };
    }

    private void ClearProgress()
    {
        if (_progressWidth > 0)
        {
            error.Write($"\r{new string(' ', _progressWidth)}\r");
            _progressWidth = 0;
        }
    }
}
