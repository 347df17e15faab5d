using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// Turns the dome's three axes into a pulse: the vector's length, less its drift. The level that drifts is the force
/// holding the dome down, and a lasting change in that is reported.
/// </summary>
internal sealed class Tonometer
{
    /// <summary>Of the trace. Samples come at half this, and every second tick lies between two.</summary>
    public const int RateHz = 100;

    // The level is a running mean of 2.5 s, with a trend so that it does not lag a drift.
    // At first its memory grows with the samples, from QuickSamples, and the trend waits for SettledSamples.
    private const int SlowSamples = 128;
    private const int QuickSamples = 16;
    private const int SettledSamples = 200;

    // Further than this from the level is a jump. A pulse is about 700 of these quarter counts.
    private const int RangeQ2 = 12_000;

    // Raising the arm moves the level by about 2.5 %, and the Earth's field and a warm room by less.
    private const int HoldDownChangePercent = 6;
    private const int HeightChangeCm = 6;

    private readonly ForceDetector _detector;
    private readonly IBeatSink _sink;

    // Since the level was last sought afresh, up to SettledSamples. It is 0 after a break.
    private int _samples;

    // A length is under 2^18 in quarter counts, and its square under 2^36.
    private long _lengthQ2;
    private int _levelQ10;
    private int _trendQ18;
    private int _lastHalfValue;

    // The level when the dome was seated, or 0 until that is known.
    private int _seatedLevelQ10;
    private int _heightCm;

    public Tonometer(IBeatSink sink)
    {
        _sink = sink;
        _detector = new ForceDetector(Trace);
        Detections = _detector.Detections;
    }

    /// <summary>The cleaned force. It falls as the pulse rises, as light does.</summary>
    public readonly Trace Trace = new(samplesPerTick: 1);
    public readonly DetectionQueue Detections;

    /// <summary>How many samples the last call cleaned.</summary>
    public int Count;

    /// <summary>Since when the dome has been held down as it is now.</summary>
    public long SeatedUs;

    /// <summary>One of the samples last cleaned, in quarter counts.</summary>
    public int CleanedQ2(int sample)
    {
        int tick = Trace.Length - 2 * (Count - sample) + 1;
        return Trace.Values[(byte)tick] / -Trace.Gain;
    }

    /// <param name="force">Up to 32 consecutive samples.</param>
    /// <param name="firstTick">The first one's, as the force's clock counts them.</param>
    /// <param name="heightCm">The wrist above the heart.</param>
    public void Process(AxesBlock force, long firstTick, int heightCm)
    {
        if (_samples == 0)
        {
            Start(force.Words[0], firstTick);
        }

        // The blood column moves the level too.
        // Seeking the level afresh takes that out, and brings the pulse back to heart level.
        if (_samples < QuickSamples || FixedMath.Abs(heightCm - _heightCm) > HeightChangeCm)
        {
            _samples = FixedMath.Min(_samples, QuickSamples);
            _heightCm = heightCm;
        }

        if (!TryClean(force.Words, force.Count))
        {
            Break();
            return;
        }

        _detector.Follow();
        if (_samples >= SettledSamples)
        {
            WatchHoldDown(force.TimeUs);
        }
    }

    /// <summary>Looks for the pulse of an R peak that fell at one of the force clock's ticks.</summary>
    public void MeasureAfter(long tick) => _detector.MeasureAfter(Trace.TickAt(tick));

    /// <summary>Samples were lost; or they are spoilt, and the last second with them.</summary>
    public void Break(bool spoilt = false)
    {
        if (_samples != 0)
        {
            _detector.Stop(spoilt);
        }

        _samples = 0;
        Count = 0;
    }

    private void Start(long word, long firstTick)
    {
        // A quarter of each square, so that the sum fits an int.
        int quarterSquares = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            int counts = AxesBlock.Axis(word, axis);
            quarterSquares += counts * counts >> 2;
        }

        _lengthQ2 = 8 * FixedMath.Sqrt(quarterSquares) + 1;
        _levelQ10 = (int)_lengthQ2 << 8;
        _lastHalfValue = 0;
        Trace.Restart((firstTick - 1) << 8);
        _detector.Restart();
    }

    /// <summary>Adds two ticks to the trace for each sample.</summary>
    /// <returns>False after a jump, as when the dome is put on. The block is then left out.</returns>
    private bool TryClean(long[] words, int count)
    {
        int[] values = Trace.Values;
        _samples = FixedMath.Min(_samples + count, SettledSamples);
        int memory = FixedMath.Clamp(_samples, QuickSamples, SlowSamples);
        long lengthQ2 = _lengthQ2;
        int levelQ10 = _levelQ10;
        int lastHalfValue = _lastHalfValue;
        int tick = Trace.Length;

        // Taking the length, removing the level and doubling the rate are fused, which saves 1,400 units a second.
        // PlainTonometer, in the tests, takes them one at a time and must give the same values.
        for (int i = 0; i < count; i++, tick += 2)
        {
            long word = words[i];
            long x = (short)word;
            long y = (short)(word >> 16);
            long z = (short)(word >> 32);

            // One of Newton's steps from the last length is exact for a small change. The 1 keeps it from reaching 0.
            lengthQ2 = (lengthQ2 + ((x * x + y * y + z * z + 1) << 4) / lengthQ2) >> 1;
            int aboveLevelQ10 = ((int)lengthQ2 << 8) - levelQ10;
            levelQ10 += aboveLevelQ10 / memory;

            int halfValue = (aboveLevelQ10 >> 8) * (-Trace.Gain / 2);
            values[(byte)tick] = lastHalfValue + halfValue;
            values[(byte)(tick + 1)] = 2 * halfValue;
            lastHalfValue = halfValue;
        }

        if (lengthQ2 >> 18 != 0 || FixedMath.Abs(lastHalfValue) > RangeQ2 * Trace.Gain / 2)
        {
            return false;
        }

        // The trend's gain is a quarter of the level's own, which damps the two critically.
        _trendQ18 = _samples < SettledSamples ? 0 : _trendQ18 + ((levelQ10 - _levelQ10) >> 1);
        _levelQ10 = levelQ10 + ((_trendQ18 >> 4) * count >> 4);
        _lengthQ2 = lengthQ2;
        _lastHalfValue = lastHalfValue;
        Trace.Length = tick;
        Count = count;
        return true;
    }

    private void WatchHoldDown(long timeUs)
    {
        if (_seatedLevelQ10 == 0)
        {
            _seatedLevelQ10 = _levelQ10;
            return;
        }

        int changePercent = (_levelQ10 - _seatedLevelQ10) / (_seatedLevelQ10 / 100 + 1);
        if (FixedMath.Abs(changePercent) >= HoldDownChangePercent)
        {
            SeatedUs = timeUs;
            _sink.OnEvent(EventCode.HoldDown, changePercent, timeUs);
            _seatedLevelQ10 = _levelQ10;
        }
    }
}
