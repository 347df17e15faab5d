namespace Radialis.Protocol;

/// <summary>The answer to <see cref="FrameType.Hello"/>: who the device is and what its log holds.</summary>
public sealed class DeviceInfo
{
    private const int Size = 28;

    /// <summary>48 random bits, made with the log. 0 when the flash does not work.</summary>
    public long Id;

    public int Boot;

    /// <summary>Time since boot.</summary>
    public long TimeUs;

    public int OldestSeq;

    /// <summary>One past the newest record that is safe in flash.</summary>
    public int NextSeq;

    /// <summary>Some bridge has stored everything before this.</summary>
    public int AcknowledgedSeq;

    /// <summary>Records not yet in flash. Hello hurries them, so asking again soon will find them.</summary>
    public int Unsaved;

    /// <summary>The signals do not come from a person.</summary>
    public bool Simulated;

    public void Write(Frame frame, int token)
    {
        frame.Begin(FrameType.Info, token);
        frame.Append(Id, 6);
        frame.Append(Boot, 2);
        frame.Append(TimeUs, 6);
        frame.Append(OldestSeq, 4);
        frame.Append(NextSeq, 4);
        frame.Append(AcknowledgedSeq, 4);
        frame.Append(Unsaved, 1);
        frame.Append(Simulated ? 1 : 0, 1);
    }

    public bool TryRead(Frame frame)
    {
        if (frame.Type != FrameType.Info || frame.BodyLength < Size)
        {
            return false;
        }

        Id = frame.ReadLong(0, 6);
        Boot = frame.Read(6, 2);
        TimeUs = frame.ReadLong(8, 6);
        OldestSeq = frame.Read(14, 4);
        NextSeq = frame.Read(18, 4);
        AcknowledgedSeq = frame.Read(22, 4);
        Unsaved = frame.Read(26, 1);
        Simulated = (frame.Read(27, 1) & 1) != 0;
        return OldestSeq >= 0 && NextSeq >= OldestSeq;
    }
}
