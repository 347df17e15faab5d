namespace Radialis.Simulator.Physiology;

/// <summary>One heartbeat as it truly was.</summary>
/// <param name="TimeS">Of its R peak.</param>
/// <param name="RrS">Since the beat before.</param>
/// <param name="ArrivalS">From the R peak to the pulse's foot at the finger.</param>
/// <param name="Sbp">In mmHg.</param>
/// <param name="Dbp">In mmHg.</param>
/// <param name="PulseSize">At the finger. It is about 1 at rest.</param>
/// <param name="Ectopic">It came early, from the ventricles.</param>
internal readonly record struct TrueBeat(
    double TimeS,
    double RrS,
    double ArrivalS,
    double Sbp,
    double Dbp,
    double PulseSize,
    bool Ectopic
)
{
    /// <summary>At the wrist, which the pulse reaches before the finger.</summary>
    public double WristArrivalS { get; init; }
}
