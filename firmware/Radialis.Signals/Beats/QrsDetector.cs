namespace Radialis.Signals;

/// <summary>The ECG's envelope, which peaks just after each QRS complex.</summary>
internal abstract class QrsDetector : BeatDetector
{
    /// <summary>From the middle of a complex to its envelope's peak.</summary>
    protected const int EnvelopeDelayTicks = CurveTicks + WindowTicks / 2;

    private const int StillCounts = 25;

    // The envelope of a QRS of about 20 µV.
    private const int SmallestPeak = 600 * Trace.Gain;

    // A second difference over ±20 ms peaks near 21 Hz: it removes wander and passes little of even a peaked T wave.
    private const int CurveTicks = 2;

    // The envelope sums the size of that over WindowTicks. A peak must stand for HoldTicks.
    private const int WindowTicks = 8;
    private const int HoldTicks = 12;

    // The envelope's terms, by tick. Their number is a power of two.
    private readonly int[] _terms = new int[WindowTicks];

    protected QrsDetector(Trace trace)
        : base(trace, SelectorWeights.ForEcg(), StillCounts, SmallestPeak) { }

    protected override void ClearEnvelope()
    {
        base.ClearEnvelope();
        System.Array.Clear(_terms, 0, _terms.Length);
    }

    // The summed size of a second difference.
    // ECG trace values span under 2^25, a curve is under 2^26, and eight of them under 2^29.
    // Making the envelope and following its peaks are fused, which saves 2,300 units a second.
    // PlainEnvelope.OfEcg, in the tests, takes them one at a time and must give the same values.
    protected override int Search(int tick, int end)
    {
        int[] values = Values;
        int[] terms = _terms;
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

            int change = curve - terms[tick & (WindowTicks - 1)];
            terms[tick & (WindowTicks - 1)] = curve;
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
    protected override int Sharpness(int peakTick, int height)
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
