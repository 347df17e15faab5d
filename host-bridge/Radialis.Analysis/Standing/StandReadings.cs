using Radialis.Core;

namespace Radialis.Analysis.Standing;

/// <summary>The points of a guided test at which the cuff is read, in order.</summary>
internal enum StandPoint
{
    Lying,
    OneMinute,
    ThreeMinutes,

    /// <summary>Of a test that ends at neither of those.</summary>
    End,
}

/// <summary>A guided test's cuff readings in mmHg. Any of them may be missing.</summary>
internal sealed record StandReadings(
    SbpDbp? Lying = null,
    SbpDbp? OneMinute = null,
    SbpDbp? ThreeMinutes = null,
    SbpDbp? End = null
)
{
    public static readonly StandReadings None = new();

    public static readonly StandPoint[] Points = Enum.GetValues<StandPoint>();

    private const double MinuteS = 60;

    /// <summary>Those of a test of some length. Each leaves the cuff a minute after the one before.</summary>
    public static List<StandPoint> PointsOf(double standingS)
    {
        List<StandPoint> points = [.. Points.Where(point => point != StandPoint.End && TimeS(point, 0) <= standingS)];
        if (points.Count == 1 || standingS >= TimeS(points[^1], standingS) + MinuteS)
        {
            points.Add(StandPoint.End);
        }

        return points;
    }

    /// <summary>From standing up. The lying reading counts as taken at that moment.</summary>
    public static double TimeS(StandPoint point, double standingS) =>
        point switch
        {
            StandPoint.Lying => 0,
            StandPoint.OneMinute => MinuteS,
            StandPoint.ThreeMinutes => StandUp.ClassicS,
            _ => standingS,
        };

    public SbpDbp? At(StandPoint point) =>
        point switch
        {
            StandPoint.Lying => Lying,
            StandPoint.OneMinute => OneMinute,
            StandPoint.ThreeMinutes => ThreeMinutes,
            _ => End,
        };

    public StandReadings With(StandPoint point, SbpDbp? reading) =>
        point switch
        {
            StandPoint.Lying => this with { Lying = reading },
            StandPoint.OneMinute => this with { OneMinute = reading },
            StandPoint.ThreeMinutes => this with { ThreeMinutes = reading },
            _ => this with { End = reading },
        };

    /// <summary>Those that were taken upright.</summary>
    public IEnumerable<SbpDbp> Upright() => Points.Skip(1).Select(At).OfType<SbpDbp>();

    /// <summary>How far each of those lies below the lying one. Without that there are none.</summary>
    public IEnumerable<Fall> Falls(double standingS)
    {
        foreach (StandPoint point in Points.Skip(1))
        {
            if (Lying is { } lying && At(point) is { } upright)
            {
                yield return Fall.Sustained(FallBasis.Cuff, lying, upright, TimeS(point, standingS));
            }
        }
    }

    public bool ShowsFall() => Falls(StandUp.ClassicS).Any(fall => fall.Met == true);

    public bool ShowsLowPressure() => Upright().Any(reading => reading.Sbp < Fall.LowSbp);
}
