using Radialis.Analysis.Standing;
using Radialis.Recordings.Text;
using Radialis.Reporting.Studies;

namespace Radialis.Validation.Scoring.Wrist;

/// <summary>Runs the stand-up analysis on beat-by-beat pressures with a table of events, in the layout of PhysioNet's posture-change set.</summary>
internal static class RecordedStandUps
{
    private const string Ending = "_events.csv";

    public static bool Holds(string path) =>
        path.EndsWith(Ending, StringComparison.Ordinal) && File.Exists(BeatsOf(path));

    public static IEnumerable<WristFigure> Score(string path)
    {
        CurvePoint[] beats = BeatTable.Read(BeatsOf(path));
        (double TimeS, string Name)[] events =
        [
            .. Columns
                .Numbers(path, "t_s")[0]
                .Zip(Columns.Rows(path).Select(row => row.GetValueOrDefault("event", ""))),
        ];
        foreach (double standS in events.Where(found => found.Name == "Stand up").Select(found => found.TimeS))
        {
            double untilS = events
                .Where(found => found.TimeS > standS && found.Name.Contains("supine", StringComparison.Ordinal))
                .Select(found => found.TimeS)
                .FirstOrDefault(standS + StandUp.ClassicS);
            StandUp result = StandUp.Analyse(beats, standS, untilS - standS);
            string Verdict(Fall fall) =>
                $"stand-up at {standS:F0} s: DBP {fall.Dbp:F0}, at {fall.AtS:F0} s; {fall.Met switch { true => "meets the definition", false => "not met", null => "too few beats" }}";
            yield return new WristFigure(
                result.Initial.Met == true ? "initial_fall_met" : "initial_fall",
                "Initial fall in SBP, mmHg",
                result.Initial.Sbp ?? double.NaN,
                Verdict(result.Initial)
            );
            yield return new WristFigure(
                result.Classic.Met == true ? "classic_fall_met" : "classic_fall",
                "Deepest sustained fall in SBP, mmHg",
                result.Classic.Sbp ?? double.NaN,
                Verdict(result.Classic)
            );
        }
    }

    private static string BeatsOf(string eventsPath) => eventsPath[..^Ending.Length] + "_beats.csv";
}
