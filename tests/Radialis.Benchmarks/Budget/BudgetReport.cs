using System.Reflection;
using System.Text.Json;
using Radialis.Cli;
using Radialis.Recordings;
using Radialis.Reporting;

namespace Radialis.Benchmarks.Budget;

/// <summary>The firmware's cost on nanoFramework's interpreter, as far as it can be counted without one.</summary>
internal static class BudgetReport
{
    /// <summary>The set's own table gives it 100 beats a minute.</summary>
    private const string Patient = "uci-cuffless/p3_1048.hea";

    private static readonly (string Stage, string[] Marks)[] Stages =
    [
        ("bus and radio calls", ["Esp32."]),
        ("drivers", ["Drivers."]),
        ("checksums", ["Crc32."]),
        ("records and frames", ["Protocol."]),
        ("log", ["Storage.", "Recorder."]),
        ("link", ["Link."]),
        ("loop", ["Device."]),
        ("filters", ["Trace.", "HumFilter.", "Tonometer."]),
        ("choosing beats", ["BeatDetector.", "BeatSelector.", "Search", "Sharpness"]),
        ("pressure", ["Model.", "Estimat", "Smoother."]),
        (
            "arm and body",
            [
                "Tilt.",
                "MotionGate.",
                "ArmTracker.",
                "BodyTracker.",
                "SleepTracker.",
                "Altimeter.",
                "PoseHistory.",
                "StandUp",
            ]
        ),
        ("measuring beats", ["Detector.", "ShapeTemplate."]),
        ("shared arithmetic", ["FixedMath.", "RunningMedian."]),
        ("pairing and time", ["Signals."]),
    ];

    /// <summary>Runs <see cref="Run"/> in an instrumented copy of this program.</summary>
    public static void Print(string folder, bool json)
    {
        var copy = new Instrumenter();
        copy.LoadFromAssemblyName(typeof(BudgetReport).Assembly.GetName())
            .GetType(typeof(BudgetReport).FullName ?? "")
            ?.GetMethod(nameof(Run))
            ?.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [folder, json, copy.Methods], null);
    }

    public static void Run(string folder, bool json, List<string> methods)
    {
        using Recording recording = Recording.Open(Data.Path(Patient));
        Scenario Of(string name, double speed, bool walking) =>
            new(name, new BudgetBody(recording, speed, walking), folder);
        ScenarioCost[] costs =
        [
            Of("sitting", 1, false).Run(),
            Of("walking", 1, true).Run(),
            Of("sitting, fast", 1.8, false).Run(),
            Of("walking, fast", 1.8, true).Run(),
        ];
        Dictionary<string, long> heap = Heap.Measure(Meter.Loop ?? "", type =>
            type.Namespace?.Split('.') is ["Radialis", "Protocol" or "Signals" or "Drivers" or "Device" or "Esp32", ..]
        );
        var timed = ((int[])[300_000, 900_000])
            .Select(speed => new
            {
                UnitsPerSecond = speed,
                LostSamples = Of("sitting", 1, false).Run(speed).LostSamples
                    + Of("sitting, fast", 1.8, false).Run(speed).LostSamples
                    + Of("walking, fast", 1.8, true).Run(speed).LostSamples,
            })
            .ToList();

        ScenarioCost dearest = costs[..2].OrderBy(cost => cost.UnitsPerSecond).Last();
        KeyValuePair<string, long>[] Sum(Func<string, string> key) =>
            [
                .. methods
                    .Zip(dearest.ByMethod)
                    .Where(one => one.Second > 0)
                    .GroupBy(one => key(one.First))
                    .Select(group => KeyValuePair.Create(group.Key, (long)group.Sum(one => one.Second)))
                    .Where(one => one.Value > 0)
                    .OrderByDescending(one => one.Value),
            ];
        var report = new
        {
            dearest.UnitsPerSecond,
            WorstPassUnits = costs.Max(cost => cost.WorstPassUnits),
            HeapBytes = heap.Values.Sum(),
            Allocations = costs.Sum(cost => cost.Allocations),
            Scenarios = costs,
            Timed = timed,
            Stages = Sum(method =>
                    Stages
                        .First(stage => stage.Marks.Any(mark => method.Contains(mark, StringComparison.Ordinal)))
                        .Stage
                )
                .ToDictionary(),
            Methods = Sum(method => string.Join('.', method.Split('.')[^2..])).Take(90).ToDictionary(),
            Heap = heap.OrderByDescending(owner => owner.Value).ToDictionary(),
            Examples = MeterCheck.Run(),
        };
        if (json)
        {
            Console.WriteLine(JsonSerializer.Serialize(report, Json.Indented));
            return;
        }

        var terminal = new Terminal(Console.Out, Console.Error, interactive: false, CancellationToken.None);
        terminal.Print(
            $"{report.UnitsPerSecond} units a second, {report.WorstPassUnits} in the worst pass, {report.HeapBytes} bytes of heap, {report.Allocations} allocations once running.\n"
        );
        Show(
            [
                "Wearer",
                "Beats a minute",
                "With pressure, %",
                "Units a second",
                "With traces",
                "Worst pass",
                "At start-up",
            ],
            costs.Select(
                string[] (cost) =>
                    [
                        cost.Name,
                        $"{cost.BeatsAMinute}",
                        $"{cost.WithPressurePercent}",
                        $"{cost.UnitsPerSecond}",
                        $"{cost.StreamingUnitsPerSecond}",
                        $"{cost.WorstPassUnits}",
                        $"{cost.StartUpPassUnits}",
                    ]
            )
        );
        Show(
            ["Charged at, units a second", "Samples lost"],
            timed.Select(string[] (run) => [$"{run.UnitsPerSecond}", $"{run.LostSamples}"])
        );
        Show([$"Stage, {dearest.Name}", "Units a second"], report.Stages.Select(Row));
        Show(["Method", "Units a second"], report.Methods.Select(Row));
        Show(["Held by", "Bytes"], report.Heap.Take(20).Select(Row));
        Show(
            ["Statement", "On nanoCLR", "Metered"],
            report.Examples.Select(
                string[] (example) => [example.Statement, $"{example.Measured}", $"{example.Metered}"]
            )
        );

        static string[] Row(KeyValuePair<string, long> entry) => [entry.Key, $"{entry.Value}"];

        void Show(string[] headings, IEnumerable<string[]> rows)
        {
            terminal.PrintTable(headings, rows);
            terminal.Print();
        }
    }
}
