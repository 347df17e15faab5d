using System.Text.Json;
using Radialis.Analysis.Pulse;
using Radialis.Analysis.Scoring;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Recordings;

namespace Radialis.Reporting.Studies;

/// <summary>One file's waveform, its shape, and its pressures where they can be had.</summary>
internal sealed record PulseRun(
    string Name,
    string Channel,
    Signal Raw,
    PulseShape Shape,
    PulsePressure? Pressure,
    Signal? Reference,
    WaveAgreement? Agreement
);

/// <summary>The shape of a force, arterial or PPG pulse.</summary>
internal static class PulseStudy
{
    private const double NeededHz = 250;

    private enum Wave
    {
        Force,
        Pulse,
        Abp,
        Ppg,
    }

    public static Study Study { get; } =
        new(
            "pulse",
            "Pulse shape",
            "Describe the shape of a force, arterial or PPG pulse, in one file or a folder. It diagnoses nothing.",
            "radial.csv --rate 1000 --cuff 132/77 --out pulse.html",
            [
                new(
                    "signal",
                    "",
                    "Which waveform. By default, the first of these that is there.",
                    ["force", "pulse", "abp", "ppg"]
                ),
                new("wavelet", "", "For cleaning. By default, meyer.", ["meyer", "daubechies", "symlet", "haar"]),
                new("fine-hz", "HZ", "What is faster is noise. By default 25, and 12 for a PPG."),
                new("coarse-hz", "HZ", "What is slower is drift. By default, 0.39."),
                new("onsets", "", "The detector. By default, slope-sum.", ["slope-sum", "adaptive-window"]),
                new("baseline", "", "What is taken away between onsets. By default, spline.", ["spline", "none"]),
                new(
                    "likeness",
                    "R",
                    "The correlation with the usual beat that joins a beat to the mean. By default, 0.9."
                ),
                new("cuff", "SBP/DBP", "Calibrate to this reading."),
                new("reference", "abp|FILE", "Compare with the recording's own arterial line, or another file's."),
                new(
                    "labels",
                    "FILE",
                    "For a folder: a sheet of subject, hypertension and age. By default, subjects.csv."
                ),
            ],
            request =>
                PulseFolder.FilesOf(request) is { } files
                    ? PulseFolder.Run(request, files)
                    : One(Analyse(request, request.Files))
        );

    public static PulseRun Analyse(StudyRequest request, IReadOnlyList<string> paths)
    {
        using Recording recording = request.OpenAs(
            request.Choice<Wave>("signal") switch
            {
                Wave.Ppg => ChannelRole.Ppg,
                Wave.Abp => ChannelRole.Abp,
                _ => ChannelRole.Pulse,
            },
            paths
        );
        (Wave wave, Signal raw) = Choose(request, recording);
        PulseShape shape = PulseShape.Of(
            raw,
            new PulseSettings(
                request.Choice<WaveletKind>("wavelet") ?? WaveletKind.Meyer,
                request.Number("fine-hz", 4, 200) ?? (wave == Wave.Ppg ? 12 : 25),
                request.Number("coarse-hz", 0.05, 1.5) ?? 0.39,
                request.Choice<OnsetMethod>("onsets") ?? OnsetMethod.SlopeSum,
                request.Text("baseline") != "none",
                request.Number("likeness", 0, 1) ?? 0.9
            )
        );
        Signal? reference = Reference(request, recording);
        CuffReading? cuff = request.Pressure("cuff");
        if (
            cuff is null
            && reference is not null
            && ArterialBeats.Find(reference.Values, reference.RateHz, 0) is [_, ..] beats
        )
        {
            cuff = new CuffReading(0, beats.Average(beat => beat.Sbp), beats.Average(beat => beat.Dbp));
            request.Notes.Add(
                "With no --cuff, the reference's own mean pressures calibrate it, which flatters the agreement."
            );
        }

        PulsePressure? pressure =
            cuff is { } reading && shape.Mean is not null ? PulsePressure.Calibrate(raw, shape, reading) : null;
        WaveAgreement? agreement = reference is null ? null : pressure?.Compare(reference);
        if (
            shape.Mean is not null
            && (cuff is not null || reference is not null)
            && (pressure is null || (reference is not null && agreement is null))
        )
        {
            request.Notes.Add(
                $"{recording.Name} could not be calibrated or compared. Check that its pulses point up, and that a reference has beats at the same times."
            );
        }

        return new PulseRun(recording.Name, $"{wave}".ToLowerInvariant(), raw, shape, pressure, reference, agreement);
    }

