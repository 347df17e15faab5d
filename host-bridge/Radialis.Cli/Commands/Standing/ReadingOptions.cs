using System.CommandLine;
using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Store.Days;

namespace Radialis.Cli.Commands.Standing;

/// <summary>The options that add readings to a stored test, or correct them.</summary>
internal sealed class ReadingOptions
{
    public const string NoReading = "none";

    // An older test must be named, so that today's readings never replace another day's by mistake.
    private const int RecentHours = 3;
    private const double NearS = 300;

    private readonly Dictionary<StandPoint, Option<string?>> _readings = new()
    {
        [StandPoint.Lying] = Reading("--lying", "Give a stored test its lying reading, or correct or remove that."),
        [StandPoint.OneMinute] = Reading("--at-1-min", "The same for its reading after 1 minute of standing."),
        [StandPoint.ThreeMinutes] = Reading("--at-3-min", "The same after 3 minutes."),
        [StandPoint.End] = Reading("--at-end", "The same at the end of a longer or shorter test."),
    };
    private readonly Option<string?> _stood = new Option<string?>("--stood")
    {
        Description = "Whether you got up in that test, and stood until the last reading.",
    }.AcceptOnlyFromAmong("yes", "no");
    private readonly Option<string?> _at = Options.At(
        $"When you stood up in that test. By default, it is the latest of the last {RecentHours} hours."
    );

    public Option[] All => [.. _readings.Values, _stood, _at];

    public bool AreGiven(ParseResult parsed) => All.Any(option => parsed.GetResult(option) is not null);

    public StandTest ChooseTest(ParseResult parsed, History history)
    {
        const string SeeList = "Nothing was stored. 'radialis standtest --list' shows the tests, and --at names one.";
        List<StandTest> tests = history.Diary.StandTests.In(TimeRange.Always);
        double nowS = Utc.NowS;
        if (parsed.GetValue(_at) is not { } text)
        {
            return tests.FindLast(test => Math.Abs(nowS - test.Standing.FromS) < RecentHours * 3600)
                ?? throw new ExplainedException($"No guided test began in the last {RecentHours} hours. {SeeList}");
        }

        double atS = Utc.Seconds(TypedTime.Past(text, history.Zone(nowS)));
        double DistanceS(StandTest test) => Math.Abs(test.Standing.FromS - atS);
        return tests.Where(test => DistanceS(test) <= NearS).MinBy(DistanceS)
            ?? throw new ExplainedException($"No guided test began within {NearS / 60} minutes of {text}. {SeeList}");
    }

    /// <summary>One reading that cannot be right refuses them all.</summary>
    public StandTest Amend(ParseResult parsed, StandTest test)
    {
        StandReadings cuff = test.Cuff;
        foreach ((StandPoint point, Option<string?> option) in _readings)
        {
            if (parsed.GetValue(option) is { } text)
            {
                cuff = cuff.With(point, Parse(text));
            }
        }

        return test with
        {
            Cuff = cuff,
            Stood = parsed.GetValue(_stood) is { } stood ? stood == "yes" : test.Stood,
        };
    }

    private static Option<string?> Reading(string name, string description) =>
        new(name) { Description = description, HelpName = $"122/78|{NoReading}" };

    private static SbpDbp? Parse(string text)
    {
        if (text == NoReading)
        {
            return null;
        }

        CuffReading reading = CuffReadingText.Parse(text);
        return new SbpDbp(reading.Sbp, reading.Dbp);
    }
}
