namespace Radialis.SelfTest;

/// <summary>Signals made from whole numbers, in the chips' own counts. The finger comes off, the arm is raised, and then it swings in a walk.</summary>
internal static class GeneratedBody
{
    private const int BeatMs = 800;
    private const int FingerOffMs = 34_000;
    private const int FingerOnMs = 39_000;
    private const int RaiseMs = 44_000;
    private const int WalkMs = 58_000;
    private const int TurnMs = 1500;

    public static int Ecg(int ms)
    {
        int sinceMs = SinceBeat(ms);
        return Bump(sinceMs, 24, 7000)
            - Bump(sinceMs - 32, 20, 2000)
            + Bump(sinceMs - 280, 110, 1500)
            - 900
            + Noise(ms, 60);
    }

    public static int Ppg(int ms) =>
        ms >= FingerOffMs && ms < FingerOnMs
            ? 0
            : 250_000 - 3 * Pulse(ms - 220 - Degrees(ms) / 5 - ms / 1000 % 9) + Noise(ms, 8);

    public static int Force(int ms) => 16_000 + Pulse(ms - 180) / 5 + ms / 4000 + Noise(ms, 4);

    /// <summary>In 1/64 Pa.</summary>
    public static int Air(int ms) => 101_000 * 64 - 6 * Degrees(ms) + Noise(ms, 10);

    /// <summary>Gyroscope x, y and z, then accelerometer x, y and z.</summary>
    public static int Motion(int ms, int axis)
    {
        int degrees = Degrees(ms);
        int g = 4096 + (ms > WalkMs + TurnMs ? Bump(ms % 560 - 280, 280, 1500) - 800 : 0);
        int value =
            axis == 1 ? (Degrees(ms - 250) - Degrees(ms + 250)) * 33
            : axis == 3 ? g * SineQ10(degrees) >> 10
            : axis == 5 ? g * SineQ10(90 - degrees) >> 10
            : 0;
        return value + Noise(ms + axis, 3) - 5;
    }

    private static int Degrees(int ms) => Ramp(ms - RaiseMs, 60) - Ramp(ms - WalkMs, 135);

    private static int Ramp(int sinceMs, int height) =>
        sinceMs < 0 ? 0
        : sinceMs > TurnMs ? height
        : height * sinceMs / TurnMs;

    // Bhaskara's fraction, for −180° to 180°.
    private static int SineQ10(int degrees) =>
        degrees < 0 ? -SineQ10(-degrees) : 4096 * degrees * (180 - degrees) / (40_500 - degrees * (180 - degrees));

    private static int Pulse(int ms)
    {
        int sinceMs = SinceBeat(ms);
        return Bump(sinceMs - 120, 150, 1000) + Bump(sinceMs - 350, 220, 400);
    }

    // Each beat is up to 60 ms late, which leaves it 100 ms clear of the one before.
    private static int SinceBeat(int ms) => (ms + BeatMs) % BeatMs - 100 - (ms + BeatMs) / BeatMs * 37 % 61;

    // The fourth power of a half-width under 2^9, times a height under 2^13, fits a long.
    private static int Bump(int fromMiddle, int halfWidth, int height)
    {
        long inside = halfWidth * halfWidth - fromMiddle * fromMiddle;
        return inside <= 0 ? 0 : (int)(height * inside * inside / (halfWidth * halfWidth) / (halfWidth * halfWidth));
    }

    private static int Noise(int seed, int size) => ((seed * seed * 1_103_515_245 + seed * 12_345) >> 12) % size;
}
