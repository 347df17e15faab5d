using System.Globalization;

namespace Radialis.Dashboard;

/// <summary>Figures as text, for a terminal or a page.</summary>
internal sealed record Table(string Title, string[] Headings, IReadOnlyList<string[]> Rows)
{
    /// <summary>A figure, or a dash when there is none.</summary>
    public static string Figure(double? value, int decimals) =>
        value is { } known && double.IsFinite(known) ? (Math.Round(known, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture) : "-";
}
