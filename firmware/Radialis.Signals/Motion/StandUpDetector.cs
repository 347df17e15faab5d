namespace Radialis.Signals;

/// <summary>
/// Finds likely stand-ups: after a rest, a movement that ends with the arm hanging or in walking, and across which the
/// wrist rose further than the arm alone explains. Times are in blocks of 0.2 s.
/// </summary>
internal sealed class StandUpDetector
{
    private const int RestUs = 3_000_000;

    // The rise is judged twice, once the barometer's two seconds lie after a brisk stand-up, and after a slow one.
    private const int FirstLookBlocks = 22;
    private const int LastLookBlocks = 36;

    // Standing up lifts the body by 30 to 70 cm, and a wrist that ends up hanging by less.
    private const int LeastBodyRiseCm = 18;
    private const int LeastWristRiseCm = -15;
    private const int MostWristRiseCm = 100;
    private const int HangingQ10 = -650;

    // When the arm last stirred. The first block after a restart counts as that.
    private long _stirredUs = long.MaxValue;
    private int _blocksSinceStart = LastLookBlocks;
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
        _blocksSinceStart = LastLookBlocks;
    }

    /// <summary>Whether a movement is being judged. Meanwhile it must be given every block.</summary>
    public bool IsWatching() => _blocksSinceStart < LastLookBlocks;

    /// <returns>True when a stand-up has just been recognised.</returns>
    public bool Follow(long timeUs, int slopeQ10, MotionGate gate, ArmTracker arm, Altimeter air)
    {
        bool watching = IsWatching();
        if (!watching)
        {
            if (gate.Stirring && timeUs - _stirredUs > RestUs)
            {
                _blocksSinceStart = 0;
                StartUs = timeUs;
            }
            else if (!gate.Moving)
            {
                _airBeforeQ5 = air.SteadyQ5(timeUs);
                _heightBeforeCm = arm.HeightCm;
                _slopeBeforeQ10 = slopeQ10;
            }
        }

        if (gate.Stirring || _stirredUs > timeUs)
        {
            _stirredUs = timeUs;
        }

        if (!watching)
        {
            return false;
        }

        _blocksSinceStart++;
        bool lookIsDue = _blocksSinceStart == FirstLookBlocks || _blocksSinceStart == LastLookBlocks;
        return lookIsDue && Look(timeUs, slopeQ10, gate.Stepping, arm, air);
    }

    /// <returns>True when this is the last look, and the movement was a stand-up.</returns>
    private bool Look(long timeUs, int slopeQ10, bool stepping, ArmTracker arm, Altimeter air)
    {
        bool lastLook = _blocksSinceStart == LastLookBlocks;
        bool hanging = slopeQ10 < HangingQ10;
        if (!air.IsRunning(timeUs))
        {
            // Then all there is to go by is a resting forearm that sets off walking.
            RiseCm = 0;
            return lastLook && stepping && hanging && _slopeBeforeQ10 > HangingQ10;
        }

        int bodyRiseCm = BodyRiseCm(air.SteadyQ5(timeUs), arm.UsualCm(slopeQ10));
        if (!lastLook)
        {
            _firstRiseCm = bodyRiseCm;
            return false;
        }

        RiseCm = (_firstRiseCm + bodyRiseCm) / 2;
        return RiseCm >= LeastBodyRiseCm && bodyRiseCm > 0 && (hanging || stepping);
    }

    /// <returns>The wrist's rise less the arm's part in it, or 0 when that rise is unknown or unlikely.</returns>
    private int BodyRiseCm(int airAfterQ5, int heightAfterCm)
    {
        if (_airBeforeQ5 == Altimeter.Unknown || airAfterQ5 == Altimeter.Unknown)
        {
            return 0;
        }

        int wristRiseCm = Altimeter.RiseCm(_airBeforeQ5, airAfterQ5);
        if (wristRiseCm < LeastWristRiseCm || wristRiseCm > MostWristRiseCm)
        {
            return 0;
        }

        return wristRiseCm - (heightAfterCm - _heightBeforeCm);
    }
}
