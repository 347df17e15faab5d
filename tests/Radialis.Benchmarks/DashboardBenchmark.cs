using System.Diagnostics;
using MathNet.Numerics.Statistics;
using NodaTime;
using Radialis.Bridge;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Store;
using Radialis.Store.Calibration;
using Radialis.Validation.Demo;

namespace Radialis.Benchmarks;

/// <summary>
/// The dashboard and the report as processes, on a store of 30 million beats: the demo's day, over and over.
/// </summary>
internal static class DashboardBenchmark
{
    private const int Days = 313;
    private const int ReadingsADay = 3;
    private const int Repeats = 5;

    public static void Run(string folder)
    {
        string path = Path.Combine(folder, "year.db");
        double middleS = Fill(path);
        string date = $"{DateTimeZone.Utc.Local(middleS):yyyy-MM-dd}";
        string[] views =
        [
            "/",
            $"/?date={date}",
            $"/api/day?from={middleS}&until={middleS + 1200}",
            $"/api/day?from={middleS}&until={middleS + (7 * 86_400)}",
            "/trends",
            "/trends?by=week",
            "/trends?by=month",
            "/calibration",
            "/stand-ups",
            "/live",
            "/device",
            $"/report?date={date}",
        ];
        TimeViews(path, views);

        string[] report = ["report", "--db", path, "--out", Path.Combine(folder, "r.html")];
        double oneDayS = Tool.Seconds(3, [.. report, "--from", date, "--to", date]);
        double allDaysS = Tool.Seconds(1, [.. report, "--from", "2000-01-01"]);
        Console.WriteLine($"radialis report: {oneDayS:F2} s for a day, {allDaysS:F2} s for all of them");

        string at = $"{Utc.Instant(middleS - 600)}";
        double addingS = Tool.Seconds(1, "calibrate", "128/80", "--at", at, "--offline", "--db", path);
        Console.WriteLine($"radialis calibrate: {addingS:F2} s");
        Console.WriteLine($"The upgrade from version 1: {UpgradeS(path):F0} s");
    }

    /// <summary>All but a moment of an upgrade goes into working out the pulses.</summary>
    private static double UpgradeS(string path)
    {
        using (Database database = Database.Open(path, create: false))
        {
            database.Execute("UPDATE hour_pulses SET pulses = NULL");
        }

        return Tool.Seconds(1, "alerts", "--db", path);
    }

    private static void TimeViews(string path, string[] views)
    {
        using Process server = Tool.Start("serve", "--port", "0", "--db", path);
        try
        {
            using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
            client.BaseAddress = new Uri(server.StandardOutput.ReadLine()?.Split(' ')[^1] ?? "");

            // As long as a person takes to open the address.
            Thread.Sleep(2000);
            foreach (string view in views)
            {
                double[] ms = [.. Enumerable.Range(0, Repeats + 1).Select(_ => Milliseconds(client, view))];
                Console.WriteLine($"{view}: {ms[0]:F0} ms the first time, then {ms[1..].Median():F0}");
            }

            server.Refresh();
            Console.WriteLine($"The server took {server.PeakWorkingSet64 / 1e6:F0} MB at most.");
        }
        finally
        {
            server.Kill();
        }
    }

    private static double Milliseconds(HttpClient client, string view)
    {
        var watch = Stopwatch.StartNew();
        using HttpResponseMessage answer = client.Send(new HttpRequestMessage(HttpMethod.Get, view));
        answer.EnsureSuccessStatusCode();
        return watch.Elapsed.TotalMilliseconds;
    }

    /// <returns>A time in the middle of the store.</returns>
    private static double Fill(string path)
    {
        using Database demo = Database.InMemory();
        SimulatedDevice worn = DemoDay.Run(demo, 24, DateTimeOffset.UtcNow, _ => { }).Device;
        List<LoggedRecord> records = UndatedLog(worn);
        StoredCuffReading[] readings = [.. new CuffReadings(demo).Of(1).Take(ReadingsADay)];

        using Database database = Database.Open(path, create: true);
        StoredDevice device = new Devices(database).Register(1, "Radialis-0000", Sources.Simulated);
        DateTimeOffset first = worn.Clock.Start.AddDays(-Days);
        long beats = 0;
        for (int day = 0; day < Days; day++)
        {
            DateTimeOffset start = first.AddDays(day);
            int boot = day + 1;
            new Clocks(database).AddAnchor(device, boot, new ClockRecord { UtcMs = start.ToUnixTimeMilliseconds() });
            beats += new RecordStore(database).Add(device, Renumbered(records, day * records.Count, boot));
            foreach (StoredCuffReading reading in readings)
            {
                DateTimeOffset taken = start + (reading.Utc - worn.Clock.Start);
                new CuffReadings(database).Add(device.WearerId, taken, reading.Sbp, reading.Dbp);
            }

            new Diary(database, device.WearerId).AddNote(Utc.Seconds(start) + 3600, "Tablets.");
        }

        new CuffReadingMatcher(database).Resolve(device, DateTimeOffset.UtcNow);
        Console.WriteLine($"{beats:N0} beats in {Days} days, {new FileInfo(path).Length / 1e6:F0} MB");
        return Utc.Seconds(first.AddDays(Days / 2)) + 7200;
    }

    /// <summary>A device's log without its clock records, so that it can be stored on any day.</summary>
    private static List<LoggedRecord> UndatedLog(SimulatedDevice device)
    {
        var records = new List<LoggedRecord>();
        using Database scratch = Database.InMemory();
        var sync = new LogSync(scratch) { OnStored = (_, batch, _) => records.AddRange(batch.Records) };
        sync.Pull(new DeviceClient(device.Connect(), device.Clock));
        return records.FindAll(record => record.Bytes[0] != (byte)RecordKind.Clock);
    }

    private static LogBatch Renumbered(List<LoggedRecord> records, int firstSeq, int boot)
    {
        LoggedRecord[] renumbered =
        [
            .. records.Select((record, i) => new LoggedRecord(firstSeq + i, boot, record.Bytes)),
        ];
        return new LogBatch(new SeqRange(firstSeq, firstSeq + records.Count), renumbered, []);
    }
}
