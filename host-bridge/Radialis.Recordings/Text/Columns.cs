using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>Reads small tables with a plain layout into memory.</summary>
internal static class Columns
{
    private const int LongestHeadingsChars = 4096;

    /// <summary>The headings in a file's first line, or none if it is not text.</summary>
    public static string[] Headings(string path)
    {
        try
        {
            string firstLine = TextFile.Head(path, LongestHeadingsChars).Split('\n')[0];
            return firstLine.Trim().Split(',');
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
        Delimited.Read(path, ',', skippedLines: 1, (row, _, _) =>
        {
            string[] cells = Delimited.Cells(row);
            rows.Add(headings.Zip(cells).ToDictionary());
        });
        return rows.FindAll(row => row.Count == headings.Length);
    }

    /// <summary>Columns of numbers, with NaN where there is no value.</summary>
    /// <param name="path">The file.</param>
    /// <param name="names">
    /// For each column, the names it may have, as in <c>sbp|systolic</c>. In a file with no headings, a column's name
    /// is its number from 1.
    /// </param>
    public static double[][] Numbers(string path, params string[] names)
    {
        string[][] namesByColumn = [.. names.Select(name => name.Split('|'))];
        bool IsWanted(string heading) => namesByColumn.Any(columnNames => HasAnyName(heading, columnNames));

        NumberTable table = NumberTable.Open(path, IsWanted);
        int[] indices = [.. namesByColumn.Select(columnNames => FindColumn(path, table.Headings, columnNames))];
        List<double>[] columns = [.. indices.Select(_ => new List<double>())];
        table.ReadRows(indices, time: null, (values, _, _) =>
        {
            for (int i = 0; i < columns.Length; i++)
            {
                columns[i].Add(values[i]);
            }
        });
        return [.. columns.Select(column => column.ToArray())];
    }

    private static int FindColumn(string path, string[] headings, string[] names)
    {
        int index = Array.FindIndex(headings, heading => HasAnyName(heading, names));
        if (index < 0)
        {
            throw new ExplainedException(
                $"{path} has no column '{names[0]}'. It has: {string.Join(", ", headings)}. "
                    + "Rename one, or check that it is the right file."
            );
        }

        return index;
    }

    private static bool HasAnyName(string heading, string[] names) => names.Any(name => HasName(heading, name));

    private static bool HasName(string heading, string name)
    {
        if (ChannelNames.Key(heading) == ChannelNames.Key(name) || heading == $"column {name}")
        {
            return true;
        }

        // Nothing is converted here, so mmHg is the only unit that a heading may add.
        (string bareName, string unit) = ChannelNames.SplitUnit(heading);
        return ChannelNames.Key(unit) == "mmhg" && ChannelNames.Key(bareName) == name;
    }
}
