using Radialis.Analysis.Rhythm;
using Radialis.Recordings;

namespace Radialis.Validation.Rhythm;

/// <summary>The classes of <c>challenge2017</c>, in the order of <see cref="LabelledRhythm.Labels"/>.</summary>
internal enum RhythmClass
{
    Fibrillation,
    Normal,
    Other,
    Noisy,
}

/// <summary>A record of <c>challenge2017</c>, replayed.</summary>
internal sealed record LabelledRhythm(RecordedRhythm Rhythm, RhythmClass Class)
{
    public const string Labels = "ANO~";

    /// <summary>The mean over its half minutes, as its score is. Null if none had enough sound beats.</summary>
    public double[]? Features { get; } = MeanFeatures(Rhythm);

    public static LabelledRhythm[] ReadAll(string folder)
    {
        string[] lines = File.ReadAllLines(Path.Combine(folder, "records.tsv"));
        string[][] rows = [.. lines.Select(line => line.Split('\t'))];
        int labelColumn = Array.IndexOf(rows[0], "rhythm");
        LabelledRhythm Read(string[] row)
        {
            using Recording recording = Recording.Open(Path.Combine(folder, $"{row[0]}.hea"));
            var label = (RhythmClass)Labels.IndexOf(row[labelColumn], StringComparison.Ordinal);
            return new LabelledRhythm(RecordedRhythm.Replay(recording), label);
        }

        return [.. rows.Skip(1).Select(Read)];
    }

    public double? Score(RhythmModel model) => Rhythm.Judge(model).HalfMinutes.Average(half => half.Score);

    private static double[]? MeanFeatures(RecordedRhythm rhythm)
    {
        double[][] each =
        [
            .. rhythm.Parts.Select(part => part.Tachogram).OfType<Tachogram>().Select(RhythmFeatures.Of),
        ];
        return each.Length == 0 ? null : [.. each[0].Select((_, index) => each.Average(features => features[index]))];
    }
}
