using Radialis.Protocol;

namespace Radialis.Drivers;

/// <summary>A three-axis force sensor at 50 Hz, sampled in step with the motion sensor.</summary>
internal interface IForceSource
{
    /// <summary>Fills a block with x, y and z of the samples that came with the motion sensor's last poll.</summary>
    /// <returns>The sensor's health. Samples are consecutive for as long as it is running.</returns>
    SensorHealth Poll(AxesBlock block);

    /// <summary>How much older a sample is than the motion sensor's tick that brought it.</summary>
    int DelayUs();
}
