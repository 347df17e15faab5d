namespace Radialis.Core;

/// <summary>From one time until another, in seconds since 1970.</summary>
internal readonly record struct TimeRange(double FromS, double UntilS)
{
    /// <summary>Any time that a store can hold.</summary>
    public static TimeRange Always => new(0, 1e11);

    public double Seconds => UntilS - FromS;

    public bool Holds(double timeS) => timeS >= FromS && timeS < UntilS;

    public bool Overlaps(TimeRange other) => FromS < other.UntilS && other.FromS < UntilS;
}
