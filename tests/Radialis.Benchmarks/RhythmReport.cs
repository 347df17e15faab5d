using Radialis.Analysis.Rhythm;
using Radialis.Cli;
using Radialis.Validation.Rhythm;

namespace Radialis.Benchmarks;

/// <summary>The tables of docs/rhythm.md, and the model that they are about.</summary>
internal static class RhythmReport
{
    public static void Print()
    {
        PrintCrossValidation(LabelledRhythm.ReadAll(Data.Path("challenge2017")));

        static string[] Row(OtherRhythms group) =>
            [
                group.Title,
                $"{group.ByRecord.Count}",
                $"{group.Hours:F1}",
                $"{group.ReadablePercent:F0}",
                $"{group.IrregularPercent:F1}",
                string.Join(", ", group.WithEpisodes),
            ];

        string[] headings = ["Set", "Records", "Hours", "Readable, %", "Irregular, % of that", "With an episode"];
        Console.WriteLine(TextGrid.Format(headings, [.. OtherRhythms.All(Data.Path).Select(Row)]));
    }

    /// <summary>Replaces the built-in model's file.</summary>
    public static void Learn()
    {
        LabelledRhythm[] records = LabelledRhythm.ReadAll(Data.Path("challenge2017"));
        PrintCrossValidation(records);

        RhythmModel model = RhythmLearner.Learn(records);
        string path = Path.Combine(Data.Root, "host-bridge", "Radialis.Analysis", "Rhythm", "rhythm.json");
        File.WriteAllText(path, model.ToJson());
        IEnumerable<string> weights = RhythmFeatures.Names.Zip(model.Weights, (name, weight) => $"{name} {weight}");
        Console.WriteLine($"Weights: {string.Join(", ", weights)}. The model is in {path}. Build again to use it.");
    }

    private static void PrintCrossValidation(LabelledRhythm[] records)
    {
        Dictionary<RhythmClass, ClassShares> shares = ClassShares.CrossValidated(records);
        string[] Row(RhythmClass label) =>
            [
                $"{LabelledRhythm.Labels[(int)label]} {label}",
                $"{records.Count(record => record.Class == label)}",
                $"{shares[label].Irregular:F1}",
                $"{shares[label].Regular:F1}",
                $"{shares[label].WithVerdict:F1}",
                $"{shares[label].IrregularOfVerdicts:F1}",
            ];

        string[] headings = ["Class", "Records", "Irregular, %", "Regular, %", "A verdict, %", "Irregular, % of those"];
        Console.WriteLine("challenge2017, cross-validated:");
        Console.WriteLine(TextGrid.Format(headings, [.. Enum.GetValues<RhythmClass>().Select(Row)]) + "\n");
    }
}
