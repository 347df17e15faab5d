using System.Globalization;
using Radialis.Core;

namespace Radialis.Reporting;

/// <summary>Figures as text, for a terminal or a page.</summary>
internal sealed record Table(string Title, string[] Headings, IReadOnlyList<string[]> Rows)
{
    /// <summary>A figure, or a dash when there is none.</summary>
    public static string Figure(double? value, int decimals)
    {
        if (value is not { } number || !double.IsFinite(number))
        {
            return "-";
        }

        // Adding zero turns -0 into 0.
        double rounded = Math.Round(number, decimals) + 0.0;
        return rounded.ToString($"F{decimals}", CultureInfo.InvariantCulture);
    }

    /// <summary>As in 122/78.</summary>
    public static string Figure(SbpDbp? value, int decimals = 0) =>
        value is { } pressure ? $"{Figure(pressure.Sbp, decimals)}/{Figure(pressure.Dbp, decimals)}" : "-";
}
