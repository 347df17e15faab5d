using System.Diagnostics;
using Radialis.Bridge;
using Radialis.Bridge.Link;
using Radialis.Bridge.Store;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;

namespace Radialis.Benchmarks;

/// <summary>Whole jobs on the laptop's side, each given an empty folder.</summary>
internal static class HostBenchmarks
{
    private const double DayS = 86_400;

    /// <summary>The demo's day, from a cold start.</summary>
    public static void Day(string folder)
    {
        var watch = Stopwatch.StartNew();
        using Database database = Database.Open(Path.Combine(folder, "day.db"), create: true);
        DemoSummary day = DemoDay.Run(database, 24, DateTimeOffset.UtcNow, _ => { });
        using var self = Process.GetCurrentProcess();
        Console.WriteLine($"{day.Beats} beats in {watch.Elapsed.TotalSeconds:F1} s: {DayS / watch.Elapsed.TotalSeconds:F0} x real time, {self.PeakWorkingSet64 / 1e6:F0} MB at most");
    }

    /// <summary>Bytes notified for a day's log, counting ATT's header, while the device goes on sampling.</summary>
    public static void Link(string folder)
    {
        foreach (int mtu in (int[])[247, 23])
        {
            SimulatedDevice device = Worn();
            (device.Radio.Mtu, device.Radio.Kbps) = (mtu, 100);
            using Database database = Database.Open(Path.Combine(folder, $"{mtu}.db"), create: true);
            long recordBytes = 0;
            var sync = new LogSync(database) { OnStored = (_, batch, _) => recordBytes += batch.Records.Sum(record => record.Bytes.Length) };
            sync.Pull(new DeviceClient(device.Connect(), device.Clock));
            Console.WriteLine($"MTU {mtu}: {100.0 * (device.Radio.BytesSent - recordBytes) / recordBytes:F1} % overhead, {(double)device.Radio.BytesSent / sync.Beats:F1} bytes a beat, "
                + $"{device.Clock.NowS - DayS:F0} s at 100 kbit/s, {device.FrontEnd.LostSamples} samples lost");
        }
    }

    /// <summary>A day's records into SQLite ten times over, in sync's batches, each committed to disk.</summary>
    public static void Store(string folder)
    {
        SimulatedDevice device = Worn();
        var batches = new List<LogBatch>();
        using Database database = Database.Open(Path.Combine(folder, "store.db"), create: true);
        new LogSync(database) { OnStored = (_, batch, _) => batches.Add(batch) }.Pull(new DeviceClient(device.Connect(), device.Clock));

        var records = new RecordStore(database);
        var watch = Stopwatch.StartNew();
        long beats = Enumerable.Range(1, 10).Select(uid => new Devices(database).Register(uid, $"{uid}", Sources.Simulated)).Sum(stored => batches.Sum(batch => records.Add(stored, batch)));
        Console.WriteLine($"{beats} beats in {watch.Elapsed.TotalSeconds:F1} s: {beats / watch.Elapsed.TotalSeconds:F0} a second");
    }

    private static SimulatedDevice Worn()
    {
        var device = new SimulatedDevice(new SimulatedWearer(1));
        device.RunUntil(DayS);
        return device;
    }
}
