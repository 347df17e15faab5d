using System.CommandLine;
using System.Diagnostics;
using System.Net;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Dashboard;
using Radialis.Simulator;
using Radialis.Store;
using Radialis.Validation.Demo;

namespace Radialis.Cli.Commands;

internal static class DemoCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string?> store = Options.Store("Where to keep the day. By default, demo.db in your data folder.");
        var noServe = new Option<bool>("--no-serve") { Description = "End with the summary, as --json does." };
        Option<double?> hours = Options.Number("--hours", "H", "How long a day. By default, 24.", 0.1, 24);
        Option<bool> json = Options.Json();
        Option<double?> port = ServeCommand.Port();
        Command command = Options.Command(
            "demo",
            "Run a simulated day through firmware, sync and store, and show it in the dashboard.",
            "--db demo.db",
            store,
            noServe,
            hours,
            port,
            json
        );
        command.SetAction(given =>
        {
            string path = given.GetValue(store) ?? UserData.PathOf("demo.db");
            SimulatedDevice device = Run(terminal, path, given.GetValue(hours) ?? 24, given.GetValue(json));
            if (!given.GetValue(noServe) && !given.GetValue(json))
            {
                // Switched on again now, so that the page has a live device to connect to.
                device.CutPower();
                using var live = new DeviceServer(new IPEndPoint(IPAddress.Loopback, 0), device);
                using DashboardServer server = ServeCommand.Start(
                    terminal,
                    given.GetValue(port),
                    path,
                    $"{TcpTransport.Scheme}{live.EndPoint}"
                );
                live.Serve(terminal.Cancel);
            }
        });
        return command;
    }

    private static SimulatedDevice Run(Terminal terminal, string path, double hours, bool json)
    {
        if (Options.IsSameFile(path, Database.DefaultPath))
        {
            throw new ExplainedException(
                $"{path} is your own store, and the demo keeps simulated data out of it. Name another file with --db."
            );
        }

        var watch = Stopwatch.StartNew();
        using Database database = Database.Open(path, create: true);
        DemoSummary day = DemoDay.Run(database, hours, DateTimeOffset.UtcNow, terminal.Progress("Simulating"));
        double timesRealTime = hours * 3600 / watch.Elapsed.TotalSeconds;
        if (json)
        {
            terminal.PrintJson(
                new
                {
                    Simulated = true,
                    Db = path,
                    day.Hours,
                    day.Beats,
                    day.CuffReadings,
                    day.Gaps,
                    day.Awake,
                    day.Asleep,
                    day.Sbp,
                    day.Dbp,
                    TimesRealTime = timesRealTime,
                }
            );
            return day.Device;
        }

        terminal.Print(
            $"A simulated wearer, {hours:G4} h: {day.Beats:N0} beats, {day.CuffReadings} cuff readings and {day.Gaps} gaps, at {timesRealTime:N0} x real time.\n"
        );
        terminal.PrintTable(
            ["", "Estimated", "True", "Heart rate"],
            [.. Row("Awake", day.Awake), .. Row("Asleep", day.Asleep)]
        );
        terminal.Print(
            $"\nMean error over 30 s, SBP / DBP: {day.Sbp.Mae:F1} / {day.Dbp.Mae:F1} mmHg, with a value {day.Sbp.WithValuePercent:F0} % of the time."
        );
        terminal.Print($"Holding the last cuff reading:   {day.Sbp.HoldMae:F1} / {day.Dbp.HoldMae:F1} mmHg.");
        terminal.Print("Simulated data show that the parts work together. They are no evidence of accuracy.\n");
        terminal.Print($"Take the beats away with: radialis export --db \"{path}\" --format csv --out day.csv");
        return day.Device;
    }

    private static string[][] Row(string name, DayPart? part) =>
        part is null
            ? []
            :
            [
                [name, $"{part.Sbp:F0}/{part.Dbp:F0}", $"{part.TrueSbp:F0}/{part.TrueDbp:F0}", $"{part.HeartRate:F0}"],
            ];
}
