using System.Text;
using System.Text.Json;
using Radialis.Analysis.Waves;
using Radialis.Reporting.Studies;
using Radialis.Validation.Scoring;

namespace Radialis.Tests.Reporting.Studies;

/// <summary>What goes into the bench analyses' commands, and what comes out.</summary>
internal static class StudyCommands
{
    /// <summary>A column for each signal, after the first one's times.</summary>
    public static string Csv(string headings, params Signal[] columns)
    {
        var text = new StringBuilder($"time_s,{headings}\n");
        for (int i = 0; i < columns[0].Length; i++)
        {
            string values = string.Join(',', columns.Select(column => $"{column.Values[i]:F5}"));
            string line = $"{columns[0].TimeS(i):F4},{values}\n";
            text.Append(line);
        }

        return text.ToString();
    }

    public static string AccelerometerCsv(double seconds) =>
        Csv(
            "chest,neck",
            new SimulatedAccelerometer(onNeck: false, seconds).Load(500),
            new SimulatedAccelerometer(onNeck: true, seconds).Load(500)
        );

    /// <summary>Runs a command that must succeed, with <c>--json</c>.</summary>
    public static JsonElement Json(params string[] args) =>
        JsonDocument.Parse(Command.Succeed([.. args, "--json"]).Out).RootElement;

    public static double Figure(this JsonElement element, string name) => element.GetProperty(name).GetDouble();

    public static JsonElement[] Rows(this JsonElement element, string name) =>
        [.. element.GetProperty(name).EnumerateArray()];
}
