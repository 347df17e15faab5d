using Radialis.Signals;

namespace Radialis.SelfTest;

/// <summary>
/// Signals made from whole numbers, in the chips' own counts. The finger comes off, the arm is raised, and then it
/// swings in a walk.
/// </summary>
internal static class GeneratedBody
{
    public const int MotionAxes = 6;

    private const int GyroY = 1;
    private const int AccelX = 3;
    private const int AccelZ = 5;
    private const int CountsPerG = 4096;

    private const int BeatMs = 800;
    private const int StepMs = 560;
    private const int FingerOffMs = 34_000;
    private const int FingerOnMs = 39_000;
    private const int RaiseMs = 44_000;
    private const int WalkMs = 58_000;
    private const int TurnMs = 1500;

    public static int Ecg(int ms)
    {
        int sinceMs = SinceBeat(ms);
        int rWave = Bump(sinceMs, halfWidth: 24, height: 7000);
        int sWave = Bump(sinceMs - 32, halfWidth: 20, height: 2000);
        int tWave = Bump(sinceMs - 280, halfWidth: 110, height: 1500);
        return rWave - sWave + tWave - 900 + Noise(ms, 60);
    }

    public static int Ppg(int ms)
    {
        if (ms >= FingerOffMs && ms < FingerOnMs)
        {
            return 0;
        }

        // The pulse comes later to a raised arm, and wanders by a few ms.
        int arrivalMs = 220 + Degrees(ms) / 5 + ms / 1000 % 9;
        return 250_000 - 3 * Pulse(ms - arrivalMs) + Noise(ms, 8);
    }

    public static int Force(int ms) => 16_000 + Pulse(ms - 180) / 5 + ms / 4000 + Noise(ms, 4);

    /// <summary>In 1/64 Pa.</summary>
    public static int Air(int ms) => 101_000 * 64 - 6 * Degrees(ms) + Noise(ms, 10);

    /// <summary>Gyroscope x, y and z, then accelerometer x, y and z.</summary>
    public static int Motion(int ms, int axis)
    {
        int degrees = Degrees(ms);
        int stepJolt = ms > WalkMs + TurnMs ? Bump(ms % StepMs - StepMs / 2, StepMs / 2, height: 1500) - 800 : 0;
        int upward = CountsPerG + stepJolt;
        int counts = axis switch
        {
            // The turn over half a second, at 16.4 counts for 1 °/s.
            GyroY => (Degrees(ms - 250) - Degrees(ms + 250)) * 33,
            AccelX => upward * SineQ10(degrees) >> 10,
            AccelZ => upward * SineQ10(90 - degrees) >> 10,
            _ => 0,
        };
        return counts + Noise(ms + axis, 3) - 5;
    }

    /// <summary>The forearm's slope above level.</summary>
    private static int Degrees(int ms) => Ramp(ms - RaiseMs, 60) - Ramp(ms - WalkMs, 135);

    private static int Ramp(int sinceMs, int height) => height * FixedMath.Clamp(sinceMs, 0, TurnMs) / TurnMs;

    // Bhaskara's fraction, for −180° to 180°.
    private static int SineQ10(int degrees)
    {
        if (degrees < 0)
        {
            return -SineQ10(-degrees);
        }

        int product = degrees * (180 - degrees);
        return 4096 * product / (40_500 - product);
    }

    private static int Pulse(int ms)
    {
        int sinceMs = SinceBeat(ms);
        int systolicWave = Bump(sinceMs - 120, halfWidth: 150, height: 1000);
        int dicroticWave = Bump(sinceMs - 350, halfWidth: 220, height: 400);
        return systolicWave + dicroticWave;
    }

    // Each beat is up to 60 ms late, which leaves it 100 ms clear of the one before.
    private static int SinceBeat(int ms)
    {
        int beat = (ms + BeatMs) / BeatMs;
        int lateMs = beat * 37 % 61;
        return (ms + BeatMs) % BeatMs - 100 - lateMs;
    }

    // The fourth power of a half-width under 2^9, times a height under 2^13, fits a long.
    private static int Bump(int fromMiddle, int halfWidth, int height)
    {
        long inside = halfWidth * halfWidth - fromMiddle * fromMiddle;
        return inside <= 0 ? 0 : (int)(height * inside * inside / (halfWidth * halfWidth) / (halfWidth * halfWidth));
    }

    private static int Noise(int seed, int size) => ((seed * seed * 1_103_515_245 + seed * 12_345) >> 12) % size;
}
