using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>What the motion sensor and barometer tell of arm and body, decided after each block of 0.2 s.</summary>
internal sealed class BodyTracker
{
    private const int PoseWidth = (int)PoseField.UpZ + 1;

    // The barometer's two seconds must lie after a movement, and it is believed only across a short one.
    private const int SettleBlocks = 12;
    private const int LongestMoveBlocks = 40;

    // A change of slope this large is a movement, however gentle.
    private const int DriftQ10 = 120;

    // An arm that has long been still skips up to this many decisions in a row, while its slope stays within this.
    private const int IdleBlocks = 3;
    private const int IdleQ10 = 30;

    // An arm that hangs, or walking, shows that the body is upright. Two minutes later it may have lain down unseen.
    private const int HangingQ10 = -820;
    private const int UprightUs = 120_000_000;

    // Waving has a beat too, but with the hand up. Walking ends after 3 s without it, which keeps the log short.
    private const int WalkingBelowQ10 = 300;
    private const int WalkingUs = 3_000_000;

    // People walk with the hand down, so ten seconds of walking with it up mean that the device is reversed.
    private const int WalkingSlopeQ10 = 650;
    private const int MountingBlocks = 50;

    private readonly IBeatSink _sink;
    private readonly Tilt _tilt = new();
    private readonly StandUpDetector _standUps = new();
    private int _blockSamples;
    private int _stillSlopeQ10;
    private int _decidedSlopeQ10;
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
    public readonly TraceBlock Poses = new(Streams.Pose, PoseWidth, capacity: 3);
    public bool KeepPoses;

    /// <summary>Whether the sensor's x axis points away from the hand.</summary>
    public bool Reversed;
    public Posture Posture;

    /// <summary>Takes consecutive samples of the gyroscope and accelerometer.</summary>
    public void Process(AxesBlock motion)
    {
        Poses.Count = 0;
        Poses.PeriodUsQ8 = Tilt.BlockSamples * motion.PeriodUsQ8;
        long[] words = motion.Words;
        int count = motion.Count;
        int first = 0;
        while (first < count)
        {
            int end = FixedMath.Min(first + Tilt.BlockSamples - _blockSamples, count);
            int firstWord = first * Tilt.WordsPerSample;
            int endWord = end * Tilt.WordsPerSample;
            if (Gate.Moving || !_tilt.TrySkim(words, firstWord, endWord))
            {
                _tilt.Add(words, firstWord, endWord);
                Gate.Add(words, firstWord, endWord);
            }

            _blockSamples += end - first;
            if (_blockSamples == Tilt.BlockSamples)
            {
                _blockSamples = 0;
                long lastSampleUs = motion.TimeUs + ((long)(end - 1) * motion.PeriodUsQ8 >> 8);
                Decide(lastSampleUs);
            }

            first = end;
        }
    }

    /// <summary>Samples were lost, so nothing is known of the arm until more come.</summary>
    public void Break()
    {
        _tilt.Restart();
        _standUps.Restart();
        History.Clear();
        _blockSamples = 0;
        _airBeforeQ5 = Altimeter.Unknown;
        Arm.Position = ArmPosition.Unknown;
    }

    /// <summary>The wearer says that the arm is hanging.</summary>
    /// <returns>False unless it is still and near vertical.</returns>
    public bool TryLearnMounting()
    {
        _reversedVotes = 0;
        if (Arm.Position == ArmPosition.Unknown || Gate.Moving || FixedMath.Abs(_tilt.SineQ10) <= WalkingSlopeQ10)
        {
            return false;
        }

        Reversed = _tilt.SineQ10 > 0;
        return true;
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
        if (CanSkip(slopeQ10))
        {
            _idleBlocks++;
            History.Add(timeUs, Gate.Moving, Arm);
        }
        else
        {
            _idleBlocks = 0;
            _decidedSlopeQ10 = slopeQ10;
            Arm.Follow(slopeQ10);
            History.Add(timeUs, Gate.Moving, Arm);
            FollowBody(timeUs, slopeQ10);
        }

        if (KeepPoses)
        {
            KeepPose(timeUs);
        }
    }

