namespace Radialis.Signals;

/// <summary>
/// Finds R peaks in 18-bit ECG samples of about 0.16 µV. Every step treats up and down alike,
/// so swapped leads give exactly the same times.
/// </summary>
internal sealed class RPeakDetector : BeatDetector
{
    private const int StillCounts = 25;

    // The envelope of a QRS of about 20 µV.
    private const int SmallestPeak = 600 * Trace.Gain;

    // A second difference over ±30 ms peaks near 13 Hz: it removes wander and passes little of a T wave.
    private const int CurveTicks = 3;
    private const int WindowTicks = 10;
    private const int HoldTicks = 16;

    private const int SearchTicks = 5;
    private const int BaselineTicks = 7;
    private const int StepTicks = 12;

    // A lobe at distance d from the middle of the complex counts Taper / (Taper + d²) of its height.
    private const int Taper = 48;

    // In log2 Q8. Timing beats on the other lobe would look like a jump in pressure, so it takes a clear lead.
    private const int PolarityHysteresisQ8 = 96;

    private const int TypicalPercent = 90;
    private const int UnlikePercent = 70;

    // log2 Q8 of the envelope's peak over its floor. Noise alone is near 320, and clean beats are near 1,300.
    private const int NoiseContrastQ8 = 480;
    private const int TypicalContrastQ8 = 640;
    private const int ClearContrastQ8 = 768;

    private readonly int[] _deflection = new int[2 * SearchTicks + 3];
    private readonly ShapeTemplate _template = new(16);
    private int _leanQ8;
    private int _polarity;

    public RPeakDetector(Trace trace)
        : base(trace, SelectorWeights.ForEcg(), StillCounts, SmallestPeak) { }

    // The summed size of a second difference. ECG trace values span under 2^25, a curve is under 2^26, and ten of them under 2^30.
    protected override int Search(int tick, int end)
    {
        int[] values = Values;
        int[] terms = Terms;
        int sum = Envelope;
        int peak = Peak;
        int due = DueTick;
        int floor = int.MaxValue;
        for (; tick < end; tick++)
        {
            int curve =
                (values[(byte)(tick - CurveTicks)] << 1) - values[(byte)tick] - values[(byte)(tick - 2 * CurveTicks)];
            int change = (terms[tick & 15] = curve < 0 ? -curve : curve) - terms[(tick - WindowTicks) & 15];
            sum += change;
            if (change <= 0)
            {
                if (sum < floor)
                {
                    floor = sum;
                }
            }
            else if (sum > peak)
            {
                peak = sum;
                due = tick + HoldTicks;
            }

            if (tick == due)
            {
                Offer(tick - HoldTicks, peak);
                peak = 0;
            }
        }

        Envelope = sum;
        Peak = peak;
        DueTick = due;
        return floor;
    }

    // The tightest bend: a QRS has corners, and even a tall T wave has none.
    protected override int Sharpness(int peakTick)
    {
        int[] values = Values;
        int last = peakTick - CurveTicks + 1;
        int tick = last - WindowTicks;
        int value = values[(byte)(tick - 1)];
        int slope = value - values[(byte)(tick - 2)];
        int sharpest = 1;
        for (; tick <= last; tick++)
        {
            int step = values[(byte)tick] - value;
            int bend = step < slope ? slope - step : step - slope;
            if (bend > sharpest)
            {
                sharpest = bend;
            }

            value += step;
            slope = step;
        }

        return sharpest;
    }

