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
    public static void Pulse() => ForEachKindOfPressure(PrintPulse);

    public static void Cuff()
    {
        foreach (string path in Directory.GetFiles(Data.Path("obp-cuff"), "*.gz").Order(StringComparer.Ordinal))
        {
            PrintRecordedCuff(path);
        }

        ForEachKindOfPressure(PrintSimulatedCuffs);
    }

    /// <summary>
    /// An hour of two channels at 10 kHz as a series of LabVIEW files, from opening them to the matched beats.
    /// </summary>
    public static void Transit(string folder)
    {
        WriteAccelerometerHour(folder);

        var watch = Stopwatch.StartNew();
        using Recording recording = Recording.Open(folder);
        double readS = watch.Elapsed.TotalSeconds;
        Channel Site(ChannelRole role) =>
            recording[role] ?? throw new InvalidOperationException($"No {role} was read.");
        double[] errorsMs = StudyValidation.TransitErrorsMs(Site(ChannelRole.Chest), Site(ChannelRole.Neck));

        double[] sizesMs = [.. errorsMs.Select(Math.Abs)];
        double withinPercent = 100.0 * sizesMs.Count(size => size <= 1) / sizesMs.Length;
        Console.WriteLine(
            $"{sizesMs.Length} beats, error {sizesMs.Mean():F2} ms on average, "
                + $"within 1 ms for {withinPercent:F1} %, and {sizesMs.Max():F2} at most"
        );
        using var self = Process.GetCurrentProcess();
        double peakMb = self.PeakWorkingSet64 / 1e6;
        Console.WriteLine($"{watch.Elapsed.TotalSeconds:F1} s, of which {readS:F1} reading; {peakMb:F0} MB at most");
    }

    private static void ForEachKindOfPressure(Action<string[]> print)
    {
        Console.WriteLine("On arterial lines:");
        print(StudyValidation.ArterialLineSets);
        Console.WriteLine("On finger pressure:");
        print(StudyValidation.FingerPressureSets);
    }

    private static void PrintPulse(string[] sets)
    {
        var records = StudyValidation.ArterialRecords(Data.Path(""), sets).ToList();
        foreach (OnsetMethod method in Enum.GetValues<OnsetMethod>())
        {
            var settings = new PulseSettings(Onsets: method);
            var missed = records.FindAll(record => !StudyValidation.FindsPulse(record.Arterial, settings));
            string names = string.Join(' ', missed.Select(record => record.Name));
            Console.WriteLine($"{method}: {records.Count - missed.Count} of {records.Count} handled; not {names}");
        }

        int withPpg = 0;
        int agreeing = 0;
        foreach (var record in records)
        {
            if (record.Ppg is { } ppg)
            {
                MatchedBeats near = TransitTimes.Detect(record.Arterial, SensorKind.Pulse);
                MatchedBeats far = TransitTimes.Detect(ppg, SensorKind.Pulse);
                withPpg++;
                agreeing += TransitTimes.Match(near, far, SensorKind.Pulse).HeartRatesAgree ? 1 : 0;
            }
        }

        if (withPpg > 0)
        {
            Console.WriteLine($"Transit from artery to PPG: {agreeing} of {withPpg} pass the heart-rate check");
        }
    }

    private static void PrintSimulatedCuffs(string[] sets)
    {
        Signal[] lines = [.. StudyValidation.ArterialRecords(Data.Path(""), sets).Select(record => record.Arterial)];
        PrintSimulatedCuff(lines, withPpg: false, onInflation: false);
        PrintSimulatedCuff(lines, withPpg: true, onInflation: false);
        PrintSimulatedCuff(lines, withPpg: true, onInflation: true);
    }

    private static void WriteAccelerometerHour(string folder)
    {
        const int MinuteSamples = 600_000;
        var chestSensor = new SimulatedAccelerometer(onNeck: false, 3600);
        var neckSensor = new SimulatedAccelerometer(onNeck: true, 3600);
        double[] chest = new double[MinuteSamples];
        double[] neck = new double[MinuteSamples];
        for (int minute = 0; minute < 60; minute++)
        {
            long first = (long)minute * MinuteSamples;
            chestSensor.Read(first, chest);
            neckSensor.Read(first, neck);
            string Row(int i) => FormattableString.Invariant($"{(first + i) / 1e4:F6}\t{chest[i]:F6}\t{neck[i]:F6}");
            File.WriteAllLines(
                Path.Combine(folder, $"run_{minute}.lvm"),
                Enumerable.Range(0, MinuteSamples).Select(Row).Prepend("LabVIEW Measurement\nX_Value\tchest\tneck")
            );
        }
    }

    private static void PrintRecordedCuff(string path)
    {
        using Recording recording = Recording.Open(path, new ReadOptions { RateHz = 1000 });
        if (recording[ChannelRole.Cuff] is not { } cuff)
        {
            return;
        }

        foreach (CuffCycle cycle in CuffCycle.FindAll(new CuffTrace(cuff.Load(125))))
        {
            string methods = string.Join(' ', cycle.Methods.Select(method => $"{method.Sbp:F0}/{method.Dbp:F0}"));
            Console.WriteLine(
                $"{recording.Name}: {cycle.Sbp:F0}/{cycle.Dbp:F0}, {cycle.Verdict} {cycle.Reason} [{methods}]"
            );
        }
    }

    private static void PrintSimulatedCuff(Signal[] lines, bool withPpg, bool onInflation)
    {
        CuffTrial[] trials = [.. lines.SelectMany(line => StudyValidation.CuffTrials(line, withPpg, onInflation))];
        CuffTrial[] read = [.. trials.Where(trial => trial.Cycle.Sbp is not null)];
        string kind = (onInflation ? "inflation" : "deflation") + (withPpg ? " with PPG" : "");
        Console.WriteLine($"Simulated {kind}: {read.Length} of {trials.Length} read");

        PrintErrors("fused", read, Fused);
        foreach (IGrouping<double, CuffTrial> alike in read.GroupBy(trial => trial.Stiffness))
        {
            PrintErrors($"fused, stiffness {alike.Key}", [.. alike], Fused);
        }

        IEnumerable<MethodEstimate> estimates = read.SelectMany(trial => trial.Cycle.Methods);
        foreach (string name in estimates.Select(estimate => estimate.Method).Distinct())
        {
            PrintErrors(name, read, cycle => cycle.Methods.FirstOrDefault(estimate => estimate.Method == name));
        }
    }

    private static MethodEstimate Fused(CuffCycle cycle) => new("fused", cycle.Sbp, cycle.Dbp, cycle.Map);

    private static void PrintErrors(string name, CuffTrial[] trials, Func<CuffCycle, MethodEstimate?> estimate)
    {
        string sbp = DescribeErrors(trials.Select(trial => estimate(trial.Cycle)?.Sbp - trial.Sbp));
        string dbp = DescribeErrors(trials.Select(trial => estimate(trial.Cycle)?.Dbp - trial.Dbp));
        Console.WriteLine($"  {name.PadRight(24)} SBP {sbp}, DBP {dbp}");
    }

    private static string DescribeErrors(IEnumerable<double?> errorsOrNone)
    {
        double[] errors = [.. errorsOrNone.OfType<double>()];
        if (errors.Length == 0)
        {
            return "-";
        }

        double mae = errors.Select(Math.Abs).Mean();
        return $"MAE {mae:F1} ({errors.Mean():F1} ± {errors.StandardDeviation():F1}, n {errors.Length})";
    }
}
