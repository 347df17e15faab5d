using System.Numerics;

namespace Radialis.Simulator.Physiology;

/// <summary>
/// What an arm's movements give the motion sensor and the barometer, with their offsets and noise, weather and slammed
/// doors.
/// </summary>
internal sealed class SimulatedWrist(Routine routine, double armCm, long seed)
{
    // Rates are taken between one sample and the next, unless they are over two of the chip's ticks apart.
    private const double LongestStepS = 0.02;
    private const double GravityMPerS2 = 9.81;
    private const double MostPushG = 0.4;
    private const float AccelerationNoiseG = 0.001f;
    private const float TurnNoiseDps = 0.07f;

    private const double GroundPa = 101_000;
    private const double PascalsPerM = 11.8;
    private const double WeatherPa = 60;
    private const double WeatherHalfPeriodS = 9000;
    private const double DoorPa = 45;
    private const double DoorEveryS = 617;
    private const double DoorLastsS = 0.3;
    private const double AirNoisePa = 0.15;

    private static readonly Vector3 AccelerationOffsetG = new(0.012f, -0.02f, 0.015f);
    private static readonly Vector3 TurnOffsetDps = new(1.2f, -0.8f, 0.5f);

    private readonly Limb _motionLimb = new(routine, armCm);
    private readonly Limb _airLimb = new(routine, armCm);
    private readonly SeededRandom _noise = new(seed, RandomStream.Wrist);
    private double _lastTimeS = double.NegativeInfinity;
    private LimbState _lastArm;
    private double _lastClimbMPerS;
    private Vector3 _up;

    public (Vector3 AccelerationG, Vector3 TurnDps) Motion(double timeS)
    {
        LimbState arm = _motionLimb.At(timeS);
        double elapsedS = timeS - _lastTimeS;
        bool followsOn = elapsedS <= LongestStepS;
        Vector3 turnDps = Vector3.Zero;
        double climbMPerS = 0;
        double pushG = 0;
        if (arm != _lastArm || !followsOn)
        {
            (double sinPitch, double cosPitch) = Math.SinCos(arm.PitchRad);
            (double sinRoll, double cosRoll) = Math.SinCos(arm.RollRad);
            _up = new Vector3((float)sinPitch, (float)(cosPitch * sinRoll), (float)(cosPitch * cosRoll));
            if (followsOn)
            {
                double pitchDps = double.RadiansToDegrees(arm.PitchRad - _lastArm.PitchRad) / elapsedS;
                double rollDps = double.RadiansToDegrees(arm.RollRad - _lastArm.RollRad) / elapsedS;
                turnDps = new Vector3((float)rollDps, (float)(-pitchDps * cosRoll), (float)(pitchDps * sinRoll));
                climbMPerS = (arm.AltitudeM - _lastArm.AltitudeM) / elapsedS;

                // A lift here reaches its speed at once, which a real one does not.
                pushG = Math.Clamp((climbMPerS - _lastClimbMPerS) / elapsedS / GravityMPerS2, -MostPushG, MostPushG);
            }
        }

        _lastTimeS = timeS;
        _lastArm = arm;
        _lastClimbMPerS = climbMPerS;

        Vector3 accelerationG = _up * (float)(1 + pushG);
        float noise = (float)_noise.Noise();
        return (
            accelerationG + AccelerationOffsetG + new Vector3(AccelerationNoiseG * noise),
            turnDps + TurnOffsetDps + new Vector3(TurnNoiseDps * noise)
        );
    }

    public double AirPa(double timeS)
    {
        double weatherPa = WeatherPa * double.SinPi(timeS / WeatherHalfPeriodS);
        double doorPa = timeS % DoorEveryS > DoorEveryS - DoorLastsS ? DoorPa : 0;
        double altitudePa = PascalsPerM * _airLimb.At(timeS).AltitudeM;
        return GroundPa + weatherPa + doorPa - altitudePa + (AirNoisePa * _noise.Noise());
    }
}
