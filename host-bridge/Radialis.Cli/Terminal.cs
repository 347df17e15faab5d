using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;
using Radialis.Reporting;

namespace Radialis.Cli;

/// <summary>Where a command speaks: results to standard output, progress and messages to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool interactive, CancellationToken cancel)
{
    // A terminal redraws its progress in place. A log gains a line each time, so it is told less often.
    private const double RedrawnProgressGapS = 0.25;
    private const double LoggedProgressGapS = 2;

    private int _progressWidth;

    public TextWriter Out => output;

    public TextWriter Error => error;

    public TextReader In { get; init; } = TextReader.Null;

    /// <summary>Whether a person is there to see a question and to answer it.</summary>
    public bool CanAsk { get; init; }

    public CancellationToken Cancel => cancel;

    private static bool HasDesktop =>
        !OperatingSystem.IsLinux()
        || Environment.GetEnvironmentVariable("DISPLAY") is not null
        || Environment.GetEnvironmentVariable("WAYLAND_DISPLAY") is not null;

    /// <summary>Names come from files and from other people's radios, and must not drive the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? '?' : c));

    /// <summary>Writes a message to standard error.</summary>
    public void Say(string message)
    {
        ClearProgress();
        error.WriteLine(Printable(message));
    }

    public void SayEach(IEnumerable<string> messages)
    {
        foreach (string message in messages)
        {
            Say(message);
        }
    }

    /// <returns>The line that is typed, or null at the end of the input.</returns>
    public string? Ask(string question)
    {
        Say(question);

        // ReadLine cannot be cancelled, so it runs on another thread and Ctrl+C ends only the wait.
        return Task.Run(In.ReadLine).WaitAsync(cancel).GetAwaiter().GetResult();
    }

    public void Ring()
    {
        if (interactive)
        {
            error.Write("\a");
        }
    }

    /// <summary>
    /// Opens a page, if a person is at a desktop. The address has been printed, so a failure needs no message.
    /// </summary>
    public void Browse(string url)
    {
        if (!interactive || !HasDesktop)
        {
            return;
        }

        try
        {
            Process.Start(new ProcessStartInfo(url) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            // There is no browser.
        }
    }

    /// <summary>Writes a line of the result to standard output.</summary>
    public void Print(string line = "")
    {
        ClearProgress();
        output.WriteLine(Printable(line));
        output.Flush();
    }

    public void PrintEach(IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Print(line);
        }
    }

    public void PrintJson<T>(T value) => Print(JsonSerializer.Serialize(value, Json.Indented));

    /// <summary>Prints a result as JSON or as a sentence.</summary>
    public void Report<T>(bool json, T value, string sentence) =>
        Print(json ? JsonSerializer.Serialize(value, Json.Indented) : sentence);

    public void PrintTable(string[] headings, IEnumerable<string[]> rows) =>
        Print(TextGrid.Format(headings, [.. rows]));

    /// <summary>
    /// Returns a function to call with the share done. Short work shows nothing. The function throws once Ctrl+C has
    /// been pressed, which is how long work is stopped.
    /// </summary>
    public Action<double> Progress(string doing)
    {
        double gapS = interactive ? RedrawnProgressGapS : LoggedProgressGapS;
        var sinceShown = Stopwatch.StartNew();
        return share =>
        {
            cancel.ThrowIfCancellationRequested();
            if (share < 1 && sinceShown.Elapsed.TotalSeconds >= gapS)
            {
                sinceShown.Restart();
                ShowProgress($"{doing}: {100 * share:F0} %");
            }
        };
    }

    private void ShowProgress(string line)
    {
        if (interactive)
        {
            error.Write($"\r{line}");
            _progressWidth = line.Length;
        }
        else
        {
            error.Write(line + "\n");
        }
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