    protected override bool TryMeasure(int peakTick, int contrastQ8, Detection beat)
    {
        int centre = SlopeCentre(peakTick - CurveTicks - WindowTicks / 2);
        int firstTick = centre - SearchTicks - 1;
        if (firstTick < First || centre + SearchTicks + BaselineTicks + 1 >= End)
        {
            return false;
        }

        FillDeflection(firstTick);
        int up = FindLobe(1, out int upHeight);
        int down = FindLobe(-1, out int downHeight);
        int leanQ8 = FixedMath.Clamp(FixedMath.Log2Q8(upHeight) - FixedMath.Log2Q8(downHeight), -512, 512);
        LearnPolarity(leanQ8, up < down);

        // A typical beat is timed on the learned lobe. An odd one, such as an ectopic, on its largest.
        int lobe = _polarity > 0 ? up : down;
        int fractionQ8 = LobeFractionQ8(lobe);
        int match = _template.Match(Values, firstTick + lobe - 8 + (fractionQ8 >> 8), fractionQ8 & 255, 1);
        if (match < UnlikePercent && IsStep(centre))
        {
            return false;
        }

        if (leanQ8 * _polarity < (match < TypicalPercent ? 0 : -PolarityHysteresisQ8))
        {
            lobe = _polarity > 0 ? down : up;
            fractionQ8 = LobeFractionQ8(lobe);
        }

        beat.PositionQ8 = Trace.PositionQ8(firstTick + lobe, fractionQ8);
        beat.Quality = match;
        beat.Doubtful = contrastQ8 < FixedMath.Min(TypicalContrastQ8 + 8 * (TypicalPercent - match), ClearContrastQ8);
        beat.NoiseLike = contrastQ8 < NoiseContrastQ8;
        return true;
    }

    /// <summary>The tick around which the squared slope is balanced. Squares are under 2^50.</summary>
    private int SlopeCentre(int tick)
    {
        int[] values = Values;
        long energy = 1;
        long moment = 0;
        int last = FixedMath.Min(8, End - 2 - tick);
        for (int offset = -8; offset <= last; offset++)
        {
            long slope = values[(byte)(tick + offset + 1)] - values[(byte)(tick + offset - 1)];
            slope *= slope;
            energy += slope;
            moment += slope * offset;
        }

        return tick + (((int)(2 * moment / energy) + 1) >> 1);
    }

    /// <summary>A QRS comes back. An electrode that slips moves the signal one way, and leaves it there.</summary>
    private bool IsStep(int centre)
    {
        int[] values = Values;
        int low = int.MaxValue;
        int high = 0;
        for (int tick = centre - StepTicks; tick <= centre + StepTicks; tick += 2)
        {
            int value = values[(byte)tick];
            low = value < low ? value : low;
            high = value > high ? value : high;
        }

        return FixedMath.Abs(values[(byte)(centre + StepTicks)] - values[(byte)(centre - StepTicks)])
            > (high - low) / 8 * 7;
    }

    /// <summary>The signal less its local mean, times the 15 ticks of that mean: under 2^29.</summary>
    private void FillDeflection(int firstTick)
    {
        int[] values = Values;
        int[] deflection = _deflection;
        int sum = 0;
        int ahead = firstTick - BaselineTicks;
        for (int end = firstTick + BaselineTicks; ahead < end; ahead++)
        {
            sum += values[(byte)ahead];
        }

        for (int i = 0; i < 2 * SearchTicks + 3; i++, ahead++)
        {
            sum += values[(byte)ahead];
            deflection[i] = (2 * BaselineTicks + 1) * values[(byte)(ahead - BaselineTicks)] - sum;
            sum -= values[(byte)(ahead - 2 * BaselineTicks)];
        }
    }

    /// <summary>The largest turning point in one direction, favouring the middle of the complex.</summary>
    /// <returns>Its index in the deflection, or the middle when there is none.</returns>
    private int FindLobe(int sign, out int height)
    {
        int[] deflection = _deflection;
        int best = SearchTicks + 1;
        height = 0;
        for (int i = 1; i <= 2 * SearchTicks + 1; i++)
        {
            int value = sign * deflection[i];
            if (value > height && value >= sign * deflection[i - 1] && value >= sign * deflection[i + 1])
            {
                int distance = i - SearchTicks - 1;
                value = value / (Taper + distance * distance) * Taper;
                if (value > height)
                {
                    height = value;
                    best = i;
                }
            }
        }

        return best;
    }

    private int LobeFractionQ8(int lobe) =>
        FixedMath.VertexQ8(_deflection[lobe - 1], _deflection[lobe], _deflection[lobe + 1]);

    private void LearnPolarity(int leanQ8, bool upIsEarlier)
    {
        if (_polarity == 0)
        {
            _leanQ8 = leanQ8;
            _polarity = leanQ8 > 0 || (leanQ8 == 0 && upIsEarlier) ? 1 : -1;
        }

        _leanQ8 += (leanQ8 - _leanQ8) / 32;
        if (_leanQ8 * _polarity < -PolarityHysteresisQ8)
        {
            _polarity = -_polarity;
        }
    }
}
