using System.Diagnostics;

namespace Radialis.Tests.Support;

/// <summary>The built <c>radialis</c> as a process of its own.</summary>
internal sealed class RadialisProcess : IDisposable
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    private readonly Process _process;
    private readonly Task<string> _error;

    public RadialisProcess(Dictionary<string, string>? environment, params string[] args)
    {
        var start = new ProcessStartInfo("dotnet", [Repo.Built("Radialis.Cli", "radialis.dll"), .. args]) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };
        (environment ?? []).ToList().ForEach(entry => start.Environment[entry.Key] = entry.Value);
        _process = Process.Start(start)!;
        _error = _process.StandardError.ReadToEndAsync();
    }

    public void Type(string line) => _process.StandardInput.WriteLine(line);

    public string ReadLine()
    {
        using var limit = new Timer(_ => _process.Kill(), null, Limit, Timeout.InfiniteTimeSpan);
        return _process.StandardOutput.ReadLine() ?? throw new InvalidOperationException($"No line came. It said: {Wait().Error}");
    }

    public Command Wait()
    {
        string output = _process.StandardOutput.ReadToEndAsync().WaitAsync(Limit).GetAwaiter().GetResult();
        _process.WaitForExit();
        return new Command(_process.ExitCode, output, _error.GetAwaiter().GetResult());
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
