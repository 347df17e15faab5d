using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// The wrist's height above the heart. The forearm's slope is measured. The upper arm's is not, so it is taken to be
/// what usually goes with that slope, and put right by what the barometer saw across the movement that led there.
/// Slopes are sines in Q10, and parts of the arm are shares of its length in Q10.
/// </summary>
internal sealed class ArmTracker
{
    public const int UsualArmCm = 58;

    // Proportions assumed for an adult: the forearm, the upper arm, and the shoulder above the heart.
    private const int ForearmQ10 = 461;
    private const int UpperArmQ10 = 563;
    private const int ShoulderQ10 = 256;

    // The class limits of Leierseder's thesis, upright and lying.
    private const int AboveQ10 = 389;
    private const int BelowQ10 = -498;
    private const int LyingAboveQ10 = 328;
    private const int LyingBelowQ10 = -301;
    private const int HysteresisQ10 = 30;

    // A smaller change of slope is a fidget, or the body moving under a still arm.
    private const int MoveQ10 = 300;
    private const int AirSdCm = 14;
    private const int LeastSdCm = 3;
    private const int VerticalQ10 = 1024;
    private const int FullDoubtQ8 = 256;

    // The arm as it was when last at rest.
    private int _heldSlopeQ10;
    private int _heldCm;
    private int _heldSdCm;

    // How far the wrist is from where its slope alone would put it, and the share of the usual doubt that is left.
    private int _offsetCm;
    private int _doubtQ8 = FullDoubtQ8;
    private ArmPosition _slopeClass;

    /// <summary>From the shoulder to the wrist.</summary>
    public int LengthCm = UsualArmCm;
    public bool Lying;
    public ArmPosition Position;
    public int HeightCm;
    public int HeightSdCm;

    /// <summary>Where a forearm at this slope usually puts the wrist.</summary>
    public int UsualCm(int slopeQ10)
    {
        // Lying, the elbow rests beside the heart.
        if (Lying)
        {
            return LengthCm * ForearmQ10 * slopeQ10 >> 20;
        }

        // Upright, it hangs until the forearm is a little above level, and then rises with it.
        const int UpperSlopeWhenLevelQ10 = -819;
        const int ElbowRisesAboveQ10 = 256;
        int upperSlopeQ10 = UpperSlopeWhenLevelQ10;
        if (slopeQ10 < 0)
        {
            upperSlopeQ10 += slopeQ10 * 154 / 1024;
        }
        else if (slopeQ10 > ElbowRisesAboveQ10)
        {
            upperSlopeQ10 += (slopeQ10 - ElbowRisesAboveQ10) * 7 / 4;
        }

        return ReachCm(slopeQ10, upperSlopeQ10);
    }

    public void Follow(int slopeQ10)
    {
        if (FixedMath.Abs(slopeQ10 - _heldSlopeQ10) > MoveQ10)
        {
            _offsetCm = 0;
            _doubtQ8 = FullDoubtQ8;
        }

        HeightCm = UsualCm(slopeQ10) + _offsetCm;
        HeightSdCm = LeastSdCm + (UsualSdCm(slopeQ10) * _doubtQ8 >> 8);
        _slopeClass = Classify(slopeQ10);
        if (_offsetCm < 0 && _slopeClass == ArmPosition.Above && HeightCm < 0)
        {
            // A raised forearm with the elbow down.
            Position = ArmPosition.Heart;
        }
        else if (_offsetCm > 0 && _slopeClass == ArmPosition.Heart && HeightCm > LengthCm * 2 / 5)
        {
            // A level forearm with the elbow up.
            Position = ArmPosition.Above;
        }
        else
        {
            Position = _slopeClass;
        }
    }

    /// <summary>The arm is at rest: this is where the next movement starts from.</summary>
    public void Hold(int slopeQ10)
    {
        _heldSlopeQ10 = slopeQ10;
        _heldCm = HeightCm;
        _heldSdCm = HeightSdCm;
    }

    /// <summary>How far the wrist would have risen since it was held, had only the arm moved, as usual.</summary>
    public int UsualRiseCm(int slopeQ10) => UsualCm(slopeQ10) - _heldCm;

    /// <summary>A movement has ended, across which the barometer saw the wrist rise by so much.</summary>
    public void Correct(int slopeQ10, int riseCm)
    {
        if (Lying || FixedMath.Abs(slopeQ10 - _heldSlopeQ10) <= MoveQ10)
        {
            return;
        }

        int usualSdCm = UsualSdCm(slopeQ10);
        int usualVariance = usualSdCm * usualSdCm;
        int totalVariance = usualVariance + _heldSdCm * _heldSdCm + AirSdCm * AirSdCm;

        // Beyond three SDs it was a door, a lift or the whole body. The clamp keeps the square in an int.
        int surpriseCm = FixedMath.Clamp(riseCm - UsualRiseCm(slopeQ10), -1000, 1000);
        if (surpriseCm * surpriseCm >= 3 * 3 * totalVariance)
        {
            return;
        }

        // The usual height takes its share of the surprise, as far as the upper arm can reach.
        int usualCm = UsualCm(slopeQ10);
        int correctedCm = usualCm + surpriseCm * usualVariance / totalVariance;
        int lowestCm = ReachCm(slopeQ10, -VerticalQ10);
        int highestCm = ReachCm(slopeQ10, VerticalQ10);
        _offsetCm = FixedMath.Clamp(correctedCm, lowestCm, highestCm) - usualCm;
        _doubtQ8 = FixedMath.Sqrt(((totalVariance - usualVariance) << 16) / totalVariance);
        _heldSlopeQ10 = slopeQ10;
        Follow(slopeQ10);
    }

    /// <summary>The position by slope alone. The class that the arm is in reaches a little further.</summary>
    private ArmPosition Classify(int slopeQ10)
    {
        int aboveQ10 = Lying ? LyingAboveQ10 : AboveQ10;
        int belowQ10 = Lying ? LyingBelowQ10 : BelowQ10;
        if (_slopeClass == ArmPosition.Above)
        {
            aboveQ10 -= HysteresisQ10;
        }
        else if (_slopeClass == ArmPosition.Below)
        {
            belowQ10 += HysteresisQ10;
        }

        if (slopeQ10 > aboveQ10)
        {
            return ArmPosition.Above;
        }

        return slopeQ10 < belowQ10 ? ArmPosition.Below : ArmPosition.Heart;
    }

    /// <summary>The wrist's height for these slopes of the forearm and the upper arm.</summary>
    private int ReachCm(int slopeQ10, int upperSlopeQ10)
    {
        int shareQ20 = (ShoulderQ10 << 10) + ForearmQ10 * slopeQ10 + UpperArmQ10 * upperSlopeQ10;
        return (LengthCm * shareQ20 + (1 << 19)) >> 20;
    }

    // 2 cm for a hanging arm, 9 cm for a level forearm, and 22 cm for a raised one, whose elbow may be anywhere.
    private int UsualSdCm(int slopeQ10)
    {
        const int LevelShareQ10 = 160;
        int extraShareQ10 = slopeQ10 < 0 || Lying ? slopeQ10 / 8 : slopeQ10 * 230 / 1024;
        return LengthCm * (LevelShareQ10 + extraShareQ10) >> 10;
    }
}
