namespace Radialis.Signals;

/// <summary>
/// Finds R peaks in 18-bit ECG samples of about 0.16 µV. Every step treats up and down alike,
/// so swapped leads give exactly the same times.
/// </summary>
internal sealed class RPeakDetector : QrsDetector
{
    /// <summary>The ticks searched for a lobe, and one more at each end.</summary>
    public const int DeflectionTicks = 2 * SearchTicks + 3;

    // How far each step looks to either side: for the middle of the complex, a lobe, the baseline and a step.
    private const int CentreTicks = 8;
    private const int SearchTicks = 5;
    private const int BaselineTicks = 7;
    private const int StepTicks = 12;

    // Shapes are compared over this many ticks, with the lobe in their middle.
    private const int ShapeTicks = 16;

    private const int Up = 1;
    private const int Down = -1;

    // A lobe at distance d from the middle of the complex counts Taper / (Taper + d²) of its height.
    private const int Taper = 48;

    // In log2 Q8. Timing beats on the other lobe would look like a jump in pressure, so it takes a clear lead.
    private const int PolarityHysteresisQ8 = 96;

    // A beat's lean is log2 Q8 of its upward lobe over its downward one. The usual lean is a running mean.
    private const int MostLeanQ8 = 512;
    private const int LeanMemoryBeats = 32;

    // Matches with the usual shape.
    private const int TypicalPercent = 90;
    private const int UnlikePercent = 70;

    // log2 Q8 of the envelope's peak over its floor. Noise alone is near 320, and clean beats are near 1,300.
    private const int NoiseContrastQ8 = 480;
    private const int TypicalContrastQ8 = 640;
    private const int ClearContrastQ8 = 768;

    // Each point of match that a beat lacks must be made up by this much contrast, until that is clear.
    private const int ContrastPerPercentQ8 = 8;

    private readonly int[] _deflection = new int[DeflectionTicks];
    private readonly ShapeTemplate _template = new(ShapeTicks);
    private int _usualLeanQ8;

    // Up or Down, and 0 before the first beat.
    private int _polarity;

    public RPeakDetector(Trace trace)
        : base(trace) { }

    /// <summary>The signal less its local mean, times the 15 ticks of that mean: under 2^29.</summary>
    /// <remarks>
    /// The mean is a sum that slides, which saves 4,400 units a second.
    /// PlainWindows.Deflection, in the tests, must give the same values.
    /// </remarks>
    public static void FillDeflection(int[] values, int firstTick, int[] deflection)
    {
        int sum = 0;
        int aheadTick = firstTick + BaselineTicks;
        for (int tick = firstTick - BaselineTicks; tick < aheadTick; tick++)
        {
            sum += values[(byte)tick];
        }

        for (int i = 0; i < DeflectionTicks; i++, aheadTick++)
        {
            sum += values[(byte)aheadTick];
            deflection[i] = (2 * BaselineTicks + 1) * values[(byte)(aheadTick - BaselineTicks)] - sum;
            sum -= values[(byte)(aheadTick - 2 * BaselineTicks)];
        }
    }

