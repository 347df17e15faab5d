using System.Diagnostics;
using MathNet.Numerics.Statistics;
using Radialis.Core;

namespace Radialis.Benchmarks;

/// <summary>The built <c>radialis</c>, and other programs, as whole processes.</summary>
internal static class Tool
{
    public static Process Start(params string[] args)
    {
        string program = OperatingSystem.IsWindows() ? "radialis.exe" : "radialis";
        return Start(new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, program), args));
    }

    public static Process Start(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        Process process = Process.Start(start) ?? throw new ExplainedException($"{start.FileName} would not start.");
        process.BeginErrorReadLine();
        return process;
    }

    public static void Finish(this Process process)
    {
        using (process)
        {
            process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            if (process.ExitCode != 0)
            {
                string command = $"{process.StartInfo.FileName} {string.Join(' ', process.StartInfo.ArgumentList)}";
                throw new ExplainedException($"{command} failed. Run it by hand to see why.");
            }
        }
    }

    /// <summary>The median of several runs, from start to exit.</summary>
    public static double Seconds(int runs, params string[] args) =>
        Enumerable.Range(0, runs).Select(_ => SecondsOnce(args)).Median();

    private static double SecondsOnce(string[] args)
    {
        var watch = Stopwatch.StartNew();
        Start(args).Finish();
        return watch.Elapsed.TotalSeconds;
    }
}
