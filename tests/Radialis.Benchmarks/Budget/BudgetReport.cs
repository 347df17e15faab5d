using System.Reflection;
using Radialis.Cli;

namespace Radialis.Benchmarks.Budget;

/// <summary>Prints the firmware's cost.</summary>
internal static class BudgetReport
{
    /// <summary>Runs <see cref="Run"/> in an instrumented copy of this program.</summary>
    public static void Print(string folder, bool json)
    {
        var instrumenter = new Instrumenter();
        Assembly copy = instrumenter.LoadFromAssemblyName(typeof(BudgetReport).Assembly.GetName());
        MethodInfo? run = copy.GetType(typeof(BudgetReport).FullName ?? "")?.GetMethod(nameof(Run));
        run?.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [folder, json, instrumenter.Methods], null);
    }

    public static void Run(string folder, bool json, List<string> methods)
    {
        BudgetFigures figures = BudgetFigures.Measure(folder, methods);
        var terminal = new Terminal(Console.Out, Console.Error, interactive: false, CancellationToken.None);
        if (json)
        {
            terminal.PrintJson(figures);
            return;
        }

        terminal.Print(
            $"{figures.UnitsPerSecond} units a second, {figures.WorstPassUnits} in the worst pass, "
                + $"{figures.HeapBytes} bytes of heap, {figures.Allocations} allocations once running.\n"
        );
        Show(
            [
                "Wearer",
                "Beats a minute",
                "With pressure, %",
                "Units a second",
                "With traces",
                "With a strip",
                "Worst pass",
                "At start-up",
            ],
            figures.Scenarios.Select(Row)
        );
        Show(["Charged at, units a second", "Samples lost", "Of strips kept, %"], figures.Timed.Select(Row));
        Show([$"Stage, {BudgetFigures.Dearest(figures.Scenarios).Name}", "Units a second"], figures.Stages.Select(Row));
        Show(["Method", "Units a second"], figures.Methods.Select(Row));
        Show(["Held by", "Bytes"], figures.Heap.Take(20).Select(Row));
        Show(["Statement", "On nanoCLR", "Metered"], figures.Examples.Select(Row));

        void Show(string[] headings, IEnumerable<string[]> rows)
        {
            terminal.PrintTable(headings, rows);
            terminal.Print();
        }
    }

    private static string[] Row(ScenarioCost cost) =>
        [
            cost.Name,
            $"{cost.BeatsAMinute}",
            $"{cost.WithPressurePercent}",
            $"{cost.UnitsPerSecond}",
            $"{cost.StreamingUnitsPerSecond}",
            $"{cost.StripUnitsPerSecond}",
            $"{cost.WorstPassUnits}",
            $"{cost.StartUpPassUnits}",
        ];

    private static string[] Row(TimedRun run) =>
        [$"{run.UnitsPerSecond}", $"{run.LostSamples}", $"{run.StripsPercent:F1}"];

    private static string[] Row(KeyValuePair<string, long> entry) => [entry.Key, $"{entry.Value}"];

    private static string[] Row(Example example) => [example.Statement, $"{example.Measured}", $"{example.Metered}"];
}
