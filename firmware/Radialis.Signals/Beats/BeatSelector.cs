namespace Radialis.Signals;

/// <summary>
/// Chooses which envelope peaks are beats. Each peak earns what it stands above a threshold, each interval costs what
/// it departs from the rhythm, and the best-scoring chain wins (the Viterbi algorithm). Deciding two seconds late lets
/// a pause recover the weak beat inside it, and a steady rhythm reject a spike.
/// Heights and intervals are log2 in Q8, so scale drops out and every term is under 2^15.
/// </summary>
internal sealed class BeatSelector
{
    /// <summary>A peak is decided once this much signal has followed it.</summary>
    public readonly int LagTicks;

    // Peaks are at least 14 ticks apart and wait at most 204, so at most 15 are ever undecided.
    private const int Capacity = 16;
    private const int Mask = Capacity - 1;

    private const int FloorTicks = 144;
    private const int MinDepthQ8 = 240;
    private const int MostAboveLevelQ8 = 128;
    private const int RhythmSlackQ8 = 24;
    private const int MostEarlyQ8 = 416;
    private const int MostLateQ8 = 256;
    private const int EchoTicks = 55;
    private const int EchoMarginQ8 = 48;
    private const int LongestIntervalTicks = 300;

    // After this long without a beat the signal has probably shrunk, and the expected height halves every 2 s.
    private const int LostTicks = 400;
    private const int LongestDecayTicks = 2400;

    private static readonly short[] IntervalLogQ8 = BuildIntervalLogs();

    private readonly SelectorWeights _weights;
    private readonly int[] _tick = new int[Capacity];
    private readonly short[] _heightQ8 = new short[Capacity];
    private readonly short[] _sharpnessQ8 = new short[Capacity];
    private readonly short[] _floorQ8 = new short[Capacity];

    // The best chain that ends at each peak: its score, counted from the last beat, and the peak before.
    private readonly int[] _score = new int[Capacity];
    private readonly int[] _from = new int[Capacity];

    private readonly RunningMedian _floor;
    private readonly RunningMedian _levelQ8 = new(8);
    private readonly RunningMedian _intervalQ8 = new(8);
    private int _undecided;
    private int _scored;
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

    /// <summary>The envelope peak of the beat last taken.</summary>
    public int BeatTick;

    /// <summary>log2 of that peak over the envelope's floor.</summary>
    public int BeatContrastQ8;

    /// <summary>There is nothing to do until this tick is to be decided.</summary>
    public int NextTick = int.MaxValue;

    /// <summary>A new stretch starts at a tick. Level and rhythm are kept.</summary>
    public void Restart(int tick)
    {
        _undecided = 0;
        _scored = 0;
        _end = 0;
        _hasBeat = false;
        BeatTick = tick;
        NextTick = int.MaxValue;
    }

    /// <summary>Takes the lowest the envelope has been in the last hop, or <see cref="int.MaxValue"/> if it only rose.</summary>
    public void AddFloor(int envelope)
    {
        if (envelope != int.MaxValue)
        {
            _floor.Add(envelope);
        }
    }

    /// <summary>A sharpness of 0 is taken to be the height.</summary>
    public void Add(int tick, int height, int sharpness)
    {
        int slot = _end++ & Mask;
        int heightQ8 = FixedMath.Log2Q8(height);
        _tick[slot] = tick;
        _heightQ8[slot] = (short)heightQ8;
        _sharpnessQ8[slot] = (short)(sharpness == 0 ? heightQ8 : FixedMath.Log2Q8(sharpness));
        NextTick = int.MinValue;
    }