    private static Signal? Reference(StudyRequest request, Recording recording)
    {
        using Recording? other = request.Text("reference") is { } name and not "abp"
            ? request.Open([request.Locate(name)], new ReadOptions())
            : null;
        return request.Text("reference") is null
            ? null
            : (other ?? recording)[ChannelRole.Abp]?.Load(NeededHz, request.FromS, request.ToS)
                ?? throw new ExplainedException(
                    $"{(other ?? recording).Name} has no arterial pressure to compare with. Head its column abp."
                );
    }

    private static (Wave, Signal) Choose(StudyRequest request, Recording recording)
    {
        foreach (
            Wave wave in request.Choice<Wave>("signal") is { } asked
                ? [asked]
                : Enum.GetValues<Wave>().Where(wave => wave != Wave.Abp || request.Text("reference") != "abp")
        )
        {
            ChannelRole[] roles = wave switch
            {
                Wave.Force => [ChannelRole.Fx, ChannelRole.Fy, ChannelRole.Fz],
                Wave.Pulse => [ChannelRole.Pulse],
                Wave.Abp => [ChannelRole.Abp],
                _ => [ChannelRole.Ppg],
            };
            if (
                roles
                    .Select(role => recording[role]?.Load(NeededHz, request.FromS, request.ToS))
                    .OfType<Signal>()
                    .ToArray()
                is [var first, ..] axes
            )
            {
                // Several axes of force count as the length of their vector.
                return (
                    wave,
                    axes.Length == 1
                        ? first
                        : first.Map((_, i) => Math.Sqrt(axes.Sum(axis => Math.Pow(axis.At(first.TimeS(i)), 2))))
                );
            }
        }

        throw new ExplainedException(
            $"{recording.Name} has no such pulse waveform. It has: {string.Join(", ", recording.AllNames)}. Name one, as in --map pulse=2."
        );
    }

    private static StudyResult One(PulseRun run)
    {
        PulseShape shape = run.Shape;
        int inMean = shape.Beats.Count(beat => beat.InMean);
        var figures = new
        {
            run.Name,
            Signal = run.Channel,
            BeatsInMean = inMean,
            shape.Points,
            shape.Features,
            MeanPulse = shape.Mean is null ? null : new { shape.Mean.RateHz, shape.Mean.Values },
            Beats = shape.Beats.Select(beat => new
            {
                OnsetS = beat.Shape.StartS,
                beat.InMean,
                beat.Points,
            }),
            Pressures = run.Pressure?.Beats,
            Agreement = PulseAgreement.Of([run]),
        };
        List<string> lines =
        [
            $"{run.Name}, {run.Channel}: {shape.Beats.Count} beats, {inMean} of them in the mean pulse. This describes shape, and diagnoses nothing.",
        ];
        if (run.Pressure?.Beats is { } beats)
        {
            lines.Add(
                $"Calibrated, its beats average {beats.Average(beat => beat.Sbp):F0}/{beats.Average(beat => beat.Dbp):F0} mmHg, with MAP {beats.Average(beat => beat.Map):F0} "
                    + $"and {Table.Figure(beats.Average(beat => beat.Incisura), 0)} at the incisura."
            );
        }

        return new StudyResult(
            figures,
            lines,
            [.. Tables(shape), .. PulseAgreement.Of([run])?.Tables() ?? []],
            [.. PulsePlots.Of(run), .. PulseAgreement.Plots([run])],
            shape.Mean is null
                ? $"{run.Name} shows no repeating pulse. Check the channel and its rate with 'radialis inspect', or choose a quiet part with --from-s and --to-s."
                : null
        );
    }

    private static IEnumerable<Table> Tables(PulseShape shape)
    {
        if (shape.Points is not { } points || shape.Features is not { } features)
        {
            yield break;
        }

        yield return new Table(
            "Points of the mean pulse",
            ["Point", "ms", "Height"],
            [
                .. PulsePlots
                    .Named(points)
                    .Select(one =>
                        new[]
                        {
                            one.Name,
                            one.Point is null ? "absent" : Table.Figure(one.Point.TimeMs, 0),
                            Table.Figure(one.Point?.Height, 3),
                        }
                    ),
            ]
        );
        yield return new Table(
            "Features",
            ["Feature", "Value"],
            [
                .. typeof(PulseFeatures)
                    .GetProperties()
                    .Select(feature =>
                        new[]
                        {
                            JsonNamingPolicy
                                .SnakeCaseLower.ConvertName(feature.Name)
                                .Replace('_', ' ')
                                .Replace("90", " 90", StringComparison.Ordinal),
                            feature.GetValue(features) switch
                            {
                                double value => $"{value:G4}",
                                double[] values => string.Join(' ', values.Select(value => Table.Figure(value, 2))),
                                _ => "absent",
                            },
                        }
                    ),
            ]
        );
    }
}
