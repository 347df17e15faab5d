using System.Text.RegularExpressions;
using Radialis.Core;
using Radialis.Recordings.Text;

namespace Radialis.Recordings.Cuff;

/// <summary>A reading in mmHg, with its time and zone still as they were written.</summary>
internal sealed record SheetRow(string When, string Zone, double Sbp, double Dbp, int Line, SheetLayout Layout);

/// <summary>
/// Finds the cuff readings in a sheet: an app's export, perhaps with other tables around it, or one that someone typed.
/// </summary>
internal sealed class CuffSheet(string path)
{
    private const int MostReadings = 200_000;
    private const string MmHg = "mmHg";

    // A cell of several lines with more digits than this may be rows, and not a note.
    private const int MostDigitsInNote = 8;

    private readonly List<SheetRow> _rows = [];
    private readonly NumberParser _numbers = new();

    // Null before the table of readings, and inside any other table.
    private SheetLayout? _layout;
    private bool _sawLayout;

    // What is wrong with a row that has pressures and no time. It is an error only if a reading follows, or none came.
    private string? _footerProblem;

    public static List<SheetRow> Read(string path)
    {
        foreach (char delimiter in Delimited.Delimiters)
        {
            var sheet = new CuffSheet(path);
            Delimited.Read(path, delimiter, skippedLines: 0, (row, line, lineCount) =>
                sheet.TakeRow(Delimited.Cells(row), line, lineCount)
            );
            if (sheet._rows.Count > 0)
            {
                return sheet._rows;
            }

            if (sheet._sawLayout)
            {
                throw new ExplainedException(
                    sheet._footerProblem ?? $"{path} has headings and no readings. Check that it is the right file."
                );
            }
        }

        throw new ExplainedException(
            $"{path} has no columns of cuff readings. Head them date,time,sbp,dbp "
                + "(or time_s,sbp,dbp beside a recording), or write readings as 122/78 under bp."
        );
    }

    private static bool IsDateOrTime(string cell) => cell.Any(char.IsAsciiDigit) && DateText.Parse(cell) is not null;

    /// <summary>Whether a cell seems to hold the rows below it, as one does when its quote is not closed.</summary>
    private static bool HasSwallowedRows(string cell)
    {
        IEnumerable<string> laterLines = cell.Split('\n').Skip(1);
        return cell.Count(char.IsAsciiDigit) > MostDigitsInNote
            && laterLines.Any(text => text.Length > 0 && char.IsAsciiDigit(text[0]));
    }

    private static string Cell(string[] cells, int column) => cells.ElementAtOrDefault(column) ?? "";

    /// <summary>The text of each pressure. A shared cell that is not like 122/78 all counts as the systolic.</summary>
    private static (string Sbp, string Dbp) PressureTexts(SheetLayout layout, string[] cells)
    {
        string sbpCell = Cell(cells, layout.SbpColumn);
        if (!layout.PressuresShareACell)
        {
            return (sbpCell, Cell(cells, layout.DbpColumn));
        }

        Match reading = SheetLayout.SbpOverDbp().Match(sbpCell);
        return reading.Success ? (reading.Groups["sbp"].Value, reading.Groups["dbp"].Value) : (sbpCell, "");
    }

    private void TakeRow(string[] cells, int line, int lineCount)
    {
        if (SheetLayout.FromHeadings(cells, path) is { } headedLayout)
        {
            _layout = headedLayout;
            _sawLayout = true;
            _footerProblem = null;
            return;
        }

        if (SheetLayout.HeadsATable(cells) && !cells.Any(IsDateOrTime))
        {
            _layout = null;
            return;
        }

        // A sheet with no headings shows its layout by its first reading.
        if (!_sawLayout)
        {
            _layout = SheetLayout.FromReading(cells);
            _sawLayout = _layout is not null;
        }

        if (_layout is not null)
        {
            TakeReading(_layout, cells, line, lineCount);
        }
    }

    private void TakeReading(SheetLayout layout, string[] cells, int line, int lineCount)
    {
        if (lineCount > 1 && cells.Any(HasSwallowedRows))
        {
            throw new ExplainedException(
                $"{path} line {line} has a quote that swallows the rows after it. Close or remove it."
            );
        }

        (string sbpText, string dbpText) = PressureTexts(layout, cells);
        bool sbpIsReadable = TryParsePressure(sbpText, Cell(layout.Headings, layout.SbpColumn), out double sbp);
        bool dbpIsReadable = TryParsePressure(dbpText, Cell(layout.Headings, layout.DbpColumn), out double dbp);
        bool isReadable = sbpIsReadable && dbpIsReadable;

        // A title, a note, or a row with only a heart rate.
        if (isReadable && double.IsNaN(sbp) && double.IsNaN(dbp))
        {
            return;
        }

        string when = $"{Cell(cells, layout.DateColumn)} {Cell(cells, layout.TimeColumn)}".Trim();
        string pressures = layout.PressuresShareACell ? Cell(cells, layout.SbpColumn) : $"{sbpText}/{dbpText}";
        string problem =
            $"{path} line {line}: '{when}' with '{pressures}' is not a time and a reading. "
            + "Correct it, or remove the row.";

        // A row of units, or an average at the foot.
        bool isRemark = when.Length > 0 ? !when.Any(char.IsDigit) : !isReadable;
        if (isRemark)
        {
            if (!double.IsNaN(sbp))
            {
                _footerProblem ??= problem;
            }

            return;
        }

        if (_footerProblem is not null)
        {
            throw new ExplainedException(_footerProblem);
        }

        if (!isReadable || double.IsNaN(sbp) || double.IsNaN(dbp) || when.Length == 0)
        {
            throw new ExplainedException(problem);
        }

        if (_rows.Count >= MostReadings)
        {
            throw new ExplainedException(
                $"{path} has over {MostReadings} readings. Check that it is a cuff's file, and split it."
            );
        }

        _rows.Add(new SheetRow(when, Cell(cells, layout.ZoneColumn), sbp, dbp, line, layout));
    }

    /// <summary>The unit is the heading's, unless the text ends in mmHg. An empty text gives NaN.</summary>
    private bool TryParsePressure(string text, string heading, out double mmHg)
    {
        bool endsInMmHg = text.EndsWith(MmHg, StringComparison.OrdinalIgnoreCase);
        string number = endsInMmHg ? text[..^MmHg.Length] : text;
        string unit = endsInMmHg ? MmHg : ChannelNames.SplitUnit(heading).Unit;
        bool isReadable = _numbers.TryParse(number, out double value);
        mmHg = Math.Round(value * (Units.Factor(unit, MmHg) ?? 1), 2);
        return isReadable;
    }
}
