using System.Numerics;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;
using Radialis.Validation.Replay;

namespace Radialis.Benchmarks.Budget;

/// <summary>
/// A real patient's ECG and PPG, round and round, with their arterial line at the force sensor. The arm's movement is
/// simulated.
/// </summary>
internal sealed class BudgetBody : IBody, IWrist
{
    private readonly RecordedBody _patient;
    private readonly SimulatedWrist _wrist;
    private readonly double _speed;
    private readonly double _lengthS;

    /// <param name="recording">With ECG, PPG and arterial pressure.</param>
    /// <param name="speed">How many times faster it is played, from the second minute on.</param>
    /// <param name="walking">From the second minute on. Otherwise the arm takes a new pose every half minute.</param>
    public BudgetBody(Recording recording, double speed, bool walking)
    {
        Channel Of(ChannelRole role) =>
            recording[role] ?? throw new ExplainedException($"{recording.Name} has no {role}.");
        var channels = new Dictionary<ChannelRole, Channel>
        {
            [ChannelRole.Ecg] = Of(ChannelRole.Ecg),
            [ChannelRole.Ppg] = Of(ChannelRole.Ppg),
            [ChannelRole.Pulse] = Of(ChannelRole.Abp),
        };
        _patient = new RecordedBody(new Recording(recording.Name, channels, []));
        _patient.Delay = MonitorDelay.Find(_patient, recording.EndS - _patient.ZeroS);
        _speed = speed;
        _lengthS = recording.EndS - recording.StartS - 4;

        var routine = new Routine(Stance.Sitting);
        Stance stance = walking ? Stance.Walking : Stance.Sitting;
        for (int move = 2; move < (walking ? 3 : 40); move++)
        {
            routine.Do(new Act(30 * move, stance, move % 2 == 0 ? ArmPose.Hanging : ArmPose.Level));
        }

        _wrist = new SimulatedWrist(routine, SimulatedWearer.ArmCm, 1);
    }

    public WristParts Parts => WristParts.All;

    public BodySignals At(double timeS) => _patient.At(Played(timeS));

    public Vector3 Field(double timeS) => _patient.Field(Played(timeS));

    public double AirPa(double timeS) => _wrist.AirPa(timeS);

    public bool TryMotion(double timeS, out Vector3 accelerationG, out Vector3 turnDps)
    {
        (accelerationG, turnDps) = _wrist.Motion(timeS);
        return true;
    }

    private double Played(double timeS) => ((timeS + ((_speed - 1) * Math.Max(timeS - 60, 0))) % _lengthS) + 3;
}
