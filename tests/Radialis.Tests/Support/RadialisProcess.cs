using System.Collections.Concurrent;
using System.Diagnostics;

namespace Radialis.Tests.Support;

/// <summary>The built <c>radialis</c> as a process of its own.</summary>
internal sealed class RadialisProcess : IDisposable
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    private readonly Process _process;
    private readonly BlockingCollection<string> _errors = [];

    public RadialisProcess(Dictionary<string, string>? environment, params string[] args)
        : this(launcher: [], environment, args) { }

    /// <param name="launcher">A command that runs the rest.</param>
    /// <param name="environment">Added to this process's.</param>
    /// <param name="args">Those of <c>radialis</c>.</param>
    public RadialisProcess(string[] launcher, Dictionary<string, string>? environment, string[] args)
    {
        string[] command = [.. launcher, "dotnet", Repo.Built("Radialis.Cli", "radialis.dll"), .. args];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is not null)
            {
                _errors.Add(line.Data);
            }
        };
        _process.BeginErrorReadLine();
    }

    public void Type(string line) => _process.StandardInput.WriteLine(line);

    public string ReadLine()
    {
        using var limit = new Timer(_ => _process.Kill(), null, Limit, Timeout.InfiniteTimeSpan);
        return _process.StandardOutput.ReadLine()
            ?? throw new InvalidOperationException($"No line came. It said: {Wait().Error}");
    }

    /// <summary>Waits for a line of standard error that starts so.</summary>
    public string ReadErrorUntil(string start)
    {
        using var limit = new CancellationTokenSource(Limit);
        return _errors
            .GetConsumingEnumerable(limit.Token)
            .First(line => line.StartsWith(start, StringComparison.Ordinal));
    }

    public Command Wait()
    {
        string output = _process.StandardOutput.ReadToEndAsync().WaitAsync(Limit).GetAwaiter().GetResult();
        _process.WaitForExit();
        return new Command(_process.ExitCode, output, string.Join('\n', _errors));
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _errors.Dispose();
    }
}
