using Radialis.Core;
using Radialis.Recordings.Text;

namespace Radialis.Recordings;

internal sealed record SubjectLabel(bool? Hypertensive, double? Age);

/// <summary>Reads a sheet with the columns <c>subject</c>, <c>hypertension</c> and perhaps <c>age</c>.</summary>
internal static class SubjectLabels
{
    public static Dictionary<string, SubjectLabel> Read(string path)
    {
        var labels = new Dictionary<string, SubjectLabel>();
        foreach (char delimiter in Delimited.Delimiters)
        {
            string[]? keys = null;
            Delimited.Read(path, delimiter, 0, (row, line, _) =>
            {
                string[] cells = Delimited.Cells(row);
                string Cell(string key) => cells.ElementAtOrDefault(Array.IndexOf(keys ?? [], key)) ?? "";
                if (keys is null)
                {
                    keys =
                        cells.Select(cell => ChannelNames.Key(ChannelNames.SplitUnit(cell).Name)).ToArray() is var found
                        && found.Contains("subject")
                        && found.Contains("hypertension")
                            ? found
                            : null;
                }
                else if (Cell("subject").Length > 0)
                {
                    labels[Cell("subject")] = new SubjectLabel(
                        IsHypertensive(Cell("hypertension"), $"{path} line {line}"),
                        new NumberParser().TryParse(Cell("age"), out double age)
                            ? (double.IsNaN(age) ? null : age)
                            : throw new ExplainedException(
                                $"{path} line {line}: '{Cell("age")}' is not an age. Correct it, or leave it empty."
                            )
                    );
                }
            });
            if (keys is not null)
            {
                return labels;
            }
        }

        throw new ExplainedException(
            $"{path} needs the headings subject and hypertension, and may have age. Add them, or name another file with --labels."
        );
    }

    private static bool? IsHypertensive(string label, string where) =>
        ChannelNames.Key(label) switch
        {
            "" or "na" or "nan" => null,
            "no" or "0" or "false" or "normal" or "prehypertension" => false,
            "yes" or "1" or "true" or "hypertension" or "stage1hypertension" or "stage2hypertension" => true,
            _ => throw new ExplainedException(
                $"{where}: '{label}' is not understood as a label of hypertension. Write yes or no."
            ),
        };
}
