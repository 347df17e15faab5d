using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// The wrist's height above the heart. The forearm's slope is measured; the upper arm's is not, so it is taken to be what
/// usually goes with that slope, and put right by what the barometer saw across the movement that led there.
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

    private int _heldQ10;
    private int _heldCm;
    private int _heldSdCm;

    // How far the wrist is from where its slope alone would put it, and the share of the usual doubt that is left.
    private int _offsetCm;
    private int _doubtQ8 = 256;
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
        // Upright, the elbow hangs until the forearm is a little above level, and then rises with it. Lying, it rests beside the heart.
        int upperQ10 =
            -819
            + (
                slopeQ10 < 0 ? slopeQ10 * 154 / 1024
                : slopeQ10 < 256 ? 0
                : (slopeQ10 - 256) * 7 / 4
            );
        return Lying ? LengthCm * ForearmQ10 * slopeQ10 >> 20 : ReachCm(slopeQ10, upperQ10);
    }

    public void Follow(int slopeQ10)
    {
        if (FixedMath.Abs(slopeQ10 - _heldQ10) > MoveQ10)
        {
            _offsetCm = 0;
            _doubtQ8 = 256;
        }

        int above = (Lying ? LyingAboveQ10 : AboveQ10) - (_slopeClass == ArmPosition.Above ? HysteresisQ10 : 0);
        int below = (Lying ? LyingBelowQ10 : BelowQ10) + (_slopeClass == ArmPosition.Below ? HysteresisQ10 : 0);
        _slopeClass =
            slopeQ10 > above ? ArmPosition.Above
            : slopeQ10 < below ? ArmPosition.Below
            : ArmPosition.Heart;
        HeightCm = UsualCm(slopeQ10) + _offsetCm;
        HeightSdCm = LeastSdCm + (UsualSdCm(slopeQ10) * _doubtQ8 >> 8);

        // A raised forearm with the elbow down, or a level one with the elbow up.
        Position =
            _offsetCm < 0 && _slopeClass == ArmPosition.Above && HeightCm < 0 ? ArmPosition.Heart
            : _offsetCm > 0 && _slopeClass == ArmPosition.Heart && HeightCm > LengthCm * 2 / 5 ? ArmPosition.Above
            : _slopeClass;
    }

    /// <summary>The arm is at rest: this is where the next movement starts from.</summary>
    public void Hold(int slopeQ10)
    {
        _heldQ10 = slopeQ10;
        _heldCm = HeightCm;
        _heldSdCm = HeightSdCm;
    }

    /// <summary>How far the wrist would have risen since it was held, had only the arm moved, and as it usually does.</summary>
    public int UsualRiseCm(int slopeQ10) => UsualCm(slopeQ10) - _heldCm;

    /// <summary>A movement has ended, across which the barometer saw the wrist rise by so much.</summary>
    public void Correct(int slopeQ10, int riseCm)
    {
        int sdCm = UsualSdCm(slopeQ10);
        int variance = sdCm * sdCm + _heldSdCm * _heldSdCm + AirSdCm * AirSdCm;
        int surpriseCm = FixedMath.Clamp(riseCm - UsualRiseCm(slopeQ10), -1000, 1000);

        // Beyond three SDs it was a door, a lift or the whole body.
        if (FixedMath.Abs(slopeQ10 - _heldQ10) > MoveQ10 && surpriseCm * surpriseCm < 9 * variance && !Lying)
        {
            int usualCm = UsualCm(slopeQ10);
            _offsetCm =
                FixedMath.Clamp(
                    usualCm + surpriseCm * sdCm * sdCm / variance,
                    ReachCm(slopeQ10, -1024),
                    ReachCm(slopeQ10, 1024)
                ) - usualCm;
            _doubtQ8 = FixedMath.Sqrt(((variance - sdCm * sdCm) << 16) / variance);
            _heldQ10 = slopeQ10;
            Follow(slopeQ10);
        }
    }

    private int ReachCm(int slopeQ10, int upperQ10) =>
        (LengthCm * ((ShoulderQ10 << 10) + ForearmQ10 * slopeQ10 + UpperArmQ10 * upperQ10) + (1 << 19)) >> 20;

    // From 2 cm for a hanging arm, by 9 cm for a level forearm, to 22 cm for a raised one, whose elbow may be anywhere.
    private int UsualSdCm(int slopeQ10) =>
        LengthCm * (160 + (slopeQ10 < 0 || Lying ? slopeQ10 / 8 : slopeQ10 * 230 / 1024)) >> 10;
}
