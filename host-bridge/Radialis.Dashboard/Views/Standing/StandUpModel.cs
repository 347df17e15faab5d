using NodaTime;
using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Dashboard.Layout;
using Radialis.Reporting;
using Radialis.Reporting.Text;
using Radialis.Store.Days;

namespace Radialis.Dashboard.Views.Standing;

/// <summary>The way to one stand-up's curve.</summary>
internal sealed record CurveLink(string Time, string Address, bool IsShown = false);

/// <summary>The stand-up that is drawn. The chart is what charts.js reads.</summary>
internal sealed record ShownCurve(string Title, StandUp Result, object Chart, string? AmendCommand)
{
    public List<string> Verdict => StandVerdictText.Sentences(Result);

    public Table Figures => StandUpText.Figures(Result);

    public Table Means => StandUpText.Curve(Result);
}

/// <summary>A day's stand-ups, the curve of one, and the latest guided tests of any day.</summary>
internal sealed class StandUpModel
{
    private const int MostListed = 30;

    private readonly WearerLinks _links;
    private readonly StandUps _standUps;
    private readonly List<StandUpTime> _times;

    public StandUpModel(ViewRequest request)
    {
        Day = request.Day();
        _links = request.Links;
        _standUps = new StandUps(request.History);
        _times = _standUps.In(Day.EventRange);

        IEnumerable<StandTest> latestTests = request.Diary.StandTests.In(TimeRange.Always).TakeLast(MostListed);
        GuidedTests = [.. latestTests.Reverse().Select(test => LinkTo(test.Standing.FromS))];
        if (_times.Count == 0)
        {
            return;
        }

        StandUpTime chosen = Choose(request.UtcS("at"));
        StandUp result = _standUps.Analyse(chosen.Test);
        string wearerOption = request.Wearers.Count > 1 ? $" --wearer {ShellText.Quote(request.Wearer.Name)}" : "";
        string testOptions = $"--at {Day.Format(chosen.TimeS, "uuuu-MM-dd'T'HH:mm")}{wearerOption}";
        Curve = new ShownCurve(
            Title: $"{chosen.Kind}, {Day.Format(chosen.TimeS)}",
            Result: result,
            Chart: new
            {
                result.Curve,
                Cuff = CuffPoints(chosen.Test),
                result.Cuff.Lying,
            },
            AmendCommand: chosen.Kind == StandUpKind.Guided ? $"radialis standtest {testOptions}" : null
        );
        FillList(chosen, result);
    }

    public ZonedRange Day { get; }

    public LocalDate Date => Day.Zone.Local(Day.Range.FromS).Date;

    /// <summary>Null if the day has no stand-ups.</summary>
    public ShownCurve? Curve { get; }

    public string ListTitle =>
        Rows.Count < _times.Count
            ? $"{Rows.Count} of this day's {_times.Count} stand-ups; 'radialis standtest --list' has them all"
            : "This day's stand-ups";

    /// <summary>The last column is for each row's link.</summary>
    public string[] Headings { get; } = ["Time", "Kind", .. StandUpText.BriefHeadings, ""];

    public List<string[]> Rows { get; } = [];

    /// <summary>One for each row.</summary>
    public List<CurveLink> RowLinks { get; } = [];

    /// <summary>Newest first.</summary>
    public List<CurveLink> GuidedTests { get; }

    // The kinds are numbered from the surest, a guided test.
    private IEnumerable<StandUpTime> SurestFirst => _times.OrderBy(time => time.Kind);

    /// <summary>The readings on the curve's clock, with the lying one in the middle of the minute before.</summary>
    private static List<CurvePoint> CuffPoints(StandTest test)
    {
        const double LyingS = -30;
        List<CurvePoint> points = [];
        foreach (StandPoint point in StandReadings.Points)
        {
            if (test.Cuff.At(point) is { } reading)
            {
                double timeS = point == StandPoint.Lying ? LyingS : StandReadings.TimeS(point, test.Standing.Seconds);
                points.Add(new CurvePoint(timeS, reading.Sbp, reading.Dbp, HeartRate: null));
            }
        }

        return points;
    }

    /// <summary>The one nearest to the time that was asked for, or else the surest.</summary>
    private StandUpTime Choose(double? askedS)
    {
        StandUpTime? nearest = askedS is { } atS ? _times.MinBy(time => Math.Abs(time.TimeS - atS)) : null;
        return nearest ?? SurestFirst.First();
    }

    private void FillList(StandUpTime chosen, StandUp chosenResult)
    {
        foreach (StandUpTime time in SurestFirst.Take(MostListed).OrderBy(time => time.TimeS))
        {
            bool isShown = time == chosen;
            StandUp result = isShown ? chosenResult : _standUps.Analyse(time.Test);
            string clock = Day.Format(time.TimeS, "HH:mm");
            Rows.Add([clock, $"{time.Kind}", .. StandUpText.BriefCells(result)]);
            RowLinks.Add(new CurveLink(clock, AddressOf(time.TimeS), isShown));
        }
    }

    private CurveLink LinkTo(double timeS) => new(Day.Format(timeS), AddressOf(timeS));

    private string AddressOf(double timeS) =>
        _links.To("/stand-ups", $"date={Day.Format(timeS, "uuuu-MM-dd")}", $"at={timeS:F0}");
}
