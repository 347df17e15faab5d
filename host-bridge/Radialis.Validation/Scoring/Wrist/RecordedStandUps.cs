using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Recordings.Text;
using Radialis.Reporting.Studies;

namespace Radialis.Validation.Scoring.Wrist;

/// <summary>
/// Runs the stand-up analysis on beat-by-beat pressures with a table of events, in the layout of PhysioNet's
/// posture-change set.
/// </summary>
internal static class RecordedStandUps
{
    private const string Ending = "_events.csv";

    public static bool Holds(string path) =>
        path.EndsWith(Ending, StringComparison.Ordinal) && File.Exists(BeatsOf(path));

    public static IEnumerable<WristFigure> Score(string path)
    {
        CurvePoint[] beats = BeatTable.Read(BeatsOf(path));
        double[] timesS = Columns.Numbers(path, "t_s")[0];
        IEnumerable<string> names = Columns.Rows(path).Select(row => row.GetValueOrDefault("event", ""));
        PostureChange[] changes = [.. timesS.Zip(names, (timeS, name) => new PostureChange(timeS, name))];
        foreach (double standS in changes.Where(change => change.IsStandUp).Select(change => change.TimeS))
        {
            PostureChange? lieDown = Array.Find(changes, change => change.TimeS > standS && change.IsLieDown);
            double untilS = lieDown?.TimeS ?? standS + StandUp.ClassicS;
            StandUp result = StandUp.OfMeasured(beats, new TimeRange(standS, untilS));
            yield return Figure("initial_fall", "Initial fall in SBP, mmHg", result.Initial, standS);
            yield return Figure("classic_fall", "Deepest sustained fall in SBP, mmHg", result.Classic, standS);
        }
    }

    private static WristFigure Figure(string name, string what, Fall fall, double standS)
    {
        string verdict = fall.Met switch
        {
            true => "meets the definition",
            false => "not met",
            null => "too few beats",
        };
        return new WristFigure(
            fall.Met == true ? $"{name}_met" : name,
            what,
            fall.Sbp ?? double.NaN,
            $"stand-up at {standS:F0} s: DBP {fall.Dbp:F0}, at {fall.AtS:F0} s; {verdict}"
        );
    }

    private static string BeatsOf(string eventsPath) => eventsPath[..^Ending.Length] + "_beats.csv";

    private sealed record PostureChange(double TimeS, string Name)
    {
        public bool IsStandUp => Name == "Stand up";

        public bool IsLieDown => Name.Contains("supine", StringComparison.Ordinal);
    }
}
