using Radialis.Core;

namespace Radialis.Analysis.Hindsight;

/// <summary>What hindsight needs to know of one wearer's time with one device, on the readings' clock.</summary>
internal interface IPulseHistory
{
    /// <summary>The <see cref="FingerLag"/>, if it is known.</summary>
    double? FingerLagMs { get; }

    /// <summary>
    /// The pulses of the minutes that had enough beats, and whose middles lie in a range, in time order.
    /// </summary>
    List<PulseSample> Minutes(TimeRange range);

    /// <summary>The span around a time in which the force dome stayed as it was seated, and the device on.</summary>
    TimeRange Seating(double timeS);
}
