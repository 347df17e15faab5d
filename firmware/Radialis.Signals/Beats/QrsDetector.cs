namespace Radialis.Signals;

/// <summary>The ECG's envelope, which peaks just after each QRS complex.</summary>
internal abstract class QrsDetector : BeatDetector
{
    /// <summary>From the middle of a complex to its envelope's peak.</summary>
    protected const int EnvelopeDelayTicks = CurveTicks + WindowTicks / 2;

    private const int StillCounts = 25;

    // The envelope of a QRS of about 20 µV.
    private const int SmallestPeak = 600 * Trace.Gain;

    // A second difference over ±30 ms peaks near 13 Hz: it removes wander and passes little of a T wave.
    private const int CurveTicks = 3;

    // The envelope sums the size of that over WindowTicks. A peak must stand for HoldTicks.
    private const int WindowTicks = 10;
    private const int HoldTicks = 16;

    protected QrsDetector(Trace trace)
        : base(trace, SelectorWeights.ForEcg(), StillCounts, SmallestPeak) { }

    // The summed size of a second difference.
    // ECG trace values span under 2^25, a curve is under 2^26, and ten of them under 2^30.
    // Making the envelope and following its peaks are fused, which saves 2,300 units a second.
    // PlainEnvelope.OfEcg, in the tests, takes them one at a time and must give the same values.
    protected override int Search(int tick, int end)
    {
        int[] values = Values;
        int[] terms = Terms;
        int envelope = Envelope;
        int peak = PendingPeak;
        int dueTick = DueTick;
        int floor = int.MaxValue;
        for (; tick < end; tick++)
        {
            int curve =
                2 * values[(byte)(tick - CurveTicks)] - values[(byte)tick] - values[(byte)(tick - 2 * CurveTicks)];
            if (curve < 0)
            {
                curve = -curve;
            }

            terms[tick & TermMask] = curve;
            int change = curve - terms[(tick - WindowTicks) & TermMask];
            envelope += change;
            if (change <= 0)
            {
                if (envelope < floor)
                {
                    floor = envelope;
                }
            }
            else if (envelope > peak)
            {
                peak = envelope;
                dueTick = tick + HoldTicks;
            }

            if (tick == dueTick)
            {
                Offer(tick - HoldTicks, peak);
                peak = 0;
            }
        }

        Envelope = envelope;
        PendingPeak = peak;
        DueTick = dueTick;
        return floor;
    }

    // The tightest bend: a QRS has corners, and even a tall T wave has none.
    // The last value and slope are carried along, which saves 500 units a second.
    // PlainWindows.Sharpness, in the tests, must give the same values.
    protected override int Sharpness(int peakTick)
    {
        int[] values = Values;
        int lastTick = peakTick - CurveTicks + 1;
        int tick = lastTick - WindowTicks;
        int previousValue = values[(byte)(tick - 1)];
        int previousSlope = previousValue - values[(byte)(tick - 2)];
        int sharpest = 1;
        for (; tick <= lastTick; tick++)
        {
            int slope = values[(byte)tick] - previousValue;
            int bend = slope < previousSlope ? previousSlope - slope : slope - previousSlope;
            if (bend > sharpest)
            {
                sharpest = bend;
            }

            previousValue += slope;
            previousSlope = slope;
        }

        return sharpest;
    }
}
