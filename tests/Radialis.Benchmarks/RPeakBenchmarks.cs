using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Signals;

namespace Radialis.Benchmarks;

/// <summary>
/// The firmware's R-peak stage beside WFDB's <c>gqrs</c>, which must be on the PATH, on all the mitdb records.
/// </summary>
public class RPeakBenchmarks
{
    private const double CountsPerMillivolt = 76_000 / 12.247;

    private static string _folder = "";

    private readonly string[] _headers = Directory.GetFiles(Data.Path("mitdb"), "*.hea");
    private byte[][] _sampled = [];

    public static void Run(string folder)
    {
        _folder = folder;
        string[] places = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        if (!places.Any(place => File.Exists(Path.Combine(place, "gqrs"))))
        {
            throw new ExplainedException("This benchmark needs gqrs, from the WFDB Software Package, on the PATH.");
        }

        Job job = Job.ShortRun.WithIterationCount(5).WithToolchain(InProcessNoEmitToolchain.Instance);
        BenchmarkRunner.Run<RPeakBenchmarks>(DefaultConfig.Instance.WithArtifactsPath(folder).AddJob(job));
    }

    [GlobalSetup]
    public void Sample() => _sampled = [.. _headers.Select(AsTheChipWould)];

    /// <summary>A process for each record, which reads it at 360 Hz and writes its annotations.</summary>
    [Benchmark(Baseline = true)]
    public void Gqrs()
    {
        foreach (string header in _headers)
        {
            var start = new ProcessStartInfo("gqrs", ["-r", Path.GetFileNameWithoutExtension(header)])
            {
                WorkingDirectory = _folder,
                Environment = { ["WFDB"] = Path.GetDirectoryName(header) },
            };
            Tool.Start(start).Finish();
        }
    }

    /// <summary>From the chip's bytes at 200 Hz.</summary>
    [Benchmark]
    public int Stage() => _sampled.Sum(CountBeats);

    /// <summary>With the reading that <c>gqrs</c> also does, and a resampling that it does not.</summary>
    [Benchmark]
    public int StageFromFile() => _headers.Select(AsTheChipWould).Sum(CountBeats);

    private static byte[] AsTheChipWould(string header)
    {
        using Recording recording = Recording.Open(header);
        var ecg = new Resampler(
            recording[ChannelRole.Ecg] ?? throw new ExplainedException($"{header} has no ECG."),
            65
        );
        int count = ((int)(recording.EndS * Timebase.SampleRateHz) - 1) & ~1;
        byte[] pairs = SamplePair.NewBuffer(count);
        for (int i = 0; i < count; i++)
        {
            SamplePair.Write(pairs, i, (int)(CountsPerMillivolt * ecg.At((double)i / Timebase.SampleRateHz)), 250_000);
        }

        return pairs;
    }

    private static int CountBeats(byte[] pairs)
    {
        var filter = new HumFilter();
        var detector = new RPeakDetector(filter.Ecg);
        filter.Restart(0, pairs);
        int beats = 0;
        int count = pairs.Length / SamplePair.Bytes;
        int done = 0;
        while (done < count)
        {
            done = filter.Append(pairs, done, count);
            detector.Advance();
            while (detector.Detections.Count > 0)
            {
                beats += detector.Detections.Take().Kind == DetectionKind.Beat ? 1 : 0;
            }
        }

        return beats > 1000
            ? beats
            : throw new InvalidOperationException($"Only {beats} beats in half an hour: the stage was not at work.");
    }
}
