using Radialis.Core;
using Radialis.Recordings.Text;

namespace Radialis.Recordings;

internal sealed record SubjectLabel(bool? Hypertensive, double? Age);

/// <summary>Reads a sheet with the columns <c>subject</c>, <c>hypertension</c> and perhaps <c>age</c>.</summary>
internal static class SubjectLabels
{
    public static Dictionary<string, SubjectLabel> Read(string path)
    {
        foreach (char delimiter in Delimited.Delimiters)
        {
            if (ReadWith(path, delimiter) is { } labels)
            {
                return labels;
            }
        }

        throw new ExplainedException(
            $"{path} needs the headings subject and hypertension, and may have age. "
                + "Add them, or name another file with --labels."
        );
    }

    /// <returns>Null when no row has the headings, as happens with the wrong delimiter.</returns>
    private static Dictionary<string, SubjectLabel>? ReadWith(string path, char delimiter)
    {
        var labels = new Dictionary<string, SubjectLabel>();
        string[]? headingKeys = null;
        Delimited.Read(path, delimiter, skippedLines: 0, (row, line, _) =>
        {
            string[] cells = Delimited.Cells(row);
            if (headingKeys is null)
            {
                headingKeys = HeadingKeys(cells);
                return;
            }

            string Cell(string key) => cells.ElementAtOrDefault(Array.IndexOf(headingKeys, key)) ?? "";
            string subject = Cell("subject");
            if (subject.Length > 0)
            {
                string where = $"{path} line {line}";
                bool? hypertensive = ParseHypertension(Cell("hypertension"), where);
                labels[subject] = new SubjectLabel(hypertensive, ParseAge(Cell("age"), where));
            }
        });
        return headingKeys is null ? null : labels;
    }

    /// <returns>Null when the row is not the headings.</returns>
    private static string[]? HeadingKeys(string[] cells)
    {
        string[] keys = [.. cells.Select(ChannelNames.KeyWithoutUnit)];
        return keys.Contains("subject") && keys.Contains("hypertension") ? keys : null;
    }

    private static bool? ParseHypertension(string label, string where) =>
        ChannelNames.Key(label) switch
        {
            "" or "na" or "nan" => null,
            "no" or "0" or "false" or "normal" or "prehypertension" => false,
            "yes" or "1" or "true" or "hypertension" or "stage1hypertension" or "stage2hypertension" => true,
            _ => throw new ExplainedException(
                $"{where}: '{label}' is not understood as a label of hypertension. Write yes or no."
            ),
        };

    private static double? ParseAge(string cell, string where)
    {
        if (!new NumberParser().TryParse(cell, out double age))
        {
            throw new ExplainedException($"{where}: '{cell}' is not an age. Correct it, or leave it empty.");
        }

        return double.IsNaN(age) ? null : age;
    }
}
