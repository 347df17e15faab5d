using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>Small tables with a plain layout, whole.</summary>
internal static class Columns
{
    /// <summary>The headings in a file's first line, or none if it is not text.</summary>
    public static string[] Headings(string path)
    {
        try
        {
            return TextFile.Head(path, 4096).Split('\n')[0].Trim().Split(',');
        }
        catch (ExplainedException)
        {
            return [];
        }
    }

    /// <summary>Rows of a comma-separated file by heading.</summary>
    public static List<Dictionary<string, string>> Rows(string path)
    {
        string[] headings = Headings(path);
        var rows = new List<Dictionary<string, string>>();
        Delimited.Read(path, ',', 1, (row, _, _) => rows.Add(headings.Zip(Delimited.Cells(row)).ToDictionary()));
        return rows.FindAll(row => row.Count == headings.Length);
    }

    /// <summary>Columns of numbers, each by any of its names, or by its number from 1 in a file with no headings.</summary>
    /// <returns>NaN where there is no value.</returns>
    public static double[][] Numbers(string path, params string[] names)
    {
        string[][] choices = [.. names.Select(name => name.Split('|'))];
        bool IsOneOf(string[] wanted, string heading) =>
            wanted.Any(name =>
                ChannelNames.Key(name) == ChannelNames.Key(heading)
                || (
                    ChannelNames.SplitUnit(heading) is (var bare, var unit)
                    && ChannelNames.Key(unit) == "mmhg"
                    && ChannelNames.Key(bare) == name
                )
                || $"column {name}" == heading
            );
        NumberTable table = NumberTable.Open(path, heading => choices.Any(wanted => IsOneOf(wanted, heading)));
        int[] indices =
        [
            .. choices.Select(wanted =>
                Array.FindIndex(table.Headings, heading => IsOneOf(wanted, heading)) is >= 0 and var found
                    ? found
                    : throw new ExplainedException(
                        $"{path} has no column '{wanted[0]}'. It has: {string.Join(", ", table.Headings)}. Rename one, or check that it is the right file."
                    )
            ),
        ];
        List<double>[] columns = [.. indices.Select(_ => new List<double>())];
        table.ReadRows(indices, null, (values, _, _) =>
        {
            for (int i = 0; i < columns.Length; i++)
            {
                columns[i].Add(values[i]);
            }
        });
        return [.. columns.Select(column => column.ToArray())];
    }
}
