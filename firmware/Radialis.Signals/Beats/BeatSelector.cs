namespace Radialis.Signals;

/// <summary>
/// Chooses which envelope peaks are beats. Each peak earns what it stands above a threshold, each interval costs what
/// it departs from the rhythm, and the best-scoring chain wins (the Viterbi algorithm). Deciding two seconds late lets
/// a pause recover the weak beat inside it, and a steady rhythm reject a spike.
/// Heights and intervals are log2 in Q8, so scale drops out and every term is under 2^15.
/// </summary>
internal sealed class BeatSelector
{
    // Peaks are at least 13 ticks apart and wait at most 204, so at most 16 are ever undecided.
    private const int Capacity = 16;
    private const int Mask = Capacity - 1;
    private const int NoPeak = -1;

    // The floor is a median over this long, and the level is a median over this many beats.
    private const int FloorTicks = 144;
    private const int MemoryBeats = 8;

    // The threshold lies at least MinDepthQ8 below the level. Height earns nothing more beyond MostAboveLevelQ8.
    private const int MinDepthQ8 = 240;
    private const int StrictDepthQ8 = 352;
    private const int MostAboveLevelQ8 = 128;

    // The threshold sinks only as the level's lead over the floor grows past this.
    private const int NoiseContrastQ8 = 416;

    // No pause makes a peak worth taking that is this far under the threshold.
    private const int HopelessQ8 = 384;

    // A peak soon after another, and blunter by more than this, may be its echo: a T or dicrotic wave.
    private const int EchoMarginQ8 = 32;

    // After this long without a beat the signal has probably shrunk, and the expected height halves every 2 s.
    private const int LostTicks = ExpectedRhythm.LongestTicks;
    private const int LongestDecayTicks = 2400;
    private const int DecayPerTickQ10 = 5;

    // A level that rests on fewer beats than this may be an artefact's, and is given up sooner and faster.
    private const int SureBeats = 3;
    private const int UnsureLostTicks = 200;
    private const int UnsureDecayPerTickQ10 = 16;

    // Leniency begins at this unrest, and each step of it lowers the threshold by this much.
    private const int CalmUnrestQ8 = 24;
    private const int DepthPerLeniencyQ8 = 24;

    // A rhythm that was given from outside is kept to for this long.
    private const int GuidedTicks = 300;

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
    private readonly ExpectedRhythm _rhythm;
    private readonly EchoHabit _echoes;

    // Peak numbers.
    private int _firstUndecided;
    private int _firstUnscored;
    private int _end;

    private bool _hasBeat;
    private int _beatSharpnessQ8;
    private int _guidedUntilTick;

    public BeatSelector(SelectorWeights weights)
    {
        _weights = weights;
        _floor = new RunningMedian((FloorTicks / weights.HopTicks) | 1);
        _rhythm = new ExpectedRhythm(weights);
        _echoes = new EchoHabit(weights);
        LagTicks = weights.LagTicks;
    }

    /// <summary>A peak is decided once this much signal has followed it.</summary>
    public readonly int LagTicks;

    /// <summary>The envelope peak of the beat last taken.</summary>
    public int BeatTick;

    /// <summary>From the beat before to that one, or 0 if it is the first of its segment.</summary>
    public int BeatIntervalTicks;

    /// <summary>log2 of that peak over the usual beat's.</summary>
    public int BeatOverLevelQ8;

    /// <summary>log2 of that peak over the envelope's floor.</summary>
    public int BeatContrastQ8;

    /// <summary>log2 of the usual beat's envelope peak, or 0 before the first.</summary>
    public int LevelQ8;

    /// <summary>
    /// From 0 to 16 as the rhythm grows uneven, for a signal in which the early beats of such a rhythm are faint.
    /// </summary>
    public int LeniencyQ4;

    /// <summary>The lesser peaks are noise, so the threshold is to be high, and set by the taller beats.</summary>
    public bool IsStrict;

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

    /// <summary>Takes an interval that another signal is sure of, to learn from in place of its own.</summary>
    public void Guide(int intervalTicks)
    {
        _guidedUntilTick = BeatTick + GuidedTicks;
        LearnRhythm(intervalTicks);
    }

    /// <summary>Whether an envelope peak is tall enough to be worth adding. Most P and T waves are not.</summary>
    public bool MayBeBeat(int tick, int heightQ8) =>
        heightQ8 > LevelQ8 - _weights.MaxDepthQ8 - HopelessQ8 - LeniencyQ4 * DepthPerLeniencyQ8
        || _levelQ8.Count < SureBeats
        || tick - BeatTick > LostTicks;

