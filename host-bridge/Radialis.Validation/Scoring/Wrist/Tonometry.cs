using MathNet.Numerics.Statistics;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Validation.Replay;

namespace Radialis.Validation.Scoring.Wrist;

/// <summary>
/// Scores the force sensor's processing. No recording is of a force dome, so neither score says anything of its
/// accuracy.
/// </summary>
internal static class Tonometry
{
    // The one radial recording has no time column.
    private const double RadialRateHz = 1000;
    private const double WindowS = 30;
    private const double GoodCorrelation = 0.98;

    // The force is sampled at 50 Hz, and a window counts if it has over nine tenths of its samples.
    private const double FewestWindowSamples = 45 * WindowS;

    public static bool IsRadial(string[] headings) => headings is ["ecg", "radial"];

    /// <summary>The whole beats are those between two R peaks, as the ECG alone gives them.</summary>
    public static WristFigure ScoreRadial(string path)
    {
        using Recording recording = Recording.Open(path, new ReadOptions { RateHz = RadialRateHz });
        double[] peaksS = Replayer.BeatTimesS(recording, ChannelRole.Ecg);
        List<Beat> pulses = Replayer.Beats(recording).FindAll(beat => beat is { CrestMs: > 0, Force.NotchMs: > 0 });

        bool HasOnePulse(double fromS, double untilS) =>
            pulses.Count(pulse => pulse.FootS > fromS && pulse.FootS < untilS) == 1;

        int complete = peaksS.Zip(peaksS.Skip(1), HasOnePulse).Count(isComplete => isComplete);
        return WristFigure.Share(
            "radial_complete",
            "Radial beats with onset, peak and notch",
            part: complete,
            whole: peaksS.Length - 1,
            "whole beats"
        );
    }

    /// <summary>
    /// Feeds arterial lines to the force sensor with a drift added, and compares the cleaned pulse with each line as it
    /// was.
    /// </summary>
    public static IEnumerable<WristFigure> ScoreArterial(IEnumerable<string> paths)
    {
        Correlations[] records = [.. paths.AsParallel().AsOrdered().Select(Correlate)];
        double[] windows = [.. records.SelectMany(record => record.Windows)];
        int goodWindows = windows.Count(correlation => correlation >= GoodCorrelation);
        return
        [
            new(
                "force_correlation",
                "Arterial waveform as force with drift: median correlation over 30 s",
                windows.Median(),
                $"{windows.Length} windows, {goodWindows} of them from {GoodCorrelation}"
            ),
            new(
                "force_correlation_whole",
                "The same over whole records, whose own slow changes are taken out as drift",
                records.Select(record => record.Whole).Median(),
                $"{records.Length} records"
            ),
        ];
    }

    /// <summary>About a pulse's height either way every two minutes, on a creep of half of one each minute.</summary>
    private static double DriftMmHg(double timeS) => (40 * double.SinPi(timeS / 60)) + (timeS / 3);

    private static Correlations Correlate(string path)
    {
        using Recording recording = Recording.Open(path, new ReadOptions { Wanted = [ChannelRole.Abp] });
        if (recording[ChannelRole.Abp] is not { } line)
        {
            throw new ExplainedException($"{path} has no arterial pressure.");
        }

        var arterial = new Signal(line.ReadAll(), line.RateHz, line.StartS);
        List<Sample> samples = PlayAsForce(recording.Name, arterial);
        IEnumerable<IEnumerable<Sample>> windows = samples
            .GroupBy(sample => (int)((sample.TimeS - line.StartS) / WindowS))
            .Where(window => window.Count() > FewestWindowSamples);
        return new Correlations(Pearson(samples), [.. windows.Select(Pearson).Where(double.IsFinite)]);
    }

    private static List<Sample> PlayAsForce(string name, Signal arterial)
    {
        Signal drifting = arterial.Map((mmHg, i) => mmHg + DriftMmHg(i / arterial.RateHz));
        var force = new ArrayChannel("force", "", arterial.RateHz, drifting.Values, arterial.StartS);
        var recording = new Recording(name, new Dictionary<ChannelRole, Channel> { [ChannelRole.Pulse] = force }, []);
        var replayer = new Replayer(recording, new ReplayOptions { Streams = Streams.ForcePulse });

        var samples = new List<Sample>();
        replayer.Traced += (block, firstS) =>
        {
            for (int i = 0; i < block.Count; i++)
            {
                double timeS = firstS + block.OffsetS(i);
                double arterialMmHg = arterial.At(timeS);
                if (double.IsFinite(arterialMmHg))
                {
                    samples.Add(new Sample(timeS, arterialMmHg, Cleaned: block.Values[i]));
                }
            }
        };
        replayer.Run();
        return samples;
    }

    private static double Pearson(IEnumerable<Sample> samples) =>
        Correlation.Pearson(samples.Select(sample => sample.ArterialMmHg), samples.Select(sample => sample.Cleaned));

    /// <summary>The firmware's cleaned force pulse at an instant, beside the arterial line that it came from.</summary>
    private readonly record struct Sample(double TimeS, double ArterialMmHg, double Cleaned);

    /// <summary>Between the two, over a whole record and over each of its windows.</summary>
    private sealed record Correlations(double Whole, double[] Windows);
}
