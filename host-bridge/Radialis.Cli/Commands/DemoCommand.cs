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

internal sealed class DemoCommand(Terminal terminal)
{
    private const double UsualHours = 24;

    private readonly Option<string?> _store = Options.Store(
        "Where to keep the day. By default, demo.db in your data folder."
    );
    private readonly Option<bool> _noServe = new("--no-serve")
    {
        Description = "End with the summary, as --json does.",
    };
    private readonly Option<double?> _hours = Options.Number(
        "--hours",
        "H",
        $"How long a day. By default, {UsualHours}.",
        low: 0.1,
        high: 24
    );
    private readonly DashboardLauncher _dashboard = new(terminal);
    private readonly Option<bool> _json = Options.Json();

    public Command Create() =>
        CommandBuilder.Build(
            "demo",
            "Run a simulated day through firmware, sync and store, and show it in the dashboard.",
            example: "--db demo.db",
            [_store, _noServe, _hours, _dashboard.Port, _json],
            Run
        );

    private void Run(ParseResult parsed)
    {
        string storePath = parsed.GetValue(_store) ?? UserData.PathOf("demo.db");
        if (UserFiles.AreSame(storePath, Database.DefaultPath))
        {
            throw new ExplainedException(
                $"{storePath} is your own store, and the demo keeps simulated data out of it. "
                    + "Name another file with --db."
            );
        }

        bool json = parsed.GetValue(_json);
        SimulatedDevice device = SimulateDay(storePath, parsed.GetValue(_hours) ?? UsualHours, json);
        if (!parsed.GetValue(_noServe) && !json)
        {
            Serve(parsed, storePath, device);
        }
    }

    /// <returns>The device that was worn.</returns>
    private SimulatedDevice SimulateDay(string storePath, double hours, bool json)
    {
        var stopwatch = Stopwatch.StartNew();
        using Database database = UserFiles.OpenStore(terminal, storePath, create: true);
        DemoSummary day = DemoDay.Run(database, hours, DateTimeOffset.UtcNow, terminal.Progress("Simulating"));
        double timesRealTime = hours * 3600 / stopwatch.Elapsed.TotalSeconds;
        if (json)
        {
            PrintJson(day, storePath, timesRealTime);
        }
        else
        {
            PrintText(day, storePath, hours, timesRealTime);
        }

        return day.Device;
    }

    private void Serve(ParseResult parsed, string storePath, SimulatedDevice device)
    {
        // The device starts again at the present time, so that the page has a live device to connect to.
        device.CutPower();
        using var deviceServer = new DeviceServer(new IPEndPoint(IPAddress.Loopback, 0), device);
        string deviceAddress = $"{TcpTransport.Scheme}{deviceServer.EndPoint}";
        using DashboardServer dashboardServer = _dashboard.Start(parsed, storePath, deviceAddress);
        deviceServer.Serve(terminal.Cancel);
    }

    private void PrintJson(DemoSummary day, string storePath, double timesRealTime) =>
        terminal.PrintJson(
            new
            {
                Simulated = true,
                Db = storePath,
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

    private void PrintText(DemoSummary day, string storePath, double hours, double timesRealTime)
    {
        terminal.Print(
            $"A simulated wearer, {hours:G4} h: {day.Beats:N0} beats, {day.CuffReadings} cuff readings "
                + $"and {day.Gaps} gaps, at {timesRealTime:N0} x real time.\n"
        );
        terminal.PrintTable(["", "Estimated", "True", "Heart rate"], Rows(day));
        terminal.Print(
            $"\nMean error over 30 s, SBP / DBP: {day.Sbp.Mae:F1} / {day.Dbp.Mae:F1} mmHg, "
                + $"with a value {day.Sbp.WithValuePercent:F0} % of the time."
        );
        terminal.Print($"Holding the last cuff reading:   {day.Sbp.HoldMae:F1} / {day.Dbp.HoldMae:F1} mmHg.");
        terminal.Print("Simulated data show that the parts work together. They are no evidence of accuracy.\n");
        terminal.Print($"Take the beats away with: radialis export --db \"{storePath}\" --format csv --out day.csv");
    }

    private static IEnumerable<string[]> Rows(DemoSummary day)
    {
        if (day.Awake is { } awake)
        {
            yield return Row("Awake", awake);
        }

        if (day.Asleep is { } asleep)
        {
            yield return Row("Asleep", asleep);
        }
    }

    private static string[] Row(string name, DayPart part) =>
        [name, $"{part.Sbp:F0}/{part.Dbp:F0}", $"{part.TrueSbp:F0}/{part.TrueDbp:F0}", $"{part.HeartRate:F0}"];
}
