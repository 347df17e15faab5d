using System.CommandLine;
using System.Diagnostics;
using Radialis.Bridge;
using Radialis.Bridge.Store;
using Radialis.Recordings;
using Radialis.Simulator;

namespace Radialis.Cli.Commands;

internal static class DemoCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string?> store = Options.Store("Where to keep the day. By default, demo.db in your data folder.");
        var noServe = new Option<bool>("--no-serve") { Description = "End with the summary." };
        Option<double?> hours = Options.Number("--hours", "H", "How long a day. By default, 24.", 0.1, 24);
        Option<bool> json = Options.Json();
        Command command = Options.Command("demo", "Run a simulated day through firmware, sync and store.", "--db demo.db", store, noServe, hours, json);
        command.SetAction(given => Run(terminal, given.GetValue(store), given.GetValue(hours) ?? 24, given.GetValue(json)));
        return command;
    }

    private static void Run(Terminal terminal, string? path, double hours, bool json)
    {
        path ??= UserData.PathOf("demo.db");
        if (Options.IsSameFile(path, Database.DefaultPath))
        {
            throw new ExplainedException($"{path} is your own store, and the demo keeps simulated data out of it. Name another file with --db.");
        }

        var watch = Stopwatch.StartNew();
        using Database database = Database.Open(path, create: true);
        DemoSummary day = DemoDay.Run(database, hours, DateTimeOffset.UtcNow, terminal.Progress("Simulating"));
        double timesRealTime = hours * 3600 / watch.Elapsed.TotalSeconds;
        if (json)
        {
            terminal.PrintJson(new { Simulated = true, Db = path, day.Hours, day.Beats, day.CuffReadings, day.Gaps, day.Awake, day.Asleep, day.Sbp, day.Dbp, TimesRealTime = timesRealTime });
            return;
        }

        terminal.Print($"A simulated wearer, {hours:G4} h: {day.Beats:N0} beats, {day.CuffReadings} cuff readings and {day.Gaps} gaps, at {timesRealTime:N0} x real time.\n");
        terminal.PrintTable(["", "Estimated", "True", "Heart rate"], [.. Row("Awake", day.Awake), .. Row("Asleep", day.Asleep)]);
        terminal.Print($"\nMean error over 30 s, SBP / DBP: {day.Sbp.Mae:F1} / {day.Dbp.Mae:F1} mmHg, with a value {day.Sbp.WithValuePercent:F0} % of the time.");
        terminal.Print($"Holding the last cuff reading:   {day.Sbp.HoldMae:F1} / {day.Dbp.HoldMae:F1} mmHg.");
        terminal.Print("Simulated data show that the parts work together. They are no evidence of accuracy.\n");
        terminal.Print($"Take the beats away with: radialis export --db \"{path}\" --format csv --out day.csv");
    }

    private static string[][] Row(string name, DayPart? part) => part is null
        ? []
        : [[name, $"{part.Sbp:F0}/{part.Dbp:F0}", $"{part.TrueSbp:F0}/{part.TrueDbp:F0}", $"{part.HeartRate:F0}"]];
}
