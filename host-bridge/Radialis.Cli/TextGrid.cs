using Spectre.Console;

namespace Radialis.Cli;

/// <summary>Lays a table out as plain text.</summary>
internal static class TextGrid
{
    // Wide enough that no row is wrapped.
    private const int PageWidth = 1000;

    /// <summary>Columns of figures are set to the right. Headings that are all empty are left out.</summary>
    public static string Format(string[] headings, string[][] rows)
    {
        var grid = new Grid();
        for (int column = 0; column < headings.Length; column++)
        {
            bool holdsFigures = column > 0 && rows.All(row => IsFigureOrBlank(row[column]));
            grid.AddColumn(new GridColumn { NoWrap = true, Alignment = holdsFigures ? Justify.Right : Justify.Left });
        }

        if (headings.Any(heading => heading.Length > 0))
        {
            AddRow(grid, headings);
        }

        foreach (string[] row in rows)
        {
            AddRow(grid, row);
        }

        string[] lines = Render(grid).TrimEnd().Split('\n');
        return string.Join('\n', lines.Select(line => line.TrimEnd()));
    }

    private static bool IsFigureOrBlank(string cell) => cell is "" or "-" || char.IsAsciiDigit(cell[^1]);

    private static void AddRow(Grid grid, string[] cells) =>
        grid.AddRow([.. cells.Select(cell => new Text(Terminal.Printable(cell)))]);

    private static string Render(Grid grid)
    {
        using var text = new StringWriter();
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        };
        IAnsiConsole console = AnsiConsole.Create(settings);
        console.Profile.Width = PageWidth;
        console.Write(grid);
        return text.ToString();
    }
}
