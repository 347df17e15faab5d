using MathNet.Numerics.Statistics;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Validation.Replay;

namespace Radialis.Validation.Scoring.Wrist;

/// <summary>Scores the force sensor's processing. No recording is of a force dome, so neither says anything of its accuracy.</summary>
internal static class Tonometry
{
    // The one radial recording has no time column.
    private const double RadialRateHz = 1000;
    private const double WindowS = 30;
    private const double GoodCorrelation = 0.98;

    public static bool IsRadial(string[] headings) => headings is ["ecg", "radial"];

    /// <summary>The whole beats are those between two R peaks, as the ECG alone gives them.</summary>
    public static WristFigure ScoreRadial(string path)
    {
        using Recording recording = Recording.Open(path, new ReadOptions { RateHz = RadialRateHz });
        double[] peaksS = [.. Replayer.Beats(recording.Only(ChannelRole.Ecg)).Select(beat => beat.TimeS)];
        List<Beat> beats = Replayer.Beats(recording);
        int complete = peaksS
            .Zip(peaksS.Skip(1))
            .Count(span =>
                beats.Count(beat =>
                    beat is { CrestMs: > 0, Force.NotchMs: > 0 } && beat.FootS > span.First && beat.FootS < span.Second
                ) == 1
            );
        return WristFigure.Share(
            "radial_complete",
            "Radial beats with onset, peak and notch",
            complete,
            peaksS.Length - 1,
            "whole beats"
        );
    }

    /// <summary>Feeds arterial lines to the force sensor with a drift added, and compares the cleaned pulse with each line as it was.</summary>
    public static IEnumerable<WristFigure> ScoreArterial(IEnumerable<string> paths)
    {
        (double Whole, double[] Windows)[] records = [.. paths.AsParallel().AsOrdered().Select(Correlate)];
        double[] windows = [.. records.SelectMany(record => record.Windows)];
        return
        [
            new(
                "force_correlation",
                "Arterial waveform as force with drift: median correlation over 30 s",
                windows.Median(),
                $"{windows.Length} windows, {windows.Count(r => r >= GoodCorrelation)} of them from {GoodCorrelation}"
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

    private static (double Whole, double[] Windows) Correlate(string path)
    {
        using Recording recording = Recording.Open(path, new ReadOptions { Wanted = [ChannelRole.Abp] });
        Channel line = recording[ChannelRole.Abp] ?? throw new ExplainedException($"{path} has no arterial pressure.");
        var source = new Signal(line.ReadAll(), line.RateHz, line.StartS);
        var force = new ArrayChannel(
            "force",
            "",
            line.RateHz,
            source.Map((mmHg, i) => mmHg + DriftMmHg(i / line.RateHz)).Values,
            line.StartS
        );
        var replayer = new Replayer(
            new Recording(recording.Name, new Dictionary<ChannelRole, Channel> { [ChannelRole.Pulse] = force }, []),
            new ReplayOptions { Streams = Streams.ForcePulse }
        );
        var pairs = new List<(double TimeS, double Source, double Cleaned)>();
        replayer.Traced += (block, firstS) =>
            pairs.AddRange(
                Enumerable
                    .Range(0, block.Count)
                    .Select(i => (TimeS: firstS + (i * block.PeriodUsQ8 / 256e6), i))
                    .Select(at => (at.TimeS, Source: source.At(at.TimeS), (double)block.Values[at.i]))
                    .Where(pair => double.IsFinite(pair.Source))
            );
        replayer.Run();

        static double Of(IEnumerable<(double TimeS, double Source, double Cleaned)> part) =>
            Correlation.Pearson(part.Select(pair => pair.Source), part.Select(pair => pair.Cleaned));
        return (
            Of(pairs),
            [
                .. pairs
                    .GroupBy(pair => (int)((pair.TimeS - line.StartS) / WindowS))
                    .Where(window => window.Count() > 45 * WindowS)
                    .Select(Of)
                    .Where(double.IsFinite),
            ]
        );
    }
}
