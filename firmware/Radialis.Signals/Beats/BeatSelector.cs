namespace Radialis.Signals;

/// <summary>
/// Chooses which envelope peaks are beats. Each peak earns what it stands above a threshold, each interval costs what
/// it departs from the rhythm, and the best-scoring chain wins (the Viterbi algorithm). Deciding two seconds late lets
/// a pause recover the weak beat inside it, and a steady rhythm reject a spike.
/// Heights and intervals are log2 in Q8, so scale drops out and every term is under 2^15.
/// </summary>
internal sealed class BeatSelector
{
    // Peaks are at least 14 ticks apart and wait at most 204, so at most 15 are ever undecided.
    private const int Capacity = 16;
    private const int Mask = Capacity - 1;
    private const int NoPeak = -1;

    // The floor is a median over this long, and the level and the rhythm are medians over this many beats.
    private const int FloorTicks = 144;
    private const int MemoryBeats = 8;

    // The threshold lies at least MinDepthQ8 below the level. Height earns nothing more beyond MostAboveLevelQ8.
    private const int MinDepthQ8 = 240;
    private const int MostAboveLevelQ8 = 128;

    // An interval within the slack of the usual one is free, and its cost stops growing at these limits.
    private const int RhythmSlackQ8 = 24;
    private const int MostEarlyQ8 = 416;
    private const int MostLateQ8 = 256;

    // A peak this soon after another, and blunter by more than the margin, may be its echo: a T or dicrotic wave.
    private const int EchoTicks = 55;
    private const int EchoMarginQ8 = 48;

    // The rhythm is learned from intervals under this. Unrest is the running mean of their departures from it.
    private const int LongestIntervalTicks = 300;
    private const int MostUnrestQ8 = 128;

    // After this long without a beat the signal has probably shrunk, and the expected height halves every 2 s.
    private const int LostTicks = 400;
    private const int LongestDecayTicks = 2400;
    private const int DecayPerTickQ10 = 5;

    private static readonly short[] IntervalLogQ8 = BuildIntervalLogs();

    private readonly SelectorWeights _weights;

    // The peaks, in rings. Peaks are numbered from the start of the segment, and peak n is at n & Mask.
    private readonly int[] _ticks = new int[Capacity];
    private readonly short[] _heightsQ8 = new short[Capacity];
    private readonly short[] _sharpnessesQ8 = new short[Capacity];
    private readonly short[] _floorsQ8 = new short[Capacity];

    // The best chain that ends at each peak: its score, counted from the last beat, and the peak before.
    private readonly int[] _scores = new int[Capacity];
    private readonly int[] _predecessors = new int[Capacity];

    private readonly RunningMedian _floor;
    private readonly RunningMedian _levelQ8 = new(MemoryBeats);
    private readonly RunningMedian _intervalQ8 = new(MemoryBeats);

    // Peak numbers.
    private int _firstUndecided;
    private int _firstUnscored;
    private int _end;

    private bool _hasBeat;
    private int _beatSharpnessQ8;
    private int _unrestQ8;

    // Intervals between these cost nothing. Until the rhythm is known, that is all of them.
    private int _earlyBelowQ8;
    private int _lateAboveQ8 = short.MaxValue;

    public BeatSelector(SelectorWeights weights)
    {
        _weights = weights;
        _floor = new RunningMedian((FloorTicks / weights.HopTicks) | 1);
        LagTicks = weights.LagTicks;
    }

    /// <summary>A peak is decided once this much signal has followed it.</summary>
    public readonly int LagTicks;

    /// <summary>The envelope peak of the beat last taken.</summary>
    public int BeatTick;

    /// <summary>log2 of that peak over the envelope's floor.</summary>
    public int BeatContrastQ8;

    /// <summary>There is nothing to do until this tick is to be decided.</summary>
    public int NextTick = int.MaxValue;

    /// <summary>A new segment starts at a tick. Level and rhythm are kept.</summary>
    public void Restart(int tick)
    {
        _firstUndecided = 0;
        _firstUnscored = 0;
        _end = 0;
        _hasBeat = false;
        BeatTick = tick;
        NextTick = int.MaxValue;
    }

    /// <summary>Takes the envelope's lowest in the last hop, or <see cref="int.MaxValue"/> if it only rose.</summary>
    public void AddFloor(int envelope)
    {
        if (envelope != int.MaxValue)
        {
            _floor.Add(envelope);
        }
    }

