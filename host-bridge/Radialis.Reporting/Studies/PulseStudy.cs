using System.Reflection;
using System.Text.Json;
using Radialis.Analysis.Pulse;

namespace Radialis.Reporting.Studies;

/// <summary>The shape of a force, arterial or PPG pulse.</summary>
internal static class PulseStudy
{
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
            Run
        );

    private static StudyResult Run(StudyRequest request) =>
        PulseFolder.FilesOf(request) is { } files
            ? PulseFolder.Run(request, files)
            : Describe(new PulseAnalyser(request).Analyse(request.Files));

    private static StudyResult Describe(PulseRun run)
    {
        PulseAgreement? agreement = PulseAgreement.Of([run]);
        List<Table> tables = [];
        if (run.Shape.Points is { } points && run.Shape.Features is { } features)
        {
            tables.Add(PointTable(points));
            tables.Add(FeatureTable(features));
        }

        if (agreement is not null)
        {
            tables.Add(agreement.ToTable());
        }

        string? failure = run.Shape.Mean is null
            ? $"{run.Name} shows no repeating pulse. Check the channel and its rate with 'radialis inspect', "
                + "or choose a quiet part with --from-s and --to-s."
            : null;
        Plot[] plots = [.. PulsePlots.Of(run), .. PulseAgreement.Plots([run])];
        return new StudyResult(Figures(run, agreement), [.. Lines(run)], tables, plots, failure);
    }

    private static int BeatsInMean(PulseShape shape) => shape.Beats.Count(beat => beat.InMean);

    private static object Figures(PulseRun run, PulseAgreement? agreement)
    {
        PulseShape shape = run.Shape;
        var beats = shape.Beats.Select(beat => new
        {
            OnsetS = beat.Shape.StartS,
            beat.InMean,
            beat.Points,
        });
        return new
        {
            run.Name,
            Signal = run.Channel,
            BeatsInMean = BeatsInMean(shape),
            shape.Points,
            shape.Features,
            MeanPulse = shape.Mean is null ? null : new { shape.Mean.RateHz, shape.Mean.Values },
            Beats = beats,
            Pressures = run.Pressure?.Beats,
            Agreement = agreement,
        };
    }

    private static IEnumerable<string> Lines(PulseRun run)
    {
        yield return $"{run.Name}, {run.Channel}: {run.Shape.Beats.Count} beats, "
            + $"{BeatsInMean(run.Shape)} of them in the mean pulse. This describes shape, and diagnoses nothing.";
        if (run.Pressure?.Beats is { } beats)
        {
            double sbp = beats.Average(beat => beat.Sbp);
            double dbp = beats.Average(beat => beat.Dbp);
            double map = beats.Average(beat => beat.Map);
            double? incisura = beats.Average(beat => beat.Incisura);
            yield return $"Calibrated, its beats average {sbp:F0}/{dbp:F0} mmHg, with MAP {map:F0} "
                + $"and {Table.Figure(incisura, 0)} at the incisura.";
        }
    }

    private static Table PointTable(PulsePoints points)
    {
        List<string[]> rows = [];
        foreach ((string name, PulsePoint? point) in PulsePlots.Named(points))
        {
            string time = point is null ? "absent" : Table.Figure(point.TimeMs, 0);
            rows.Add([name, time, Table.Figure(point?.Height, 3)]);
        }

        return new Table("Points of the mean pulse", ["Point", "ms", "Height"], rows);
    }

    /// <summary>A row for each property, so that the table lists all that <c>--json</c> does.</summary>
    private static Table FeatureTable(PulseFeatures features)
    {
        List<string[]> rows = [];
        foreach (PropertyInfo feature in typeof(PulseFeatures).GetProperties())
        {
            rows.Add([FeatureName(feature), FeatureValue(feature.GetValue(features))]);
        }

        return new Table("Features", ["Feature", "Value"], rows);
    }

    /// <summary>AreaAbove90 becomes "area above 90".</summary>
    private static string FeatureName(PropertyInfo feature)
    {
        string words = JsonNamingPolicy.SnakeCaseLower.ConvertName(feature.Name).Replace('_', ' ');
        return words.Replace("90", " 90", StringComparison.Ordinal);
    }

    private static string FeatureValue(object? value) =>
        value switch
        {
            double number => $"{number:G4}",
            double[] numbers => string.Join(' ', numbers.Select(number => Table.Figure(number, 2))),
            _ => "absent",
        };
}
