using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>Everything the motion sensor and barometer tell of arm and body. It decides five times a second, in blocks of 0.2 s.</summary>
internal sealed class BodyTracker
{
    private const int PoseWidth = (int)PoseField.UpZ + 1;

    // The barometer's two seconds must lie after a movement, and it is believed only across a short one.
    private const int SettleBlocks = 12;
    private const int LongestMoveBlocks = 40;
    private const int DriftQ10 = 120;
    private const int IdleBlocks = 3;
    private const int IdleQ10 = 30;

    // An arm that hangs, or walking, shows that the body is upright. Two minutes later it may have lain down unseen.
    private const int HangingQ10 = -820;
    private const int UprightUs = 120_000_000;

    // Waving has a beat too, but with the hand up. Walking ends after 3 s without it, which keeps the log short.
    private const int WalkingBelowQ10 = 300;
    private const int WalkingUs = 3_000_000;

    // People walk with the hand down, so ten seconds of walking with it up mean that the device is the other way round.
    private const int WalkingSlopeQ10 = 650;
    private const int MountingBlocks = 50;

    private readonly IBeatSink _sink;
    private readonly Tilt _tilt = new();
    private readonly StandUpDetector _standUps = new();
    private int _samples;
    private int _heldQ10;
    private int _decidedQ10;
    private int _idleBlocks;
    private int _moveBlocks;
    private int _stillBlocks = SettleBlocks;
    private int _airBeforeQ5;
    private long _uprightUntilUs;
    private long _walkingUntilUs;
    private int _reversedVotes;

    public BodyTracker(IBeatSink sink)
    {
        _sink = sink;
        Sleep = new SleepTracker(sink);
    }

    public readonly MotionGate Gate = new();
    public readonly ArmTracker Arm = new();
    public readonly Altimeter Air = new();
    public readonly PoseHistory History = new();
    public readonly SleepTracker Sleep;

    /// <summary>The decisions made in the last call, while <see cref="KeepPoses"/> is set.</summary>
    public readonly TraceBlock Poses = new(Streams.Pose, PoseWidth, 3);
    public bool KeepPoses;

    /// <summary>Whether the sensor's x axis points away from the hand.</summary>
    public bool Reversed;
    public Posture Posture;

    /// <summary>Takes consecutive samples of the gyroscope and accelerometer.</summary>
    public void Process(AxesBlock motion)
    {
        Poses.Count = 0;
        Poses.PeriodUsQ8 = Tilt.BlockSamples * motion.PeriodUsQ8;
        for (int first = 0, count = motion.Count; first < count; )
        {
            int end = FixedMath.Min(first + Tilt.BlockSamples - _samples, count);
            if (Gate.Moving || !_tilt.TrySkim(motion.Words, 2 * first, 2 * end))
            {
                _tilt.Add(motion.Words, 2 * first, 2 * end);
                Gate.Add(motion.Words, 2 * first, 2 * end);
            }

            _samples += end - first;
            first = end;
            if (_samples == Tilt.BlockSamples)
            {
                _samples = 0;
                Decide(motion.TimeUs + ((long)(end - 1) * motion.PeriodUsQ8 >> 8));
            }
        }
    }

    /// <summary>Samples were lost, so nothing is known of the arm until more come.</summary>
    public void Break()
    {
        _tilt.Restart();
        _standUps.Restart();
        History.Clear();
        _samples = 0;
        _airBeforeQ5 = 0;
        Arm.Position = ArmPosition.Unknown;
    }

    /// <summary>The wearer says that the arm is hanging.</summary>
    /// <returns>False unless it is still and near vertical.</returns>
    public bool TryLearnMounting()
    {
        bool hangs =
            Arm.Position != ArmPosition.Unknown && !Gate.Moving && FixedMath.Abs(_tilt.SineQ10) > WalkingSlopeQ10;
        Reversed = hangs ? _tilt.SineQ10 > 0 : Reversed;
        _reversedVotes = 0;
        return hangs;
    }

    private void Decide(long timeUs)
    {
        Gate.EndBlock(_tilt.TurnSquares);
        _tilt.EndBlock();
        if (!_tilt.IsKnown)
        {
            History.Clear();
            Arm.Position = ArmPosition.Unknown;
            return;
        }

        int slopeQ10 = Reversed ? -_tilt.SineQ10 : _tilt.SineQ10;

        // An arm that has long been still needs deciding only now and then.
        _idleBlocks =
            _stillBlocks == SettleBlocks
            && !Gate.Moving
            && _idleBlocks < IdleBlocks
            && !_standUps.IsWatching()
            && Arm.Position != ArmPosition.Unknown
            && slopeQ10 - _decidedQ10 < IdleQ10
            && _decidedQ10 - slopeQ10 < IdleQ10
                ? _idleBlocks + 1
                : 0;
        if (_idleBlocks == 0)
        {
            _decidedQ10 = slopeQ10;
            Arm.Follow(slopeQ10);
        }

        History.Add(timeUs, Gate.Moving, Arm);
        if (_idleBlocks == 0)
        {
            FollowBody(timeUs, slopeQ10);
        }

        if (KeepPoses)
        {
            KeepPose(timeUs);
        }
    }

