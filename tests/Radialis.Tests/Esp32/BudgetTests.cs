using System.Diagnostics;
using System.Text.Json;

namespace Radialis.Tests.Esp32;

/// <summary>The meter counts instructions, so its figures are the same on any computer.</summary>
public class BudgetTests
{
    [RecordingsFact]
    public void The_firmware_keeps_to_its_budget_and_the_meter_to_the_interpreters_own_figures()
    {
        string benchmarks = Repo.Built("Radialis.Benchmarks", "Radialis.Benchmarks.dll");
        var start = new ProcessStartInfo("dotnet", [benchmarks, "budget", "--json"]) { RedirectStandardOutput = true };

        using Process meter = Process.Start(start)!;

        JsonElement budget = JsonDocument.Parse(meter.StandardOutput.ReadToEnd()).RootElement;
        static double Of(JsonElement part, string name) => part.GetProperty(name).GetDouble();
        JsonElement[] scenarios = [.. budget.GetProperty("scenarios").EnumerateArray()];

        Assert.InRange(Of(budget, "units_per_second"), 50_000, 150_000);
        Assert.InRange(Of(budget, "worst_pass_units"), 10_000, 45_000);
        Assert.InRange(Of(budget, "heap_bytes"), 10_000, 48 * 1024);
        Assert.Equal(100, Of(budget, "strips_percent"));
        Assert.Equal(0, Of(budget, "allocations"));
        Assert.Equal([0, 0], budget.GetProperty("timed").EnumerateArray().Select(run => Of(run, "lost_samples")));
        Assert.Equal([100, 100, 180, 180], scenarios.Select(run => Of(run, "beats_a_minute")), (a, b) =>
            Math.Abs(a - b) <= 3
        );
        Assert.InRange(Of(scenarios[0], "with_pressure_percent"), 85, 100);
        Assert.All(budget.GetProperty("examples").EnumerateArray(), example =>
            Assert.Equal(Of(example, "measured"), Of(example, "metered"), 1.0)
        );
    }
}
