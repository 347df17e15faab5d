namespace Radialis.Recordings.Writing;

/// <summary>
/// The range of a channel's values, and the converter's step if they all lie a whole number of steps apart.
/// </summary>
internal readonly record struct Levels(double Low, double High, double? Step)
{
    /// <summary>
    /// The converter's step, which loses nothing, if so many levels can hold the range with it. Otherwise the finest
    /// step with which they can.
    /// </summary>
    public double StepWithin(int levelCount)
    {
        if (High == Low)
        {
            return 1;
        }

        if (Step is { } converterStep && (High - Low) / converterStep < levelCount)
        {
            return converterStep;
        }

        return (High - Low) / (levelCount - 1);
    }
}
