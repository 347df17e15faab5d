using Radialis.Recordings.Text;

namespace Radialis.Validation.Scoring.Wrist;

/// <summary>Scores a folder in whichever ways the layout of its files allows. Waveforms go through replay.</summary>
internal static class WristValidation
{
    /// <summary>Whether a file is in one of the motion or radial sets' own layouts, which no other scoring can read.</summary>
    public static bool Claims(string path) =>
        IsTable(path)
        && Columns.Headings(path) is var headings
        && (SteadyPostures.Holds(headings) || CapturedTilt.Holds(headings) || Tonometry.IsRadial(headings));

    /// <param name="folder">The set.</param>
    /// <param name="arterial">Its recordings with an arterial line.</param>
    public static List<WristFigure> Score(string folder, IReadOnlyList<string> arterial)
    {
        (string Path, string[] Headings)[] tables =
        [
            .. Directory
                .GetFiles(folder)
                .Where(IsTable)
                .Order(StringComparer.Ordinal)
                .Select(path => (path, Columns.Headings(path))),
        ];
        string[] With(Func<string[], bool> holds) =>
            [.. tables.Where(table => holds(table.Headings)).Select(table => table.Path)];
        return
        [
            .. ScriptedActivities.IsIn(folder) ? ScriptedActivities.Score(folder) : [],
            .. With(SteadyPostures.Holds) is [_, ..] postures ? SteadyPostures.Score(postures) : [],
            .. With(CapturedTilt.Holds).Select(CapturedTilt.Score),
            .. With(Tonometry.IsRadial).Select(Tonometry.ScoreRadial),
            .. arterial.Count > 0 ? Tonometry.ScoreArterial(arterial) : [],
            .. tables.Select(table => table.Path).Where(RecordedStandUps.Holds).SelectMany(RecordedStandUps.Score),
        ];
    }

    private static bool IsTable(string path) =>
        path.EndsWith(".csv", StringComparison.Ordinal) || path.EndsWith(".csv.gz", StringComparison.Ordinal);
}
