using Radialis.Signals;

namespace Radialis.Tests.Signals.Plain;

/// <summary>What <see cref="Tilt.Add"/> computes, a sample at a time and with vectors.</summary>
internal sealed class PlainTilt(Axes upQ8, Axes gyroOffset)
{
    private const int RadiansPerCountQ24 = 714;
    private const int MemoryShift = 5;

    private Axes _nearQ8 = upQ8;

    public Axes UpQ8 { get; private set; } = upQ8;

    public long TurnSquares { get; private set; }

    public void Add(Axes gyro, Axes acceleration)
    {
        Axes rate = gyro - gyroOffset;
        TurnSquares += rate.SquaredLength() / (16 * 16);

        Axes turnQ24 = rate * RadiansPerCountQ24;
        _nearQ8 = Average(Rotate(_nearQ8, turnQ24), acceleration * 256);
        UpQ8 = Average(Rotate(UpQ8, turnQ24), _nearQ8);
    }

    /// <summary>A fixed vector as a sensor sees it after a small turn, to the second order.</summary>
    private static Axes Rotate(Axes vector, Axes turnQ24)
    {
        Axes firstOrder = vector.Cross(turnQ24) >> 24;
        Axes secondOrder = firstOrder.Cross(turnQ24) >> 25;
        return vector + firstOrder + secondOrder;
    }

    private static Axes Average(Axes mean, Axes sample) => mean + ((sample - mean) >> MemoryShift);
}
