using System.Diagnostics;
using Radialis.Bridge;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;
using Radialis.Store;
using Radialis.Validation.Replay;

namespace Radialis.Benchmarks;

/// <summary>Whole jobs on the laptop's side, each given an empty folder.</summary>
internal static class HostBenchmarks
{
    private const double DayS = 86_400;

    /// <summary>Commands from start to exit.</summary>
    public static void Commands(string folder)
    {
        Console.WriteLine($"radialis --help: {1000 * Tool.Seconds(21, "--help"):F0} ms");
        double demoS = Tool.Seconds(3, "demo", "--no-serve", "--db", Path.Combine(folder, "demo.db"));
        Console.WriteLine($"radialis demo: {demoS:F1} s");
    }

    /// <summary>
    /// Real recordings of ECG and PPG from file to beats, on one thread, with the search for each monitor's delay.
    /// </summary>
    public static void Replay()
    {
        foreach (string set in (string[])["bidmc", "uci-cuffless", "mitdb"])
        {
            var watch = Stopwatch.StartNew();
            double seconds = Directory.GetFiles(Data.Path(set), "*.hea").Sum(ReplayedSeconds);
            Console.WriteLine($"{set}: {seconds / 3600:F1} h at {seconds / watch.Elapsed.TotalSeconds:F0} x real time");
        }
    }

    /// <summary>Bytes notified for a day's log, counting ATT's header, while the device goes on sampling.</summary>
    public static void Link(string folder)
    {
        foreach (int mtu in (int[])[247, 23])
        {
            SimulatedDevice device = Worn();
            device.Radio.Mtu = mtu;
            device.Radio.Kbps = 100;
            using Database database = Database.Open(Path.Combine(folder, $"{mtu}.db"), create: true);
            long recordBytes = 0;
            var sync = new LogSync(database)
            {
                OnStored = (_, batch, _) => recordBytes += batch.Records.Sum(record => record.Bytes.Length),
            };
            sync.Pull(new DeviceClient(device.Connect(), device.Clock));
            double overheadPercent = 100.0 * (device.Radio.BytesSent - recordBytes) / recordBytes;
            double bytesABeat = (double)device.Radio.BytesSent / sync.Beats;
            Console.WriteLine(
                $"MTU {mtu}: {overheadPercent:F1} % overhead, {bytesABeat:F1} bytes a beat, "
                    + $"{device.Clock.NowS - DayS:F0} s at 100 kbit/s, {device.FrontEnd.LostSamples} samples lost"
            );
        }
    }

    /// <summary>A day's records into SQLite ten times over, in sync's batches, each committed to disk.</summary>
    public static void Store(string folder)
    {
        SimulatedDevice device = Worn();
        var batches = new List<LogBatch>();
        using Database database = Database.Open(Path.Combine(folder, "store.db"), create: true);
        var sync = new LogSync(database) { OnStored = (_, batch, _) => batches.Add(batch) };
        sync.Pull(new DeviceClient(device.Connect(), device.Clock));

        var records = new RecordStore(database);
        var watch = Stopwatch.StartNew();
        long beats = Enumerable
            .Range(1, 10)
            .Select(uid => new Devices(database).Register(uid, $"{uid}", Sources.Simulated))
            .Sum(stored => batches.Sum(batch => records.Add(stored, batch)));
        Console.WriteLine(
            $"{beats} beats in {watch.Elapsed.TotalSeconds:F1} s: {beats / watch.Elapsed.TotalSeconds:F0} a second"
        );
    }

    private static double ReplayedSeconds(string path)
    {
        using Recording recording = Recording.Open(path);
        return Replayer.Beats(recording).Count > 0 ? recording.EndS - recording.StartS : 0;
    }

    private static SimulatedDevice Worn()
    {
        var device = new SimulatedDevice(new SimulatedWearer(1));
        device.RunUntil(DayS);
        return device;
    }
}
