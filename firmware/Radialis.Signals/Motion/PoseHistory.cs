using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>The arm's last six seconds, since a beat is seconds old by the time it is complete.</summary>
internal sealed class PoseHistory
{
    private const int Length = 32;
    private const int BlockUs = 200_000;

    // A pulse is spoiled by movement up to this many blocks after its beat began.
    private const int PulseBlocks = 3;

    // The height times 8, the arm's position times 2, and 1 for moving.
    private readonly short[] _poses = new short[Length];
    private int _newest;
    private int _count;
    private long _newestUs;

    public void Clear() => _count = 0;

    public void Add(long timeUs, bool moving, ArmTracker arm)
    {
        _newest = (_newest + 1) & (Length - 1);
        _poses[_newest] = (short)((arm.HeightCm << 3) + ((int)arm.Position << 1) + (moving ? 1 : 0));
        _count += _count < Length ? 1 : 0;
        _newestUs = timeUs;
    }

    /// <summary>Gives the newest blocks what has since been learned of the pose they were in.</summary>
    public void Revise(int blocks, ArmTracker arm)
    {
        for (int back = 0; back < blocks; back++)
        {
            int slot = (_newest - back) & (Length - 1);
            _poses[slot] = (short)((arm.HeightCm << 3) + ((int)arm.Position << 1) + (_poses[slot] & 1));
        }
    }

    /// <summary>Fills in a beat's arm position, height and movement, or leaves them unknown.</summary>
    public void Describe(BeatRecord beat)
    {
        long ageUs = _newestUs - beat.TimeUs;
        int back =
            ageUs < -3 * BlockUs || ageUs >= Length * BlockUs ? Length
            : ageUs < 0 ? 0
            : (int)ageUs / BlockUs;
        int pose = back < _count ? _poses[(_newest - back) & (Length - 1)] : 0;
        beat.HeightCm = pose >> 3;
        beat.Arm = (ArmPosition)((pose >> 1) & 3);
        if (
            pose != 0
            && (pose & 1) + (_poses[(_newest - (back > PulseBlocks ? back - PulseBlocks : 0)) & (Length - 1)] & 1) != 0
        )
        {
            beat.Flags |= BeatFlags.Moving;
        }
    }
}
