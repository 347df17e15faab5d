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

    // Contrast is log2 Q8 of the envelope's peak over its floor. Noise alone is near 300, and clean beats near 1,400.
    // Under the first of these a beat is like noise, unless it matches better than noise does.
    private const int NoiseContrastQ8 = 512;
    private const int UnlikeNoisePercent = 93;
    private const int ClearContrastQ8 = 896;

    // Noise comes in bursts, so a running mean of the contrast counts too. No beat adds more than the most to it.
    private const int ContrastMemoryBeats = 4;
    private const int MostContrastQ8 = 1100;

    // A perfect beat needs the least contrast. Each point of match that it lacks needs more, and so does each step by
    // which its size, in log2 Q8, is off by more than the slack.
    private const int LeastContrastQ8 = 448;
    private const int BestPercent = 99;
    private const int ContrastPerPercentQ8 = 24;
    private const int SizeSlackQ8 = 96;
    private const int ContrastPerSize = 4;

    private readonly int[] _deflection = new int[DeflectionTicks];
    private readonly ShapeTemplate _template = new(ShapeTicks);
    private int _usualLeanQ8;
    private int _recentContrastQ8;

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

        beat.PositionQ8 = Trace.PositionQ8(deflectionTick + lobe, fractionQ8);
        beat.Quality = matchPercent;
        beat.Doubtful = IsDoubtful(contrastQ8, matchPercent);
        beat.NoiseLike = contrastQ8 < NoiseContrastQ8 && matchPercent < UnlikeNoisePercent;
        return true;
    }

    /// <summary>
    /// Against a quiet background any complex is a beat, however odd. Against a busy one, which may be noise or only
    /// large T waves, it must have the usual shape and size.
    /// </summary>
    private bool IsDoubtful(int contrastQ8, int matchPercent)
    {
        int recentQ8 = _recentContrastQ8 == 0 ? contrastQ8 : _recentContrastQ8;
        recentQ8 += (FixedMath.Min(contrastQ8, MostContrastQ8) - recentQ8) / ContrastMemoryBeats;
        _recentContrastQ8 = recentQ8;
        int leastQ8 = contrastQ8 < recentQ8 ? contrastQ8 : recentQ8;
        if (leastQ8 >= ClearContrastQ8)
        {
            return false;
        }

        int oddSizeQ8 = FixedMath.Max(FixedMath.Abs(Selector.BeatOverLevelQ8) - SizeSlackQ8, 0);
        int neededQ8 = LeastContrastQ8 + ContrastPerPercentQ8 * (BestPercent - matchPercent);
        return leastQ8 < neededQ8 + ContrastPerSize * oddSizeQ8;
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
