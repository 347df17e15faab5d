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

    // The level is a running mean of 2.5 s, with a trend so that it does not lag a drift. At first it is of what there is.
    private const int SlowSamples = 128;
    private const int QuickSamples = 16;
    private const int SettledSamples = 200;

    // In quarter counts, of which a pulse is about 700.
    private const int Range = 12_000;

    // Raising the arm moves the level by about 2.5 %, and the Earth's field and a warm room by less.
    private const int HoldDownChangePercent = 6;
    private const int HeightChangeCm = 6;

    private readonly Trace _trace = new(1);
    private readonly ForceDetector _detector;
    private readonly IBeatSink _sink;
    private int _samples;

    // A length is under 2^18 in quarter counts, and its square under 2^36.
    private long _lengthQ2;
    private int _levelQ10;
    private int _trendQ18;
    private int _lastHalf;
    private int _seatedQ10;
    private int _heightCm;

    public Tonometer(IBeatSink sink)
    {
        _sink = sink;
        _detector = new ForceDetector(_trace);
        Findings = _detector.Findings;
    }

    public readonly DetectionQueue Findings;

    /// <summary>How many samples the last call cleaned.</summary>
    public int Count;

    /// <summary>Since when the dome has been held down as it is now.</summary>
    public long SeatedUs;

    /// <summary>One of the samples last cleaned, in quarter counts.</summary>
    public int CleanedQ2(int sample) => _trace.Values[(byte)(_trace.Length - 2 * (Count - sample) + 1)] / -Trace.Gain;

    /// <param name="force">Up to 32 consecutive samples.</param>
    /// <param name="firstTick">The first one's, as the force's clock counts them.</param>
    /// <param name="heightCm">The wrist above the heart.</param>
    public void Process(AxesBlock force, long firstTick, int heightCm)
    {
        if (_samples == 0)
        {
            Start(force.Words[0], firstTick);
        }

        // The blood column moves the level too. Finding the level afresh takes that out, and brings the pulse back to heart level.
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
    public void MeasureAfter(long tick) => _detector.MeasureAfter(_trace.TickAt(tick));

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
        int quarters = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            quarters += AxesBlock.Axis(word, axis) * AxesBlock.Axis(word, axis) >> 2;
        }

        _lengthQ2 = 8 * FixedMath.Sqrt(quarters) + 1;
        _levelQ10 = (int)_lengthQ2 << 8;
        _lastHalf = 0;
        _trace.Restart((firstTick - 1) << 8);
        _detector.Restart();
    }

    /// <summary>The trace falls as the pulse rises, as light does.</summary>
    /// <returns>False after a jump, as when the dome is put on. The block is then left out.</returns>
    private bool TryClean(long[] words, int count)
    {
        int[] values = _trace.Values;
        _samples = FixedMath.Min(_samples + count, SettledSamples);
        int memory = FixedMath.Clamp(_samples, QuickSamples, SlowSamples);
        long length = _lengthQ2;
        int level = _levelQ10;
        int last = _lastHalf;
        int tick = _trace.Length;
        for (int i = 0; i < count; i++, tick += 2)
        {
            // One of Newton's steps from the last length is exact for a small change. The 1 keeps it from reaching 0.
            long word = words[i];
            long x = (short)word;
            long y = (short)(word >> 16);
            long z = (short)(word >> 32);
            length = (length + ((x * x + y * y + z * z + 1) << 4) / length) >> 1;
            int aboveQ10 = ((int)length << 8) - level;
            level += aboveQ10 / memory;
            int value = (aboveQ10 >> 8) * (-Trace.Gain / 2);
            values[(byte)tick] = last + value;
            values[(byte)(tick + 1)] = value << 1;
            last = value;
        }

        if (length >> 18 != 0 || FixedMath.Abs(last) > Range * Trace.Gain / 2)
        {
            return false;
        }

        // A quarter of the level's own gain damps the pair critically.
        _trendQ18 = _samples < SettledSamples ? 0 : _trendQ18 + ((level - _levelQ10) >> 1);
        _levelQ10 = level + ((_trendQ18 >> 4) * count >> 4);
        _lengthQ2 = length;
        _lastHalf = last;
        _trace.Length = tick;
        Count = count;
        return true;
    }

    private void WatchHoldDown(long timeUs)
    {
        int percent = _seatedQ10 == 0 ? 0 : (_levelQ10 - _seatedQ10) / (_seatedQ10 / 100 + 1);
        if (FixedMath.Abs(percent) >= HoldDownChangePercent)
        {
            SeatedUs = timeUs;
            _sink.OnEvent(EventCode.HoldDown, percent, timeUs);
            _seatedQ10 = 0;
        }

        _seatedQ10 = _seatedQ10 == 0 ? _levelQ10 : _seatedQ10;
    }
}