    /// <summary>Takes an envelope peak. A sharpness of 0 is taken to be the height.</summary>
    public void Add(int tick, int height, int sharpness)
    {
        int slot = _end & Mask;
        _end++;
        int heightQ8 = FixedMath.Log2Q8(height);
        _ticks[slot] = tick;
        _heightsQ8[slot] = (short)heightQ8;
        _sharpnessesQ8[slot] = (short)(sharpness == 0 ? heightQ8 : FixedMath.Log2Q8(sharpness));
        NextTick = int.MinValue;
    }

    /// <summary>Decides the peaks up to a tick, stopping at the first that is a beat.</summary>
    public bool TryTakeBeat(int now, int untilTick)
    {
        while (true)
        {
            bool due = _firstUndecided < _end && _ticks[_firstUndecided & Mask] <= untilTick;
            if (due && _levelQ8.Count == 0)
            {
                LearnFirstLevel();
            }

            while (_firstUnscored < _end && _levelQ8.Count > 0)
            {
                Score(_firstUnscored);
                _firstUnscored++;
            }

            int peak = due ? FirstOfBestChain(now) : NoPeak;
            if (peak == NoPeak || _ticks[peak & Mask] > untilTick)
            {
                RejectUntil(untilTick);
                return false;
            }

            // The best chain may have changed its mind about a beat already given out.
            _firstUndecided = peak + 1;
            if (!_hasBeat || _ticks[peak & Mask] - BeatTick >= _weights.RefractoryTicks)
            {
                Take(peak & Mask);
                return true;
            }
        }
    }

    private static short[] BuildIntervalLogs()
    {
        short[] logs = new short[LostTicks + 1];
        for (int ticks = 0; ticks <= LostTicks; ticks++)
        {
            logs[ticks] = (short)FixedMath.Log2Q8(ticks);
        }

        return logs;
    }

    private void LearnFirstLevel()
    {
        int tallest = 0;
        for (int i = _firstUndecided; i < _end; i++)
        {
            tallest = FixedMath.Max(tallest, _heightsQ8[i & Mask]);
        }

        _levelQ8.Add(tallest);
    }

    /// <summary>Decides that no peak up to a tick is a beat.</summary>
    private void RejectUntil(int untilTick)
    {
        for (; _firstUndecided < _end; _firstUndecided++)
        {
            int tick = _ticks[_firstUndecided & Mask];
            if (tick > untilTick)
            {
                NextTick = tick;
                return;
            }
        }

        NextTick = int.MaxValue;
    }

    /// <summary>Finds the best chain that ends at a peak: straight from the last beat, or by an earlier peak.</summary>
    private void Score(int peak)
    {
        int[] scores = _scores;
        int firstUndecided = _firstUndecided;
        int slot = peak & Mask;
        int tick = _ticks[slot];
        int sharpnessQ8 = _sharpnessesQ8[slot];
        int sinceBeatTicks = tick - BeatTick;
        int best = _hasBeat ? -StepCost(sinceBeatTicks, _beatSharpnessQ8 - sharpnessQ8) : -LateCost(sinceBeatTicks);
        int predecessor = NoPeak;
        for (int earlier = peak - 1; earlier >= firstUndecided; earlier--)
        {
            // No cost is negative, so a chain that is already behind need not have its cost worked out.
            int score = scores[earlier & Mask];
            if (score > best)
            {
                score -= StepCost(tick - _ticks[earlier & Mask], _sharpnessesQ8[earlier & Mask] - sharpnessQ8);
                if (score > best)
                {
                    best = score;
                    predecessor = earlier;
                }
            }
        }

        int floorQ8 = FixedMath.Log2Q8(_floor.Median);
        scores[slot] = best + Reward(_heightsQ8[slot], floorQ8, sinceBeatTicks);
        _predecessors[slot] = predecessor;
        _floorsQ8[slot] = (short)floorQ8;
    }

    /// <summary>How far a peak stands above the threshold, which lies between the beats' level and the floor.</summary>
    private int Reward(int heightQ8, int floorQ8, int sinceBeatTicks)
    {
        int levelQ8 = _levelQ8.Median;
        if (sinceBeatTicks > LostTicks)
        {
            int decayTicks = FixedMath.Min(sinceBeatTicks - LostTicks, LongestDecayTicks);
            levelQ8 -= decayTicks * DecayPerTickQ10 >> 2;
        }

        int depthQ8 = (levelQ8 - floorQ8) * _weights.DepthShareQ4 >> 4;
        depthQ8 = FixedMath.Clamp(depthQ8, MinDepthQ8, _weights.MaxDepthQ8);
        return depthQ8 + FixedMath.Min(heightQ8 - levelQ8, MostAboveLevelQ8);
    }

