using System.Text.RegularExpressions;
using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>
/// Reads LabVIEW measurement files: segments of rows, each perhaps with a header, in one file or a series.
/// </summary>
internal static partial class LvmReader
{
    // The line "LabVIEW Measurement" must come this early.
    private const int SignatureWithinChars = 1000;
    private const string SignatureKey = "labviewmeasurement";

    private const int SortedNumberDigits = 12;

    public static bool Begins(string path)
    {
        string[] lines = TextFile.Head(path, SignatureWithinChars).Split('\n', '\r');
        return lines.Any(line => ChannelNames.Key(line) == SignatureKey);
    }

    public static string[] FilesIn(string folder) =>
        Directory.GetFiles(folder, "*.lvm", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive });

    public static Source Open(IReadOnlyList<string> files)
    {
        string[] paths = [.. files.OrderBy(SortKey, StringComparer.Ordinal)];
        if (paths.FirstOrDefault(path => !Begins(path)) is { } otherFile)
        {
            throw new ExplainedException(
                $"{otherFile} is not a LabVIEW file, and only those can be joined into a series. Give one recording."
            );
        }

        // The first segment names the channels, and the others must have the same.
        FileTop top = ReadTop(paths[0]);
        int[] columns = LvmHeader.ChannelColumns(top.Headings);
        string[] unitLabels = UnitLabels(top);
        string[] names = [.. columns.Select(column => top.Headings[column])];
        string[] namesWithUnits =
        [
            .. columns.Select(column => WithUnit(top.Headings[column], unitLabels.ElementAtOrDefault(column))),
        ];

        Channel?[] OpenChannels(int[] wanted) =>
            TimedSamples.Collect(paths[0], wanted.Select(index => namesWithUnits[index]), samples =>
            {
                var segments = new LvmSegments(names, wanted, samples);
                foreach (string path in paths)
                {
                    segments.Read(path, ReadTop(path).Delimiter);
                }
            });

        string format = paths.Length > 1 ? $"LabVIEW, a series of {paths.Length} files" : "LabVIEW";
        return new Source(format, names, OpenChannels) { Paths = paths };
    }

    /// <summary>Puts run_2 before run_10, and run before both.</summary>
    private static string SortKey(string path)
    {
        string withoutExtension = Path.ChangeExtension(path, null);
        return Digits().Replace(withoutExtension, number => number.Value.PadLeft(SortedNumberDigits, '0'));
    }

    /// <summary>
    /// Finds the first row of headings, and the delimiter from that. The header's Separator field is not believed, as
    /// a spreadsheet that saves the file again does not update it.
    /// </summary>
    private static FileTop ReadTop(string path)
    {
        string[] lines = Delimited.FirstLines(path);
        for (int index = 0; index < lines.Length; index++)
        {
            foreach (char delimiter in Delimited.Delimiters)
            {
                string[] cells = Delimited.Split(lines[index], delimiter);
                if (cells.Length > 1 && LvmHeader.IsXValue(cells[0]))
                {
                    return new FileTop(delimiter, HeaderLines: lines[..index], Headings: cells);
                }
            }
        }

        throw new ExplainedException(
            $"{path} has no row of headings that begins with X_Value. Check that it was saved whole."
        );
    }

    /// <summary>The cells of the last Y_Unit_Label row above the headings, or none.</summary>
    private static string[] UnitLabels(FileTop top)
    {
        static bool IsUnitRow(string[] cells) =>
            cells.Length > 0 && ChannelNames.Key(cells[0]) == LvmHeader.YUnitLabelTag;

        return top.HeaderLines.Select(line => Delimited.Split(line, top.Delimiter)).LastOrDefault(IsUnitRow) ?? [];
    }

    /// <summary>A unit in the heading itself comes first.</summary>
    private static string WithUnit(string heading, string? unit)
    {
        bool hasUnit = ChannelNames.SplitUnit(heading).Unit.Length > 0;
        return hasUnit || string.IsNullOrEmpty(unit) ? heading : $"{heading} ({unit})";
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    /// <summary>A file down to its first row of headings.</summary>
    private sealed record FileTop(char Delimiter, string[] HeaderLines, string[] Headings);
}