    /// <summary>Takes an envelope peak, unless it is the usual echo of the one before.</summary>
    public void Add(int tick, int heightQ8, int sharpnessQ8)
    {
        int keennessQ8 = _weights.EchoMayBeTaller ? sharpnessQ8 - heightQ8 : sharpnessQ8;
        if (_echoes.IsEcho(tick, heightQ8, keennessQ8, LevelQ8))
        {
            return;
        }

        int slot = _end & Mask;
        _end++;
        _ticks[slot] = tick;
        _heightsQ8[slot] = (short)heightQ8;
        _sharpnessesQ8[slot] = (short)sharpnessQ8;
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

    private void LearnFirstLevel()
    {
        int tallest = 0;
        for (int i = _firstUndecided; i < _end; i++)
        {
            tallest = FixedMath.Max(tallest, _heightsQ8[i & Mask]);
        }

        _levelQ8.Add(tallest);
        LevelQ8 = tallest;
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
        int best = _hasBeat
            ? -StepCost(sinceBeatTicks, _beatSharpnessQ8 - sharpnessQ8)
            : -_rhythm.LateCost(sinceBeatTicks);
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
        SelectorWeights weights = _weights;
        int levelQ8 = LevelQ8;
        bool isSure = _levelQ8.Count >= SureBeats;
        int lostTicks = sinceBeatTicks - (isSure ? LostTicks : UnsureLostTicks);
        if (lostTicks > 0)
        {
            int decayPerTickQ10 = isSure ? DecayPerTickQ10 : UnsureDecayPerTickQ10;
            levelQ8 -= FixedMath.Min(lostTicks, LongestDecayTicks) * decayPerTickQ10 >> 2;
        }

        int depthQ8 = (levelQ8 - floorQ8 - NoiseContrastQ8) * weights.DepthShareQ4 >> 4;
        depthQ8 = FixedMath.Clamp(depthQ8, MinDepthQ8, weights.MaxDepthQ8) + LeniencyQ4 * DepthPerLeniencyQ8;
        return (IsStrict ? StrictDepthQ8 : depthQ8) + FixedMath.Min(heightQ8 - levelQ8, MostAboveLevelQ8);
    }

    /// <summary>The cost of an interval, given how much blunter its second peak is than its first.</summary>
    private int StepCost(int ticks, int blunterQ8)
    {
        SelectorWeights weights = _weights;
        if (ticks < weights.RefractoryTicks)
        {
            return short.MaxValue;
        }

        int cost = _rhythm.Cost(ticks);
        if (ticks < weights.EchoTicks)
        {
            int allowedQ8 = EchoMarginQ8 + (ticks - weights.RefractoryTicks) * weights.EchoEaseQ8;
            if (blunterQ8 > allowedQ8)
            {
                cost += (blunterQ8 - allowedQ8) * weights.EchoWeightQ4 >> 4;
            }
        }

        return cost;
    }

    /// <returns>The first undecided peak of the best chain, or <see cref="NoPeak"/> if taking none is best.</returns>
    private int FirstOfBestChain(int now)
    {
        int[] scores = _scores;
        int firstUndecided = _firstUndecided;

        // Each chain still owes the cost of the pause from its last peak until now.
        int last = NoPeak;
        int best = -_rhythm.LateCost(now - BeatTick);
        for (int peak = _end - 1; peak >= firstUndecided; peak--)
        {
            int score = scores[peak & Mask];
            if (score > best)
            {
                score -= _rhythm.LateCost(now - _ticks[peak & Mask]);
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
        if (ticks > (_levelQ8.Count >= SureBeats ? LostTicks : UnsureLostTicks))
        {
            _levelQ8.Clear();
        }
        else if (_hasBeat && tick >= _guidedUntilTick)
        {
            LearnRhythm(ticks);
        }

        BeatOverLevelQ8 = heightQ8 - LevelQ8;
        BeatIntervalTicks = _hasBeat ? ticks : 0;
        _hasBeat = true;
        BeatTick = tick;
        _beatSharpnessQ8 = _sharpnessesQ8[slot];
        _levelQ8.Add(heightQ8);
        LevelQ8 = IsStrict ? _levelQ8.Ranked(_levelQ8.Count * 3 / 4) : _levelQ8.Median;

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

    private void LearnRhythm(int intervalTicks)
    {
        _rhythm.Learn(intervalTicks);
        if (IsStrict)
        {
            // A rhythm that was learned from noise would fill each true interval with more of it.
            _rhythm.ExcusePauses();
            LeniencyQ4 = 0;
        }
        else if (_weights.HasFaintEarlyBeats)
        {
            // Echoes that were taken for beats make a rhythm look uneven, and leniency would only take more of them.
            LeniencyQ4 = _echoes.IsCertain() ? 0 : FixedMath.Clamp((_rhythm.UnrestQ8 - CalmUnrestQ8) / 2, 0, 16);
        }
    }
}