    /// <summary>The cost of an interval, given how much blunter its second peak is than its first.</summary>
    private int StepCost(int ticks, int blunterQ8)
    {
        SelectorWeights weights = _weights;
        if (ticks < weights.RefractoryTicks)
        {
            return short.MaxValue;
        }

        int earlyQ8 = ticks < LostTicks ? _earlyBelowQ8 - IntervalLogQ8[ticks] : 0;
        int cost = earlyQ8 > 0 ? FixedMath.Min(earlyQ8, MostEarlyQ8) * weights.EarlyWeightQ4 >> 4 : LateCost(ticks);
        if (ticks < EchoTicks)
        {
            int allowedQ8 = EchoMarginQ8 + (ticks - weights.RefractoryTicks) * weights.EchoEaseQ8;
            if (blunterQ8 > allowedQ8)
            {
                cost += (blunterQ8 - allowedQ8) * weights.EchoWeightQ4 >> 4;
            }
        }

        return cost;
    }

    private int LateCost(int ticks)
    {
        if (ticks <= 0)
        {
            return 0;
        }

        int lateQ8 = IntervalLogQ8[ticks < LostTicks ? ticks : LostTicks] - _lateAboveQ8;
        if (lateQ8 <= 0)
        {
            return 0;
        }

        return (lateQ8 < MostLateQ8 ? lateQ8 : MostLateQ8) * _weights.LateWeightQ4 >> 4;
    }

    /// <returns>The first undecided peak of the best chain, or <see cref="NoPeak"/> if taking none is best.</returns>
    private int FirstOfBestChain(int now)
    {
        int[] scores = _scores;
        int firstUndecided = _firstUndecided;

        // Each chain still owes the cost of the pause from its last peak until now.
        int last = NoPeak;
        int best = -LateCost(now - BeatTick);
        for (int peak = _end - 1; peak >= firstUndecided; peak--)
        {
            int score = scores[peak & Mask];
            if (score > best)
            {
                score -= LateCost(now - _ticks[peak & Mask]);
                if (score > best)
                {
                    best = score;
                    last = peak;
                }
            }
        }

        int[] predecessors = _predecessors;
        int first = NoPeak;
        for (int peak = last; peak >= firstUndecided; peak = predecessors[peak & Mask])
        {
            first = peak;
        }

        return first;
    }

    private void Take(int slot)
    {
        int tick = _ticks[slot];
        int heightQ8 = _heightsQ8[slot];
        int ticks = tick - BeatTick;
        if (ticks > LostTicks)
        {
            _levelQ8.Clear();
        }
        else if (_hasBeat && ticks < LongestIntervalTicks)
        {
            LearnRhythm(IntervalLogQ8[ticks]);
        }

        _hasBeat = true;
        BeatTick = tick;
        _beatSharpnessQ8 = _sharpnessesQ8[slot];
        _levelQ8.Add(heightQ8);

        // The floor before the beat or after it, whichever is higher, so both ends of a burst of noise are seen.
        int floorQ8 = FixedMath.Max(_floorsQ8[slot], FixedMath.Log2Q8(_floor.Median));
        BeatContrastQ8 = heightQ8 - floorQ8;

        // Counting from this beat keeps scores small for ever.
        int[] scores = _scores;
        int beatScore = scores[slot];
        int end = _end;
        for (int peak = _firstUndecided; peak < end; peak++)
        {
            scores[peak & Mask] -= beatScore;
        }
    }

    private void LearnRhythm(int intervalQ8)
    {
        RunningMedian usualQ8 = _intervalQ8;
        if (usualQ8.Count > 0)
        {
            int departureQ8 = FixedMath.Min(FixedMath.Abs(intervalQ8 - usualQ8.Median), MostUnrestQ8);
            _unrestQ8 += (departureQ8 - _unrestQ8) / MemoryBeats;
        }

        usualQ8.Add(intervalQ8);
        int slackQ8 = RhythmSlackQ8 + (_unrestQ8 * _weights.UnrestWeightQ4 >> 4);
        _earlyBelowQ8 = usualQ8.Median - slackQ8;
        _lateAboveQ8 = usualQ8.Median + slackQ8;
    }
}