    /// <summary>An arm that has long been still needs deciding only now and then.</summary>
    private bool CanSkip(int slopeQ10) =>
        _stillBlocks == SettleBlocks
        && !Gate.Moving
        && _idleBlocks < IdleBlocks
        && !_standUps.IsWatching()
        && Arm.Position != ArmPosition.Unknown
        && slopeQ10 - _decidedSlopeQ10 < IdleQ10
        && _decidedSlopeQ10 - slopeQ10 < IdleQ10;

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

    /// <summary>Notes the air's pressure at rest, and corrects the height once a short movement has settled.</summary>
    private void FollowMove(long timeUs, int slopeQ10)
    {
        if (Gate.Stirring || FixedMath.Abs(slopeQ10 - _stillSlopeQ10) > DriftQ10)
        {
            _stillSlopeQ10 = slopeQ10;
            _stillBlocks = 0;
        }

        if (_stillBlocks == SettleBlocks)
        {
            _moveBlocks = 0;
            _airBeforeQ5 = Air.SteadyQ5(timeUs);
            Arm.Hold(slopeQ10);
            return;
        }

        _stillBlocks++;
        if (_moveBlocks <= LongestMoveBlocks)
        {
            _moveBlocks++;
        }

        if (_stillBlocks == SettleBlocks && _moveBlocks <= LongestMoveBlocks)
        {
            CorrectHeight(timeUs, slopeQ10);
        }
    }

    private void CorrectHeight(long timeUs, int slopeQ10)
    {
        int airAfterQ5 = Air.SteadyQ5(timeUs);
        if (_airBeforeQ5 != Altimeter.Unknown && airAfterQ5 != Altimeter.Unknown)
        {
            Arm.Correct(slopeQ10, Altimeter.RiseCm(_airBeforeQ5, airAfterQ5));
            History.Revise(SettleBlocks, Arm);
        }
    }

    private void FollowPosture(long timeUs, int slopeQ10, bool stoodUp)
    {
        if (Gate.Stepping && slopeQ10 < WalkingBelowQ10)
        {
            _walkingUntilUs = timeUs + WalkingUs;
        }

        bool walking = timeUs < _walkingUntilUs;
        bool hanging = slopeQ10 < HangingQ10;
        bool gotUp = stoodUp || walking;
        Sleep.Follow(timeUs, slopeQ10, Gate.Stirring, hanging, gotUp);
        Arm.Lying = Sleep.Asleep;
        if (gotUp || (hanging && !Gate.Moving))
        {
            _uprightUntilUs = timeUs + UprightUs;
        }

        Posture posture = Posture.Unknown;
        if (walking)
        {
            posture = Posture.Walking;
        }
        else if (Arm.Lying)
        {
            posture = Posture.Lying;
        }
        else if (timeUs < _uprightUntilUs)
        {
            posture = Posture.Upright;
        }

        if (posture != Posture)
        {
            Posture = posture;
            _sink.OnEvent(EventCode.Posture, (int)posture, timeUs);
        }
    }

    private void VoteOnMounting(long timeUs, int slopeQ10)
    {
        if (slopeQ10 > WalkingSlopeQ10)
        {
            _reversedVotes++;
        }
        else if (slopeQ10 < -WalkingSlopeQ10 && _reversedVotes > 0)
        {
            _reversedVotes--;
        }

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
        int row = Poses.Count * PoseWidth;
        if (row == values.Length)
        {
            return;
        }

        if (Poses.Count == 0)
        {
            Poses.TimeUs = timeUs;
        }

        Poses.Count++;
        values[row + (int)PoseField.Moving] = Gate.Moving ? 1 : 0;
        values[row + (int)PoseField.Arm] = (int)Arm.Position;
        values[row + (int)PoseField.HeightCm] = Arm.HeightCm;
        values[row + (int)PoseField.HeightSdCm] = Arm.HeightSdCm;
        values[row + (int)PoseField.Posture] = (int)Posture;
        values[row + (int)PoseField.UpX] = (int)(_tilt.X >> 4);
        values[row + (int)PoseField.UpY] = (int)(_tilt.Y >> 4);
        values[row + (int)PoseField.UpZ] = (int)(_tilt.Z >> 4);
    }
}