    /// <summary>Decides the peaks up to a tick, stopping at the first that is a beat.</summary>
    public bool TryTakeBeat(int now, int untilTick)
    {
        while (true)
        {
            bool due = _undecided < _end && _tick[_undecided & Mask] <= untilTick;
            if (due && _levelQ8.Count == 0)
            {
                LearnFirstLevel();
            }

            while (_scored < _end && _levelQ8.Count > 0)
            {
                Score(_scored++);
            }

            if (!due)
            {
                NextTick = _undecided < _end ? _tick[_undecided & Mask] : int.MaxValue;
                return false;
            }

            int first = FirstOfBestChain(now);
            if (first < 0 || _tick[first & Mask] > untilTick)
            {
                while (_undecided < _end && _tick[_undecided & Mask] <= untilTick)
                {
                    _undecided++;
                }

                NextTick = _undecided < _end ? _tick[_undecided & Mask] : int.MaxValue;
                return false;
            }

            // The best chain may have changed its mind about a beat already given out.
            _undecided = first + 1;
            if (!_hasBeat || _tick[first & Mask] - BeatTick >= _weights.RefractoryTicks)
            {
                Take(first & Mask);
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
        for (int i = _undecided; i < _end; i++)
        {
            tallest = FixedMath.Max(tallest, _heightQ8[i & Mask]);
        }

        _levelQ8.Add(tallest);
    }

    private void Score(int index)
    {
        SelectorWeights weights = _weights;
        int slot = index & Mask;
        int tick = _tick[slot];
        int sharpnessQ8 = _sharpnessQ8[slot];
        int sinceBeat = tick - BeatTick;
        int best = _hasBeat ? -StepCost(sinceBeat, _beatSharpnessQ8 - sharpnessQ8) : -LateCost(sinceBeat);
        int from = -1;
        for (int i = index - 1; i >= _undecided; i--)
        {
            int score = _score[i & Mask];
            if (score > best)
            {
                score -= StepCost(tick - _tick[i & Mask], _sharpnessQ8[i & Mask] - sharpnessQ8);
                if (score > best)
                {
                    best = score;
                    from = i;
                }
            }
        }

        int floorQ8 = FixedMath.Log2Q8(_floor.Median);
        int levelQ8 = _levelQ8.Median - (FixedMath.Clamp(sinceBeat - LostTicks, 0, LongestDecayTicks) * 5 >> 2);
        int depthQ8 = FixedMath.Clamp((levelQ8 - floorQ8) * weights.DepthShareQ4 >> 4, MinDepthQ8, weights.MaxDepthQ8);
        _score[slot] = best + depthQ8 + FixedMath.Min(_heightQ8[slot] - levelQ8, MostAboveLevelQ8);
        _from[slot] = from;
        _floorQ8[slot] = (short)floorQ8;
    }

    private int StepCost(int ticks, int blunterQ8)
    {
        SelectorWeights weights = _weights;
        if (ticks < weights.RefractoryTicks)
        {
            return short.MaxValue;
        }

        int earlyQ8 = ticks < LostTicks ? _earlyBelowQ8 - IntervalLogQ8[ticks] : 0;
        int cost = earlyQ8 > 0 ? FixedMath.Min(earlyQ8, MostEarlyQ8) * weights.EarlyWeightQ4 >> 4 : LateCost(ticks);
        int echoQ8 =
            ticks < EchoTicks ? blunterQ8 - EchoMarginQ8 - (ticks - weights.RefractoryTicks) * weights.EchoEaseQ8 : 0;
        return echoQ8 > 0 ? cost + (echoQ8 * weights.EchoWeightQ4 >> 4) : cost;
    }

    private int LateCost(int ticks)
    {
        int lateQ8 = ticks <= 0 ? 0 : IntervalLogQ8[ticks < LostTicks ? ticks : LostTicks] - _lateAboveQ8;
        return lateQ8 <= 0 ? 0 : (lateQ8 < MostLateQ8 ? lateQ8 : MostLateQ8) * _weights.LateWeightQ4 >> 4;
    }

    /// <returns>The first undecided peak of the best chain, or −1 when the best is to take none.</returns>
    private int FirstOfBestChain(int now)
    {
        int last = -1;
        int best = -LateCost(now - BeatTick);
        for (int i = _end - 1; i >= _undecided; i--)
        {
            int score = _score[i & Mask];
            if (score > best)
            {
                score -= LateCost(now - _tick[i & Mask]);
                if (score > best)
                {
                    best = score;
                    last = i;
                }
            }
        }

        int first = -1;
        for (; last >= _undecided; last = _from[last & Mask])
        {
            first = last;
        }

        return first;
    }

    private void Take(int slot)
    {
        int ticks = _tick[slot] - BeatTick;
        if (ticks > LostTicks)
        {
            _levelQ8.Clear();
        }
        else if (_hasBeat && ticks < LongestIntervalTicks)
        {
            LearnRhythm(IntervalLogQ8[ticks]);
        }

        _hasBeat = true;
        BeatTick = _tick[slot];
        _beatSharpnessQ8 = _sharpnessQ8[slot];
        _levelQ8.Add(_heightQ8[slot]);

        // The floor before the beat or after it, whichever is higher, so both ends of a burst of noise are seen.
        BeatContrastQ8 = _heightQ8[slot] - FixedMath.Max(_floorQ8[slot], FixedMath.Log2Q8(_floor.Median));

        // Counting from this beat keeps scores small for ever.
        int score = _score[slot];
        for (int i = _undecided; i < _end; i++)
        {
            _score[i & Mask] -= score;
        }
    }

    private void LearnRhythm(int intervalQ8)
    {
        if (_intervalQ8.Count > 0)
        {
            _unrestQ8 += (FixedMath.Min(FixedMath.Abs(intervalQ8 - _intervalQ8.Median), 128) - _unrestQ8) / 8;
        }

        _intervalQ8.Add(intervalQ8);
        int slackQ8 = RhythmSlackQ8 + (_unrestQ8 * _weights.UnrestWeightQ4 >> 4);
        _earlyBelowQ8 = _intervalQ8.Median - slackQ8;
        _lateAboveQ8 = _intervalQ8.Median + slackQ8;
    }
}
