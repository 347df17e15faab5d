using Radialis.Recordings.Text;

namespace Radialis.Validation.Scoring.Wrist;

/// <summary>Scores a folder in whichever ways the layout of its files allows. Waveforms go through replay.</summary>
internal static class WristValidation
{
    /// <summary>
    /// Whether a file is in one of the motion or radial sets' own layouts, which no other scoring can read.
    /// </summary>
    public static bool Claims(string path)
    {
        if (!IsTable(path))
        {
            return false;
        }

        string[] headings = Columns.Headings(path);
        return SteadyPostures.Holds(headings) || CapturedTilt.Holds(headings) || Tonometry.IsRadial(headings);
    }

    /// <param name="folder">The set.</param>
    /// <param name="arterial">Its recordings with an arterial line.</param>
    public static List<WristFigure> Score(string folder, IReadOnlyList<string> arterial)
    {
        string[] tables = [.. Directory.GetFiles(folder).Where(IsTable).Order(StringComparer.Ordinal)];
        Dictionary<string, string[]> headings = tables.ToDictionary(path => path, Columns.Headings);
        string[] TablesWith(Func<string[], bool> isLayout) => [.. tables.Where(path => isLayout(headings[path]))];

        var figures = new List<WristFigure>();
        if (ScriptedActivities.IsIn(folder))
        {
            figures.AddRange(ScriptedActivities.Score(folder));
        }

        string[] postureTables = TablesWith(SteadyPostures.Holds);
        if (postureTables.Length > 0)
        {
            figures.AddRange(SteadyPostures.Score(postureTables));
        }

        figures.AddRange(TablesWith(CapturedTilt.Holds).Select(CapturedTilt.Score));
        figures.AddRange(TablesWith(Tonometry.IsRadial).Select(Tonometry.ScoreRadial));
        if (arterial.Count > 0)
        {
            figures.AddRange(Tonometry.ScoreArterial(arterial));
        }

        figures.AddRange(tables.Where(RecordedStandUps.Holds).SelectMany(RecordedStandUps.Score));
        return figures;
    }

    private static bool IsTable(string path) =>
        path.EndsWith(".csv", StringComparison.Ordinal) || path.EndsWith(".csv.gz", StringComparison.Ordinal);
}
