using System.Numerics;

namespace Radialis.Simulator.Physiology;

/// <summary>The field of a magnet in a silicone dome that is strapped over the radial artery.</summary>
internal sealed class SimulatedDome(BeatTrain train, Routine? routine, Limb? limb, long seed)
{
    // Estimates for a 3 mm magnet held down with 2 N: 40 mT, and 0.43 mT more for a pulse of 40 mmHg.
    private const double HeldDownMt = 40;
    private const double MtPerMmHg = 0.43 / 40;

    // The artery's pressure when the field is just that of holding down.
    private const double NeutralMmHg = 90;

    private const double ArtefactMmHg = 70;
    private const double NoiseMt = 0.009;
    private const double LoosensOverS = 20;

    // Which way the dome leans when it is askew: a unit vector in the sensor's x and y.
    private const float LeanX = 0.8f;
    private const float LeanY = 0.6f;

    private readonly SeededRandom _noise = new(seed, RandomStream.Dome);
    private int _firstBeat;
    private float _tiltDeg = float.NaN;
    private Vector3 _direction;

    /// <summary>At the force sensor, in mT.</summary>
    public Vector3 Field(double timeS, float tiltDeg)
    {
        double mmHg = RadialMmHg(timeS);
        double firmness = Firmness(timeS);

        // A looser strap costs the pulse more than it costs the steady field.
        double pulseMt = MtPerMmHg * firmness * firmness * firmness * (mmHg - NeutralMmHg);
        double fieldMt = (HeldDownMt * firmness) + pulseMt + (NoiseMt * _noise.Noise());
        return (float)fieldMt * Direction(tiltDeg);
    }

    private double RadialMmHg(double timeS)
    {
        train.Advance(timeS, ref _firstBeat);
        List<TrueBeat> beats = train.Beats;
        LimbState arm = limb?.At(timeS) ?? default;
        double columnMmHg = Arteries.BloodColumnMmHgPerCm * arm.WristCm;
        double artefactMmHg = arm.Shake > 0 ? ArtefactMmHg * arm.Shake * MotionArtefact.At(timeS) : 0;

        double mmHg = beats[_firstBeat].Dbp - columnMmHg + artefactMmHg;
        for (int i = _firstBeat; i < beats.Count && beats[i].TimeS < timeS; i++)
        {
            TrueBeat beat = beats[i];
            TrueBeat next = beats[i + 1];
            double sinceS = timeS - beat.TimeS - beat.WristArrivalS;
            double pulseMmHg = (beat.Sbp - beat.Dbp) * WaveShape.Radial.At(sinceS);

            // Each pulse starts from its own diastolic pressure, which is reached along the run-off of the one before.
            double towardsNextMmHg = (next.Dbp - beat.Dbp) * Math.Clamp(sinceS / next.RrS, 0, 1);
            mmHg += pulseMmHg + towardsNextMmHg;
        }

        return mmHg;
    }

    /// <summary>1 until the strap loosens.</summary>
    private double Firmness(double timeS)
    {
        if (routine is null || timeS <= routine.Loosening.FromS)
        {
            return 1;
        }

        double progress = Math.Min((timeS - routine.Loosening.FromS) / LoosensOverS, 1);
        return 1 - (routine.Loosening.Share * progress);
    }

    private Vector3 Direction(float tiltDeg)
    {
        if (tiltDeg != _tiltDeg)
        {
            float tiltRad = float.DegreesToRadians(tiltDeg);
            _direction = new Vector3(LeanX * MathF.Sin(tiltRad), LeanY * MathF.Sin(tiltRad), MathF.Cos(tiltRad));
            _tiltDeg = tiltDeg;
        }

        return _direction;
    }
}
