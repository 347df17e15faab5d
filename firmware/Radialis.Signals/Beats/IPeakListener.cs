namespace Radialis.Signals;

/// <summary>Told of each sound beat as soon as a detector has decided on it.</summary>
internal interface IPeakListener
{
    /// <param name="positionQ8">Of the beat.</param>
    /// <param name="intervalTicks">From the beat before, or 0 if there is none.</param>
    void OnPeak(long positionQ8, int intervalTicks);
}
