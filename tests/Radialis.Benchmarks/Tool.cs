using System.Diagnostics;
using MathNet.Numerics.Statistics;
using Radialis.Core;

namespace Radialis.Benchmarks;

/// <summary>The built <c>radialis</c>, and other programs, as whole processes.</summary>
internal static class Tool
{
    public static Process Start(params string[] args) =>
        Start(
            new ProcessStartInfo(
                Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "radialis.exe" : "radialis"),
                args
            )
        );

    public static Process Start(ProcessStartInfo start)
    {
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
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
            _ =
                process.ExitCode == 0
                    ? 0
                    : throw new ExplainedException(
                        $"{process.StartInfo.FileName} {string.Join(' ', process.StartInfo.ArgumentList)} failed. Run it by hand to see why."
                    );
        }
    }

    /// <summary>The median of several runs, from start to exit.</summary>
    public static double Seconds(int runs, params string[] args) =>
        Enumerable
            .Range(0, runs)
            .Select(_ =>
            {
                var watch = Stopwatch.StartNew();
                Start(args).Finish();
                return watch.Elapsed.TotalSeconds;
            })
            .Median();
}
