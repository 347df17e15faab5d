using System.Diagnostics;
using System.Globalization;
using Radialis.Recordings;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;
using Radialis.Validation.Replay;

namespace Radialis.Benchmarks;

/// <summary>Reading files of the simulated wearer, each given an empty folder.</summary>
internal static class FileBenchmarks
{
    private const int RateHz = 125;
    private const int HourSamples = 3600 * RateHz;

    /// <summary>
    /// A day of time, ECG and PPG, from opening the file until its channels are on their grid. The first run is cold.
    /// </summary>
    public static void Csv(string folder)
    {
        string path = Path.Combine(folder, "day.csv");
        short[] hour = Hour();
        IEnumerable<string> rows = Enumerable.Range(0, 24 * HourSamples).Select(sample => CsvRow(hour, sample));
        File.WriteAllLines(path, rows.Prepend("time_s,ecg,ppg"));
        for (int run = 0; run < 3; run++)
        {
            var watch = Stopwatch.StartNew();
            using Recording recording = Recording.Open(path);
            double megabytesPerS = new FileInfo(path).Length / 1e6 / watch.Elapsed.TotalSeconds;
            Console.WriteLine($"{recording[ChannelRole.Ecg]?.Length} rows at {megabytesPerS:F0} MB/s");
        }
    }

    /// <summary>
    /// Replays a WFDB record of so many days. Run each length in its own process, to compare their memory.
    /// </summary>
    public static void Replay(string folder, int days)
    {
        byte[] hour = System.Runtime.InteropServices.MemoryMarshal.AsBytes(Hour().AsSpan()).ToArray();
        using (FileStream file = File.Create(Path.Combine(folder, "a.dat")))
        {
            for (int written = 0; written < 24 * days; written++)
            {
                file.Write(hour);
            }
        }

        File.WriteAllText(
            Path.Combine(folder, "a.hea"),
            $"a 2 {RateHz}\na.dat 16 1000/mV 16 0 0 0 0 II\na.dat 16 100/NU 16 0 0 0 0 PLETH\n"
        );
        var watch = Stopwatch.StartNew();
        using Recording recording = Recording.Open(Path.Combine(folder, "a.hea"));
        var replayer = new Replayer(recording);
        long beats = 0;
        replayer.Pulled += (_, pulled, _) => beats += pulled.Count;
        replayer.Run();
        double seconds = watch.Elapsed.TotalSeconds;
        using var self = Process.GetCurrentProcess();
        Console.WriteLine(
            $"{beats} beats in {seconds:F1} s: {replayer.DurationS / seconds:F0} x real time, "
                + $"{self.PeakWorkingSet64 / 1e6:F0} MB at most"
        );
    }

    private static string CsvRow(short[] hour, int sample)
    {
        double timeS = (double)sample / RateHz;
        double ecgMv = hour[2 * (sample % HourSamples)] / 1000.0;
        double ppg = hour[(2 * (sample % HourSamples)) + 1] / 100.0;
        return string.Create(CultureInfo.InvariantCulture, $"{timeS:F3},{ecgMv:F3},{ppg:F2}");
    }

    /// <summary>ECG in µV and an upright PPG, interleaved.</summary>
    private static short[] Hour()
    {
        var wearer = new SimulatedWearer(1);
        double level = wearer.At(0).PpgNanoampsPerMilliamp;
        short[] samples = new short[2 * HourSamples];
        for (int n = 0; n < HourSamples; n++)
        {
            BodySignals now = wearer.At((double)n / RateHz);
            samples[2 * n] = (short)now.EcgMicrovolts;
            samples[(2 * n) + 1] = (short)(100 * (level - now.PpgNanoampsPerMilliamp));
        }

        return samples;
    }
}
