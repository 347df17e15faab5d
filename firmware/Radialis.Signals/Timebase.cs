namespace Radialis.Signals;

/// <summary>
/// The signal stages know no clock. They count samples (200 a second, nominally) and ticks (two samples),
/// and give a position as a sample number in Q8: 256 to the sample, about 20 µs. A long holds that for ever.
/// </summary>
internal static class Timebase
{
    public const int SampleRateHz = 200;
    public const int SecondQ8 = SampleRateHz * 256;
}
