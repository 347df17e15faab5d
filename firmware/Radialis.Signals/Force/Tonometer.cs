using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// Turns the dome's three axes into a pulse: the vector's length, less its drift. The level that drifts is the force
/// holding the dome down, and a lasting change in that is reported.
/// </summary>
internal sealed class Tonometer
{
    public const int RateHz = 100;

    // The level is a running mean of 256 samples, with a trend so that it does not lag a drift. While it must find a new level, it is of 32.
    private const int SlowSamples = 256;
    private const int QuickSamples = 32;
    private const int SettledSamples = 400;

    // Raising the arm moves the level by about 2.5 %, and the Earth's field and a warm room by less.
    private const int HoldDownChangePercent = 6;
    private const int HeightChangeCm = 6;

    private readonly ForceDetector _detector = new();
    private readonly IBeatSink _sink;
    private int _samples;

    // A length is under 2^18 in quarter counts, and its square under 2^36.
    private long _lengthQ2;
    private int _levelQ10;
    private int _trendQ18;
    private int _seatedQ10;
    private int _heightCm;

    public Tonometer(int blockSamples, IBeatSink sink)
    {
        _sink = sink;
        Pulse = new TraceBlock(Streams.ForcePulse, 1, blockSamples);
        Findings = _detector.Findings;
    }

    /// <summary>The last block, cleaned.</summary>
    public readonly TraceBlock Pulse;
    public readonly FindingQueue Findings;

    /// <summary>Since when the dome has been held down as it is now.</summary>
    public long SeatedUs;

    public void Process(TraceBlock force, long firstSampleNumber, bool moving, int heightCm)
    {
        // The blood column moves the level too. Finding the level afresh takes that out, and brings the pulse back to heart level.
        if (_samples > QuickSamples && (moving || FixedMath.Abs(heightCm - _heightCm) > HeightChangeCm))
        {
            _samples = QuickSamples;
            _heightCm = heightCm;
        }

        Clean(force);
        Pulse.TimeUs = force.TimeUs;
        Pulse.PeriodUsQ8 = force.PeriodUsQ8;
        _detector.Process(Pulse.Values, Pulse.Count, firstSampleNumber);
        if (_samples >= SettledSamples)
        {
            WatchHoldDown(force.TimeUs);
        }
    }

    /// <summary>Samples were lost.</summary>
    public void Break()
    {
        _detector.Break();
        _samples = 0;
    }

    private void Clean(TraceBlock force)
    {
        int[] axes = force.Values;
        int[] pulse = Pulse.Values;
        int count = force.Count;
        if (_samples == 0)
        {
            _lengthQ2 = 8 * FixedMath.Sqrt((axes[0] * axes[0] >> 2) + (axes[1] * axes[1] >> 2) + (axes[2] * axes[2] >> 2)) + 1;
            _levelQ10 = (int)_lengthQ2 << 8;
        }

        _samples = FixedMath.Min(_samples + count, SettledSamples);
        int memory = FixedMath.Clamp(_samples, QuickSamples, SlowSamples);
        long length = _lengthQ2;
        int level = _levelQ10;
        for (int i = 0, at = 0; i < count; i++, at += 3)
        {
            // One of Newton's steps from the last length is exact for a small change. The 16 keeps it from reaching 0.
            long x = axes[at];
            long y = axes[at + 1];
            long z = axes[at + 2];
            length = (length + ((x * x + y * y + z * z + 16) << 4) / length) >> 1;
            int aboveQ10 = ((int)length << 8) - level;
            level += aboveQ10 / memory;
            pulse[i] = aboveQ10 >> 8;
        }

        // After a jump, as when the dome is put on, the next block starts afresh.
        _samples = length >> 18 == 0 && FixedMath.Abs(pulse[count - 1]) <= ForceDetector.Range ? _samples : 0;
        _lengthQ2 = length;

        // A quarter of the level's own gain damps the pair critically.
        _trendQ18 = _samples < SettledSamples ? 0 : _trendQ18 + ((level - _levelQ10) >> 2);
        _levelQ10 = level + ((_trendQ18 >> 4) * count >> 4);
        Pulse.Count = count;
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
