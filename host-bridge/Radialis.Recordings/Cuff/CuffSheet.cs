using System.Text.RegularExpressions;
using Radialis.Core;
using Radialis.Recordings.Text;

namespace Radialis.Recordings.Cuff;

/// <summary>A reading in mmHg, with its time and zone still as they were written.</summary>
internal sealed record SheetRow(string When, string Zone, double Sbp, double Dbp, int Line, SheetLayout Layout);

/// <summary>Finds the cuff readings in a sheet: an app's export, perhaps with other tables around it, or one that someone typed.</summary>
internal sealed class CuffSheet(string path)
{
    private const int MostReadings = 200_000;

    private readonly List<SheetRow> _rows = [];
    private readonly NumberParser _numbers = new();
    private SheetLayout? _layout;
    private bool _sawLayout;
    private string? _footer;

    public static List<SheetRow> Read(string path)
    {
        foreach (char delimiter in Delimited.Delimiters)
        {
            var sheet = new CuffSheet(path);
            Delimited.Read(path, delimiter, 0, (row, line, lines) => sheet.Take(Delimited.Cells(row), line, lines));
            if (sheet._sawLayout)
            {
                return sheet._rows.Count > 0
                    ? sheet._rows
                    : throw new ExplainedException(
                        sheet._footer ?? $"{path} has headings and no readings. Check that it is the right file."
                    );
            }
        }

        throw new ExplainedException(
            $"{path} has no columns of cuff readings. Head them date,time,sbp,dbp (or time_s,sbp,dbp beside a recording), or write readings as 122/78 under bp."
        );
    }

    private void Take(string[] cells, int line, int lines)
    {
        if (SheetLayout.FromHeadings(cells, path) is { } headed)
        {
            (_layout, _sawLayout, _footer) = (headed, true, null);
        }
        else if (
            SheetLayout.HeadsATable(cells)
            && !cells.Any(cell => cell.Any(char.IsAsciiDigit) && DateText.Parse(cell) is not null)
        )
        {
            _layout = null;
        }
        else if ((_layout ??= _sawLayout ? null : SheetLayout.FromReading(cells)) is { } layout)
        {
            _sawLayout = true;
            TakeReading(layout, cells, line, lines);
        }
    }

    private void TakeReading(SheetLayout layout, string[] cells, int line, int lines)
    {
        string Cell(int column) => cells.ElementAtOrDefault(column) ?? "";
        string when = $"{Cell(layout.Date)} {Cell(layout.Time)}".Trim();
        Match pair = SheetLayout.Pair().Match(Cell(layout.Sbp));
        (string high, string low) =
            layout.Dbp >= 0 ? (Cell(layout.Sbp), Cell(layout.Dbp))
            : pair.Success ? (pair.Groups["sbp"].Value, pair.Groups["dbp"].Value)
            : (Cell(layout.Sbp), "");
        bool readable =
            TryPressure(high, layout, layout.Sbp, out double sbp)
            & TryPressure(low, layout, layout.Dbp < 0 ? layout.Sbp : layout.Dbp, out double dbp);
        if (
            lines > 1
            && cells.Any(cell =>
                cell.Count(char.IsAsciiDigit) > 8
                && cell.Split('\n').Skip(1).Any(rest => rest.Length > 0 && char.IsAsciiDigit(rest[0]))
            )
        )
        {
            throw new ExplainedException(
                $"{path} line {line} has a quote that swallows the rows after it. Close or remove it."
            );
        }

        // A title, a note, or a row with only a heart rate.
        if (readable && double.IsNaN(sbp) && double.IsNaN(dbp))
        {
            return;
        }

        string problem =
            $"{path} line {line}: '{when}' with '{(layout.Dbp < 0 ? Cell(layout.Sbp) : $"{high}/{low}")}' is not a time and a reading. Correct it, or remove the row.";
        if (!when.Any(char.IsDigit) && (when.Length > 0 || !readable))
        {
            // A row of units, or an average at the foot. Numbers there are an error if more readings follow.
            _footer ??= double.IsNaN(sbp) ? null : problem;
            return;
        }

        if (!readable || double.IsNaN(sbp + dbp) || when.Length == 0 || _footer is not null)
        {
            throw new ExplainedException(_footer ?? problem);
        }

        _rows.Add(
            _rows.Count < MostReadings
                ? new SheetRow(when, Cell(layout.Zone), sbp, dbp, line, layout)
                : throw new ExplainedException(
                    $"{path} has over {MostReadings} readings. Check that it is a cuff's file, and split it."
                )
        );
    }

    private bool TryPressure(string cell, SheetLayout layout, int column, out double mmHg)
    {
        bool saysUnit = cell.EndsWith("mmHg", StringComparison.OrdinalIgnoreCase);
        bool readable = _numbers.TryParse(saysUnit ? cell[..^4] : cell, out mmHg);
        string unit = saysUnit ? "" : ChannelNames.SplitUnit(layout.Headings.ElementAtOrDefault(column) ?? "").Unit;
        mmHg = Math.Round(mmHg * (Units.Factor(unit, "mmHg") ?? 1), 2);
        return readable;
    }
}