    private void FollowBody(long timeUs, int slopeQ10)
    {
        FollowMove(timeUs, slopeQ10);

        bool stoodUp = _standUps.Follow(timeUs, slopeQ10, Gate, Arm, Air);
        if (stoodUp)
        {
            _sink.OnEvent(EventCode.StandUp, _standUps.RiseCm, _standUps.StartUs);
        }

        FollowPosture(timeUs, slopeQ10, stoodUp);
        if (Gate.Stepping)
        {
            VoteOnMounting(timeUs, slopeQ10);
        }
    }

    private void FollowMove(long timeUs, int slopeQ10)
    {
        if (Gate.Stirring || FixedMath.Abs(slopeQ10 - _heldQ10) > DriftQ10)
        {
            _heldQ10 = slopeQ10;
            _stillBlocks = 0;
        }

        if (_stillBlocks < SettleBlocks)
        {
            _moveBlocks += _moveBlocks <= LongestMoveBlocks ? 1 : 0;
            if (
                ++_stillBlocks == SettleBlocks
                && _moveBlocks <= LongestMoveBlocks
                && _airBeforeQ5 != 0
                && Air.SteadyQ5(timeUs) is int afterQ5 and not 0
            )
            {
                Arm.Correct(slopeQ10, Altimeter.RiseCm(_airBeforeQ5, afterQ5));
                History.Revise(SettleBlocks, Arm);
            }
        }
        else
        {
            _moveBlocks = 0;
            _airBeforeQ5 = Air.SteadyQ5(timeUs);
            Arm.Hold(slopeQ10);
        }
    }

    private void FollowPosture(long timeUs, int slopeQ10, bool stoodUp)
    {
        bool hanging = slopeQ10 < HangingQ10;
        _walkingUntilUs = Gate.Stepping && slopeQ10 < WalkingBelowQ10 ? timeUs + WalkingUs : _walkingUntilUs;
        bool walking = timeUs < _walkingUntilUs;
        Sleep.Follow(timeUs, slopeQ10, Gate.Stirring, hanging, stoodUp || walking);
        Arm.Lying = Sleep.Asleep;
        _uprightUntilUs = walking || stoodUp || (hanging && !Gate.Moving) ? timeUs + UprightUs : _uprightUntilUs;
        Posture posture =
            walking ? Posture.Walking
            : Arm.Lying ? Posture.Lying
            : timeUs < _uprightUntilUs ? Posture.Upright
            : Posture.Unknown;
        if (posture != Posture)
        {
            Posture = posture;
            _sink.OnEvent(EventCode.Posture, (int)posture, timeUs);
        }
    }

    private void VoteOnMounting(long timeUs, int slopeQ10)
    {
        _reversedVotes = FixedMath.Max(
            _reversedVotes
                + (
                    slopeQ10 > WalkingSlopeQ10 ? 1
                    : slopeQ10 < -WalkingSlopeQ10 ? -1
                    : 0
                ),
            0
        );
        if (_reversedVotes == MountingBlocks)
        {
            _reversedVotes = 0;
            Reversed = !Reversed;
            _sink.OnEvent(EventCode.Mounting, (int)(Reversed ? Mounting.Reversed : Mounting.Usual), timeUs);
        }
    }

    private void KeepPose(long timeUs)
    {
        int[] values = Poses.Values;
        int at = Poses.Count * PoseWidth;
        if (at == values.Length)
        {
            return;
        }

        Poses.TimeUs = Poses.Count++ == 0 ? timeUs : Poses.TimeUs;
        values[at + (int)PoseField.Moving] = Gate.Moving ? 1 : 0;
        values[at + (int)PoseField.Arm] = (int)Arm.Position;
        values[at + (int)PoseField.HeightCm] = Arm.HeightCm;
        values[at + (int)PoseField.HeightSdCm] = Arm.HeightSdCm;
        values[at + (int)PoseField.Posture] = (int)Posture;
        values[at + (int)PoseField.UpX] = (int)(_tilt.X >> 4);
        values[at + (int)PoseField.UpY] = (int)(_tilt.Y >> 4);
        values[at + (int)PoseField.UpZ] = (int)(_tilt.Z >> 4);
    }
}
