using Radialis.Benchmarks;
using Radialis.Benchmarks.Budget;
using Radialis.Benchmarks.Lives;
using Radialis.Core;

var benchmarks = new Dictionary<string, Action<string>>
{
    ["budget"] = folder => BudgetReport.Print(folder, args.Contains("--json")),
    ["commands"] = HostBenchmarks.Commands,
    ["replay"] = _ => HostBenchmarks.Replay(),
    ["r-peaks"] = RPeakBenchmarks.Run,
    ["dashboard"] = DashboardBenchmark.Run,
    ["link"] = HostBenchmarks.Link,
    ["store"] = HostBenchmarks.Store,
    ["lives"] = folder => Console.WriteLine(RandomLives.Run(folder, firstSeed: 1000, lives: 1000, steps: 50)),
    ["pulse"] = _ => StudyFigures.Pulse(),
    ["cuff"] = _ => StudyFigures.Cuff(),
    ["transit"] = StudyFigures.Transit,
    ["rhythm"] = _ => RhythmReport.Print(),
    ["learn-rhythm"] = _ => RhythmReport.Learn(),
    ["csv"] = FileBenchmarks.Csv,
    ["replay-1"] = folder => FileBenchmarks.Replay(folder, days: 1),
    ["replay-10"] = folder => FileBenchmarks.Replay(folder, days: 10),
};
if (
    args is not [string name, .. { Length: 0 } or ["--json"]]
    || !benchmarks.TryGetValue(name, out Action<string>? benchmark)
)
{
    Console.Error.WriteLine($"Name one benchmark: {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}

DirectoryInfo scratch = Directory.CreateTempSubdirectory("radialis-");
try
{
    benchmark(scratch.FullName);
    return 0;
}
catch (ExplainedException error)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
finally
{
    scratch.Delete(recursive: true);
}
