using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device;

/// <summary>
/// Interval mode: measure for a minute, then rest. The rest is shorter while pressure is moving, and longer while it is
/// steady.
/// </summary>
internal sealed class IntervalSchedule
{
    public const int ShortestRestS = 60;
    public const int LongestRestS = 840;

    // The minute, and the seconds that the sensors take to start.
    private const int MeasureUs = 65_000_000;
    private const int FirstRestS = 240;

    // How far the mean systolic pressure has changed from one minute of measuring to the next.
    private const int MovingQ2 = 8 * 4;
    private const int SteadyQ2 = 4 * 4;

    private const int FewestBeats = 10;

    // Later beats are ignored, so the sum is under 2^21.
    private const int MostBeats = 1000;

    private long _measureUntilUs = MeasureUs;
    private int _restS = FirstRestS;
    private int _beats;
    private int _sbpSumQ2;
    private int _lastSbpQ2;

    public void Begin(long nowUs)
    {
        _measureUntilUs = nowUs + MeasureUs;
        _beats = 0;
        _sbpSumQ2 = 0;
    }

    public void OnBeat(BeatRecord beat)
    {
        if (beat.SbpQ2 != 0 && _beats < MostBeats)
        {
            _beats++;
            _sbpSumQ2 += beat.SbpQ2;
        }
    }

    public bool IsOver(long nowUs) => nowUs >= _measureUntilUs;

    /// <summary>Ends the minute. One that gave no pressure leaves the rest as it was.</summary>
    /// <returns>How long to rest, in seconds.</returns>
    public int End()
    {
        if (_beats < FewestBeats)
        {
            return _restS;
        }

        // The first minute has none to compare with, and counts as neither moving nor steady.
        int sbpQ2 = _sbpSumQ2 / _beats;
        int changeQ2 = _lastSbpQ2 == 0 ? SteadyQ2 : FixedMath.Abs(sbpQ2 - _lastSbpQ2);
        _lastSbpQ2 = sbpQ2;
        if (changeQ2 >= MovingQ2)
        {
            _restS = FixedMath.Max(_restS / 3, ShortestRestS);
        }
        else if (changeQ2 < SteadyQ2)
        {
            _restS = FixedMath.Min(_restS * 3 / 2, LongestRestS);
        }

        return _restS;
    }
}
