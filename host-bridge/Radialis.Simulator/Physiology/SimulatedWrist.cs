using System.Numerics;

namespace Radialis.Simulator.Physiology;

/// <summary>What an arm's movements give the motion sensor and the barometer, with their offsets and noise, weather and slammed doors.</summary>
internal sealed class SimulatedWrist(Routine routine, double armCm, long seed)
{
    private const double TickS = 0.01;
    private const double PascalsPerM = 11.8;
    private const double DoorEveryS = 617;

    private static readonly Vector3 AccelerationOffsetG = new(0.012f, -0.02f, 0.015f);
    private static readonly Vector3 TurnOffsetDps = new(1.2f, -0.8f, 0.5f);

    private readonly Limb _moving = new(routine, armCm);
    private readonly Limb _rising = new(routine, armCm);
    private readonly SeededRandom _noise = new(seed, 6);
    private (double TimeS, LimbState State, double ClimbMPerS, Vector3 Up) _last = (
        double.NegativeInfinity,
        default,
        0,
        default
    );

    public (Vector3 AccelerationG, Vector3 TurnDps) Motion(double timeS)
    {
        LimbState now = _moving.At(timeS);
        double elapsedS = timeS - _last.TimeS;
        (Vector3 up, Vector3 turn, double climb, double push) = (_last.Up, default, 0, 0);
        if (now != _last.State || elapsedS > 2 * TickS)
        {
            ((double sinPitch, double cosPitch), (double sinRoll, double cosRoll)) = (
                Math.SinCos(now.Pitch),
                Math.SinCos(now.Roll)
            );
            up = new Vector3((float)sinPitch, (float)(cosPitch * sinRoll), (float)(cosPitch * cosRoll));
            if (elapsedS <= 2 * TickS)
            {
                double pitchRate = double.RadiansToDegrees(now.Pitch - _last.State.Pitch) / elapsedS;
                turn = new Vector3(
                    (float)(double.RadiansToDegrees(now.Roll - _last.State.Roll) / elapsedS),
                    (float)(-pitchRate * cosRoll),
                    (float)(pitchRate * sinRoll)
                );
                climb = (now.AltitudeM - _last.State.AltitudeM) / elapsedS;

                // A lift here reaches its speed at once, which a real one does not.
                push = Math.Clamp((climb - _last.ClimbMPerS) / elapsedS / 9.81, -0.4, 0.4);
            }
        }

        _last = (timeS, now, climb, up);
        float noise = (float)_noise.Noise();
        return (
            (up * (float)(1 + push)) + AccelerationOffsetG + new Vector3(0.001f * noise),
            turn + TurnOffsetDps + new Vector3(0.07f * noise)
        );
    }

    public double AirPa(double timeS) =>
        101_000
        + (60 * double.SinPi(timeS / 9000))
        + (timeS % DoorEveryS > DoorEveryS - 0.3 ? 45 : 0)
        - (PascalsPerM * _rising.At(timeS).AltitudeM)
        + (0.15 * _noise.Noise());
}