    protected override bool TryMeasure(int peakTick, int contrastQ8, Detection beat)
    {
        int centreTick = SlopeCentre(peakTick - EnvelopeDelayTicks);
        int deflectionTick = centreTick - DeflectionTicks / 2;
        if (deflectionTick < FirstTick || centreTick + DeflectionTicks / 2 + BaselineTicks >= EndTick)
        {
            return false;
        }

        FillDeflection(Values, deflectionTick, _deflection);
        int upLobe = FindLobe(Up, out int upHeight);
        int downLobe = FindLobe(Down, out int downHeight);
        int leanQ8 = FixedMath.Log2Q8(upHeight) - FixedMath.Log2Q8(downHeight);
        leanQ8 = FixedMath.Clamp(leanQ8, -MostLeanQ8, MostLeanQ8);
        LearnPolarity(leanQ8, upIsEarlier: upLobe < downLobe);

        int lobe = _polarity == Up ? upLobe : downLobe;
        int fractionQ8 = LobeFractionQ8(lobe);
        int shapeTick = deflectionTick + lobe - ShapeTicks / 2 + (fractionQ8 >> 8);
        int matchPercent = _template.Match(Values, shapeTick, fractionQ8 & 255, stepTicks: 1);
        if (matchPercent < UnlikePercent && IsStep(centreTick))
        {
            return false;
        }

        // A typical beat is timed on the learned lobe, unless the other has a clear lead.
        // An odd one, such as an ectopic, is timed on its largest.
        int neededLeadQ8 = matchPercent < TypicalPercent ? 0 : PolarityHysteresisQ8;
        if (-leanQ8 * _polarity > neededLeadQ8)
        {
            lobe = _polarity == Up ? downLobe : upLobe;
            fractionQ8 = LobeFractionQ8(lobe);
        }

        int neededContrastQ8 = TypicalContrastQ8 + ContrastPerPercentQ8 * (TypicalPercent - matchPercent);
        beat.PositionQ8 = Trace.PositionQ8(deflectionTick + lobe, fractionQ8);
        beat.Quality = matchPercent;
        beat.Doubtful = contrastQ8 < ClearContrastQ8 && contrastQ8 < neededContrastQ8;
        beat.NoiseLike = contrastQ8 < NoiseContrastQ8;
        return true;
    }

    /// <summary>The tick around which the squared slope is balanced. Squares are under 2^50.</summary>
    private int SlopeCentre(int tick)
    {
        int[] values = Values;
        long energy = 1;
        long moment = 0;
        int lastTick = FixedMath.Min(tick + CentreTicks, EndTick - 2);
        for (int here = tick - CentreTicks; here <= lastTick; here++)
        {
            long slope = values[(byte)(here + 1)] - values[(byte)(here - 1)];
            long square = slope * slope;
            energy += square;
            moment += square * (here - tick);
        }

        int halfTicks = (int)(2 * moment / energy);
        return tick + ((halfTicks + 1) >> 1);
    }

    /// <summary>A QRS comes back. An electrode that slips moves the signal one way, and leaves it there.</summary>
    private bool IsStep(int centreTick)
    {
        int[] values = Values;
        int low = int.MaxValue;
        int high = 0;
        for (int tick = centreTick - StepTicks; tick <= centreTick + StepTicks; tick += 2)
        {
            int value = values[(byte)tick];
            low = value < low ? value : low;
            high = value > high ? value : high;
        }

        int shift = values[(byte)(centreTick + StepTicks)] - values[(byte)(centreTick - StepTicks)];
        return FixedMath.Abs(shift) > (high - low) / 8 * 7;
    }

    /// <summary>The largest turning point in one direction, favouring the middle of the complex.</summary>
    /// <returns>Its index in the deflection, or the middle when there is none.</returns>
    private int FindLobe(int sign, out int height)
    {
        int[] deflection = _deflection;
        int lobe = DeflectionTicks / 2;
        int tallest = 0;
        for (int i = 1; i < DeflectionTicks - 1; i++)
        {
            int value = sign * deflection[i];
            if (value > tallest && value >= sign * deflection[i - 1] && value >= sign * deflection[i + 1])
            {
                int distance = i - DeflectionTicks / 2;
                int tapered = value / (Taper + distance * distance) * Taper;
                if (tapered > tallest)
                {
                    tallest = tapered;
                    lobe = i;
                }
            }
        }

        height = tallest;
        return lobe;
    }

    private int LobeFractionQ8(int lobe) =>
        FixedMath.VertexQ8(_deflection[lobe - 1], _deflection[lobe], _deflection[lobe + 1]);

    private void LearnPolarity(int leanQ8, bool upIsEarlier)
    {
        if (_polarity == 0)
        {
            _usualLeanQ8 = leanQ8;
            bool leansUp = leanQ8 > 0 || (leanQ8 == 0 && upIsEarlier);
            _polarity = leansUp ? Up : Down;
        }

        _usualLeanQ8 += (leanQ8 - _usualLeanQ8) / LeanMemoryBeats;
        if (_usualLeanQ8 * _polarity < -PolarityHysteresisQ8)
        {
            _polarity = -_polarity;
        }
    }
}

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
