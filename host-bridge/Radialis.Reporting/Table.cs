using System.Globalization;
using Radialis.Core;

namespace Radialis.Reporting;

/// <summary>Figures as text, for a terminal or a page.</summary>
internal sealed record Table(string Title, string[] Headings, IReadOnlyList<string[]> Rows)
{
    /// <summary>A figure, or a dash when there is none.</summary>
    public static string Figure(double? value, int decimals) =>
        value is { } known && double.IsFinite(known)
            ? (Math.Round(known, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture)
            : "-";

    /// <summary>As in 122/78.</summary>
    public static string Figure(SbpDbp? pair, int decimals = 0) =>
        pair is { } known ? $"{Figure(known.Sbp, decimals)}/{Figure(known.Dbp, decimals)}" : "-";
}
