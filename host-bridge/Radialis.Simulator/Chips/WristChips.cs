namespace Radialis.Simulator.Chips;

/// <summary>The wrist's three chips. A chip is unplugged if the wrist has no signal for it.</summary>
internal sealed class WristChips
{
    public WristChips(VirtualClock clock, IWrist? wrist, HardwareOptions options)
    {
        WristParts parts = wrist?.Parts ?? WristParts.None;
        Force = new Tmag5273Model(wrist) { Unplugged = !parts.HasFlag(WristParts.Force) };
        Motion = new Bmi160Model(clock, wrist, Force)
        {
            ClockError = options.MotionClockError,
            Unplugged = (parts & (WristParts.Motion | WristParts.Force)) == 0,
        };
        Air = new Bmp581Model(clock, wrist)
        {
            ClockError = options.AirClockError,
            Unplugged = !parts.HasFlag(WristParts.Air),
        };
    }

    public Bmi160Model Motion { get; }

    public Tmag5273Model Force { get; }

    public Bmp581Model Air { get; }

    public void LosePower()
    {
        Motion.LosePower();
        Force.LosePower();
        Air.LosePower();
    }
}
