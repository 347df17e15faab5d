namespace Radialis.Signals;

/// <summary>
/// Finds likely stand-ups: after a rest, a movement that ends with the arm hanging or in walking, and across which the
/// wrist rose further than the arm alone explains. Times are in blocks of 0.2 s.
/// </summary>
internal sealed class StandUpDetector
{
    private const int RestUs = 3_000_000;

    // The rise is judged twice, by when the barometer's two seconds lie after a brisk stand-up, and after a slow one.
    private const int FirstLookBlocks = 22;
    private const int LastLookBlocks = 36;

    // Standing up lifts the body by 30 to 70 cm, and a wrist that ends up hanging by less.
    private const int LeastBodyRiseCm = 18;
    private const int LeastWristRiseCm = -15;
    private const int MostWristRiseCm = 100;
    private const int HangingQ10 = -650;

    private long _stirredUs = long.MaxValue;
    private int _sinceStart = LastLookBlocks;
    private int _airBeforeQ5;
    private int _heightBeforeCm;
    private int _slopeBeforeQ10;
    private int _firstRiseCm;

    /// <summary>When the movement began.</summary>
    public long StartUs;

    /// <summary>How far the body rose, or 0 with no barometer.</summary>
    public int RiseCm;

    public void Restart()
    {
        _stirredUs = long.MaxValue;
        _sinceStart = LastLookBlocks;
    }

    /// <summary>While it is, it must be given every block.</summary>
    public bool IsWatching() => _sinceStart < LastLookBlocks;

    /// <returns>True when a stand-up has just been recognised.</returns>
    public bool Follow(long timeUs, int slopeQ10, MotionGate gate, ArmTracker arm, Altimeter air)
    {
        bool watching = IsWatching();
        if (!watching && gate.Stirring && timeUs - _stirredUs > RestUs)
        {
            _sinceStart = 0;
            StartUs = timeUs;
        }
        else if (!watching && !gate.Moving)
        {
            _airBeforeQ5 = air.SteadyQ5(timeUs);
            _heightBeforeCm = arm.HeightCm;
            _slopeBeforeQ10 = slopeQ10;
        }

        _stirredUs = gate.Stirring || _stirredUs > timeUs ? timeUs : _stirredUs;
        if (!watching || (++_sinceStart != FirstLookBlocks && _sinceStart != LastLookBlocks))
        {
            return false;
        }

        if (!air.IsRunning(timeUs))
        {
            // Then all there is to go by is a resting forearm that sets off walking.
            RiseCm = 0;
            return _sinceStart == LastLookBlocks
                && gate.Stepping
                && slopeQ10 < HangingQ10
                && _slopeBeforeQ10 > HangingQ10;
        }

        int afterQ5 = air.SteadyQ5(timeUs);
        int wristCm = _airBeforeQ5 == 0 || afterQ5 == 0 ? int.MinValue / 2 : Altimeter.RiseCm(_airBeforeQ5, afterQ5);
        int bodyCm =
            wristCm < LeastWristRiseCm || wristCm > MostWristRiseCm
                ? 0
                : wristCm - arm.UsualCm(slopeQ10) + _heightBeforeCm;
        if (_sinceStart == FirstLookBlocks)
        {
            _firstRiseCm = bodyCm;
            return false;
        }

        RiseCm = (_firstRiseCm + bodyCm) / 2;
        return RiseCm >= LeastBodyRiseCm && bodyCm > 0 && (slopeQ10 < HangingQ10 || gate.Stepping);
    }
}
