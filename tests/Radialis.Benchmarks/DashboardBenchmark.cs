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

/// <summary>The dashboard and the report as processes, on a store of 30 million beats: the demo's day, over and over.</summary>
internal static class DashboardBenchmark
{
    private const int Days = 313;
    private const int Repeats = 5;

    public static void Run(string folder)
    {
        string path = Path.Combine(folder, "year.db");
        double middleS = Fill(path);
        string date = $"{DateTimeZone.Utc.Local(middleS):yyyy-MM-dd}";
        using Process server = Tool.Start("serve", "--port", "0", "--db", path);
        try
        {
            using var client = new HttpClient(new HttpClientHandler { UseProxy = false })
            {
                BaseAddress = new Uri(server.StandardOutput.ReadLine()?.Split(' ')[^1] ?? ""),
            };

            // As long as a person takes to open the address.
            Thread.Sleep(2000);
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
            foreach (string view in views)
            {
                double[] ms = [.. Enumerable.Range(0, Repeats + 1).Select(_ => Milliseconds(client, view))];
                Console.WriteLine($"{view, -50} {ms[0], 5:F0} ms the first time, then {ms[1..].Median():F0}");
            }

            server.Refresh();
            Console.WriteLine($"The server took {server.PeakWorkingSet64 / 1e6:F0} MB at most.");
        }
        finally
        {
            server.Kill();
        }

        string[] report = ["report", "--db", path, "--out", Path.Combine(folder, "r.html"), "--from"];
        Console.WriteLine(
            $"radialis report: {Tool.Seconds(3, [.. report, date, "--to", date]):F2} s for a day, {Tool.Seconds(1, [.. report, "2000-01-01"]):F2} s for all of them"
        );
    }

    private static double Milliseconds(HttpClient client, string view)
    {
        var watch = Stopwatch.StartNew();
        using HttpResponseMessage answer = client
            .Send(new HttpRequestMessage(HttpMethod.Get, view))
            .EnsureSuccessStatusCode();
        return watch.Elapsed.TotalMilliseconds;
    }

    /// <returns>A time in the middle of the store.</returns>
    private static double Fill(string path)
    {
        using Database demo = Database.InMemory();
        SimulatedDevice worn = DemoDay.Run(demo, 24, DateTimeOffset.UtcNow, _ => { }).Device;
        var records = new List<LoggedRecord>();
        using (Database again = Database.InMemory())
        {
            new LogSync(again)
            {
                OnStored = (_, batch, _) =>
                    records.AddRange(batch.Records.Where(record => record.Bytes[0] != (byte)RecordKind.Clock)),
            }.Pull(new DeviceClient(worn.Connect(), worn.Clock));
        }

        using Database database = Database.Open(path, create: true);
        StoredDevice device = new Devices(database).Register(1, "Radialis-0000", Sources.Simulated);
        DateTimeOffset first = worn.Clock.Start.AddDays(-Days);
        long beats = 0;
        for (int day = 0; day < Days; day++)
        {
            (int from, DateTimeOffset start) = (day * records.Count, first.AddDays(day));
            new Clocks(database).AddAnchor(device, day + 1, new ClockRecord { UtcMs = start.ToUnixTimeMilliseconds() });
            beats += new RecordStore(database).Add(
                device,
                new LogBatch(
                    new SeqRange(from, from + records.Count),
                    [.. records.Select((record, i) => new LoggedRecord(from + i, day + 1, record.Bytes))],
                    []
                )
            );
            new CuffReadings(demo)
                .Of(1)
                .Take(3)
                .ToList()
                .ForEach(reading =>
                    new CuffReadings(database).Add(
                        device.WearerId,
                        start + (reading.Utc - worn.Clock.Start),
                        reading.Sbp,
                        reading.Dbp
                    )
                );
            new Diary(database, device.WearerId).AddNote(Utc.Seconds(start) + 3600, "Tablets.");
        }

        new CuffReadingMatcher(database).Resolve(device, DateTimeOffset.UtcNow);
        Console.WriteLine($"{beats:N0} beats in {Days} days, {new FileInfo(path).Length / 1e6:F0} MB");
        return Utc.Seconds(first.AddDays(Days / 2)) + 7200;
    }
}
