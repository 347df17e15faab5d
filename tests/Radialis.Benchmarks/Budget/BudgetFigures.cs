using Radialis.Recordings;

namespace Radialis.Benchmarks.Budget;

/// <summary>The samples lost when the firmware's cost is charged as time, at one speed of the interpreter.</summary>
/// <param name="UnitsPerSecond">The speed.</param>
/// <param name="LostSamples">By any FIFO.</param>
/// <param name="StripsPercent">How much of its strips reached the store, in the worst scenario.</param>
internal sealed record TimedRun(int UnitsPerSecond, long LostSamples, double StripsPercent);

/// <summary>The firmware's cost on nanoFramework's interpreter, as far as it can be counted without one.</summary>
internal sealed record BudgetFigures
{
    /// <summary>The set's own table gives it 100 beats a minute.</summary>
    private const string Patient = "uci-cuffless/p3_1048.hea";

    private const double FastSpeed = 1.8;

    // A classic ESP32's and an S3's.
    private static readonly int[] InterpreterUnitsPerSecond = [300_000, 900_000];

    /// <summary>The dearer of sitting and walking, at the patient's own heart rate.</summary>
    public long UnitsPerSecond => Dearest(Scenarios).UnitsPerSecond;

    /// <summary>How much of its strips reached the store, in the worst run.</summary>
    public double StripsPercent =>
        Math.Min(Scenarios.Min(cost => cost.StripsPercent), Timed.Min(run => run.StripsPercent));

    public long WorstPassUnits => Scenarios.Max(cost => cost.WorstPassUnits);

    public long HeapBytes => Heap.Values.Sum();

    public long Allocations => Scenarios.Sum(cost => cost.Allocations);

    public required ScenarioCost[] Scenarios { get; init; }

    public required TimedRun[] Timed { get; init; }

    public required Dictionary<string, long> Stages { get; init; }

    public required Dictionary<string, long> Methods { get; init; }

    public required Dictionary<string, long> Heap { get; init; }

    public required Example[] Examples { get; init; }

    public static ScenarioCost Dearest(ScenarioCost[] costs) => costs[..2].OrderBy(cost => cost.UnitsPerSecond).Last();

    /// <summary>This counts only in a copy of the program that <see cref="Instrumenter"/> has loaded.</summary>
    public static BudgetFigures Measure(string folder, List<string> methods)
    {
        using Recording recording = Recording.Open(Data.Path(Patient));
        ScenarioCost Run(bool walking, bool fast, int? unitsPerSecond = null)
        {
            string name = (walking ? "walking" : "sitting") + (fast ? ", fast" : "");
            var body = new BudgetBody(recording, fast ? FastSpeed : 1, walking);
            return new Scenario(name, body, folder).Run(unitsPerSecond);
        }

        TimedRun RunTimed(int unitsPerSecond)
        {
            ScenarioCost[] timed =
            [
                Run(walking: false, fast: false, unitsPerSecond),
                Run(walking: false, fast: true, unitsPerSecond),
                Run(walking: true, fast: true, unitsPerSecond),
            ];
            long lostSamples = timed.Sum(cost => cost.LostSamples);
            return new TimedRun(unitsPerSecond, lostSamples, timed.Min(cost => cost.StripsPercent));
        }

        ScenarioCost[] costs =
        [
            Run(walking: false, fast: false),
            Run(walking: true, fast: false),
            Run(walking: false, fast: true),
            Run(walking: true, fast: true),
        ];
        Dictionary<string, long> heap = Budget.Heap.Measure(Meter.Loop ?? "", IsFirmware);
        var breakdown = new CostBreakdown(methods, Dearest(costs).ByMethod);
        return new BudgetFigures
        {
            Scenarios = costs,
            Timed = [.. InterpreterUnitsPerSecond.Select(RunTimed)],
            Stages = breakdown.ByStage(),
            Methods = breakdown.ByMethod(),
            Heap = heap.OrderByDescending(owner => owner.Value).ToDictionary(),
            Examples = MeterCheck.Run(),
        };
    }

    private static bool IsFirmware(Type type) =>
        type.Namespace?.Split('.') is ["Radialis", "Protocol" or "Signals" or "Drivers" or "Device" or "Esp32", ..];
}
