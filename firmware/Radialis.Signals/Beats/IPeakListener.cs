namespace Radialis.Signals;

/// <summary>Told of each sound beat as soon as a detector has decided on it.</summary>
internal interface IPeakListener
{
    void OnPeak(long positionQ8);
}
