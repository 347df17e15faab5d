using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>The arm's last six seconds, since a beat is seconds old by the time it is complete.</summary>
internal sealed class PoseHistory
{
    private const int Length = 32;
    private const int Mask = Length - 1;
    private const int BlockUs = 200_000;

    // A pulse is spoiled by movement up to this many blocks after its beat began.
    private const int PulseBlocks = 3;

    // A beat up to this much newer than the newest block takes that block's pose.
    private const int MostAheadUs = 3 * BlockUs;

    // A pose, from its lowest bit: whether moving, the arm's position, and the height in cm.
    private const int MovingBit = 1;
    private const int PositionShift = 1;
    private const int PositionMask = 3;
    private const int HeightShift = 3;
    private const int UnknownPose = 0;

    private readonly short[] _poses = new short[Length];
    private int _newest;
    private int _count;
    private long _newestUs;

    public void Clear() => _count = 0;

    public void Add(long timeUs, bool moving, ArmTracker arm)
    {
        _newest = (_newest + 1) & Mask;
        _poses[_newest] = Pack(arm, moving);
        _newestUs = timeUs;
        if (_count < Length)
        {
            _count++;
        }
    }

    /// <summary>Gives the newest blocks what has since been learned of the pose they were in.</summary>
    public void Revise(int blocks, ArmTracker arm)
    {
        for (int back = 0; back < blocks; back++)
        {
            int slot = (_newest - back) & Mask;
            _poses[slot] = Pack(arm, moving: (_poses[slot] & MovingBit) != 0);
        }
    }

    /// <summary>Fills in a beat's arm position, height and movement, or leaves them unknown.</summary>
    public void Describe(BeatRecord beat)
    {
        int back = BlocksBack(beat.TimeUs);
        int pose = back < _count ? _poses[(_newest - back) & Mask] : UnknownPose;
        beat.HeightCm = pose >> HeightShift;
        beat.Arm = (ArmPosition)((pose >> PositionShift) & PositionMask);
        if (pose == UnknownPose)
        {
            return;
        }

        int pulseBack = back > PulseBlocks ? back - PulseBlocks : 0;
        int poseAtPulse = _poses[(_newest - pulseBack) & Mask];
        if (((pose | poseAtPulse) & MovingBit) != 0)
        {
            beat.Flags |= BeatFlags.Moving;
        }
    }

    private static short Pack(ArmTracker arm, bool moving) =>
        (short)((arm.HeightCm << HeightShift) + ((int)arm.Position << PositionShift) + (moving ? MovingBit : 0));

    /// <returns>How many blocks before the newest a time is, or <see cref="Length"/> when it is out of reach.</returns>
    private int BlocksBack(long timeUs)
    {
        long ageUs = _newestUs - timeUs;
        if (ageUs < -MostAheadUs || ageUs >= Length * BlockUs)
        {
            return Length;
        }

        return ageUs < 0 ? 0 : (int)ageUs / BlockUs;
    }
}
