using System.Diagnostics;
using MathNet.Numerics.Statistics;
using Radialis.Analysis.Oscillometry;
using Radialis.Analysis.Pulse;
using Radialis.Analysis.Transit;
using Radialis.Analysis.Waves;
using Radialis.Recordings;
using Radialis.Reporting.Studies;
using Radialis.Validation.Scoring;

namespace Radialis.Benchmarks;

/// <summary>The figures of the bench analyses. Run from the project's folder, beside the recordings.</summary>
internal static class StudyFigures
{
    public static void Pulse()
    {
        var records = StudyValidation.ArterialRecords(Data.Path("")).ToList();
        foreach (OnsetMethod method in Enum.GetValues<OnsetMethod>())
        {
            string[] missed =
            [
                .. records
                    .Where(record => !StudyValidation.PulseHandles(record.Arterial, new PulseSettings(Onsets: method)))
                    .Select(record => record.Name),
            ];
            Console.WriteLine(
                $"{method}: {records.Count - missed.Length} of {records.Count} handled; not {string.Join(' ', missed)}"
            );
        }

        TransitTimes[] pairs =
        [
            .. records
                .Select(record =>
                    record.Ppg is { } ppg
                        ? TransitTimes.Match(
                            TransitTimes.Detect(record.Arterial, SensorKind.Pulse),
                            TransitTimes.Detect(ppg, SensorKind.Pulse),
                            SensorKind.Pulse
                        )
                        : null
                )
                .OfType<TransitTimes>(),
        ];
        Console.WriteLine(
            $"Transit from artery to PPG: {pairs.Count(pair => pair.HeartRatesAgree)} of {pairs.Length} pass the heart-rate check"
        );
    }

    public static void Cuff()
    {
        foreach (string path in Directory.GetFiles(Data.Path($"obp-cuff"), "*.gz").Order(StringComparer.Ordinal))
        {
            using Recording recording = Recording.Open(path, new ReadOptions { RateHz = 1000 });
            foreach (
                CuffCycle cycle in recording[ChannelRole.Cuff] is { } cuff
                    ? CuffCycle.FindAll(new CuffTrace(cuff.Load(125)))
                    : []
            )
            {
                Console.WriteLine(
                    $"{recording.Name}: {cycle.Sbp:F0}/{cycle.Dbp:F0}, {cycle.Verdict} {cycle.Reason} [{string.Join(' ', cycle.Methods.Select(method => $"{method.Sbp:F0}/{method.Dbp:F0}"))}]"
                );
            }
        }

        Signal[] lines = [.. StudyValidation.ArterialRecords(Data.Path("")).Select(record => record.Arterial)];
        foreach ((bool withPpg, bool onInflation) in ((bool, bool)[])[(false, false), (true, false), (true, true)])
        {
            CuffTrial[] all = [.. lines.SelectMany(line => StudyValidation.CuffTrials(line, withPpg, onInflation))];
            CuffTrial[] read = [.. all.Where(trial => trial.Cycle.Sbp is not null)];
            Console.WriteLine(
                $"Simulated {(onInflation ? "inflation" : "deflation")}{(withPpg ? " with PPG" : "")}: {read.Length} of {all.Length} read"
            );
            Print("fused", read, cycle => (cycle.Sbp, cycle.Dbp));
            foreach (IGrouping<double, CuffTrial> alike in read.GroupBy(trial => trial.Stiffness))
            {
                Print($"fused, stiffness {alike.Key}", [.. alike], cycle => (cycle.Sbp, cycle.Dbp));
            }

            foreach (
                string name in read.SelectMany(trial => trial.Cycle.Methods).Select(method => method.Method).Distinct()
            )
            {
                Print(name, read, cycle =>
                    cycle.Methods.FirstOrDefault(method => method.Method == name) is { } one
                        ? (one.Sbp, one.Dbp)
                        : (null, null)
                );
            }
        }
    }

    /// <summary>An hour of two channels at 10 kHz as a series of LabVIEW files, from opening them to the paired beats.</summary>
    public static void Transit(string folder)
    {
        Channel[] sensors =
        [
            new SimulatedAccelerometer(onNeck: false, 3600),
            new SimulatedAccelerometer(onNeck: true, 3600),
        ];
        double[][] minute = [new double[600_000], new double[600_000]];
        for (int file = 0; file < 60; file++)
        {
            long first = file * 600_000L;
            sensors[0].Read(first, minute[0]);
            sensors[1].Read(first, minute[1]);
            File.WriteAllLines(
                Path.Combine(folder, $"run_{file}.lvm"),
                minute[0]
                    .Select(
                        (chest, i) =>
                            FormattableString.Invariant($"{(first + i) / 1e4:F6}\t{chest:F6}\t{minute[1][i]:F6}")
                    )
                    .Prepend("LabVIEW Measurement\nX_Value\tchest\tneck")
            );
        }

        var watch = Stopwatch.StartNew();
        using Recording recording = Recording.Open(folder);
        double readS = watch.Elapsed.TotalSeconds;
        double[] errorsMs = (recording[ChannelRole.Chest], recording[ChannelRole.Neck]) is ({ } near, { } far)
            ? [.. StudyValidation.TransitErrorsMs(near, far).Select(Math.Abs)]
            : [];
        using var self = Process.GetCurrentProcess();
        Console.WriteLine(
            $"{errorsMs.Length} beats, error {errorsMs.Mean():F2} ms on average, within 1 ms for {100.0 * errorsMs.Count(error => error <= 1) / errorsMs.Length:F1} %, and {errorsMs.Max():F2} at most"
        );
        Console.WriteLine(
            $"{watch.Elapsed.TotalSeconds:F1} s, of which {readS:F1} reading; {self.PeakWorkingSet64 / 1e6:F0} MB at most"
        );
    }

    private static void Print(string name, CuffTrial[] trials, Func<CuffCycle, (double? Sbp, double? Dbp)> reading)
    {
        static string Errors(IEnumerable<double?> errors) =>
            errors.OfType<double>().ToArray() is [_, ..] known
                ? $"MAE {known.Select(Math.Abs).Mean():F1} ({known.Mean():F1} ± {known.StandardDeviation():F1}, n {known.Length})"
                : "-";
        Console.WriteLine(
            $"  {name, -24} SBP {Errors(trials.Select(trial => reading(trial.Cycle).Sbp - trial.Sbp))}, DBP {Errors(trials.Select(trial => reading(trial.Cycle).Dbp - trial.Dbp))}"
        );
    }
}
