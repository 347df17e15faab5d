namespace Radialis.Core;

/// <summary>From one time until another, in seconds since 1970.</summary>
internal readonly record struct TimeRange(double FromS, double UntilS)
{
    /// <summary>Any time that a store can hold.</summary>
    public static TimeRange Always => new(0, 1e11);

    public double Seconds => UntilS - FromS;

    public bool Holds(double timeS) => timeS >= FromS && timeS < UntilS;

    public bool Overlaps(TimeRange other) => FromS < other.UntilS && other.FromS < UntilS;

    /// <summary>What is left of it, in order, once some others are cut out.</summary>
    public List<TimeRange> Without(IEnumerable<TimeRange> cuts)
    {
        List<TimeRange> left = [];
        double fromS = FromS;
        foreach (TimeRange cut in cuts.Where(Overlaps).OrderBy(cut => cut.FromS))
        {
            left.Add(new TimeRange(fromS, cut.FromS));
            fromS = Math.Max(fromS, cut.UntilS);
        }

        left.Add(new TimeRange(fromS, UntilS));
        return left.FindAll(part => part.Seconds > 0);
    }
}
