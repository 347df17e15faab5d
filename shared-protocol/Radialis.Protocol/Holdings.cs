namespace Radialis.Protocol;

/// <summary>The answer to <see cref="FrameType.GetHoldings"/>: what bridges have left on the device.</summary>
public sealed class Holdings
{
    private const int StampAt = 4;
    private const int WearersAt = StampAt + CalibrationStamp.Size;

    /// <param name="wearers">The list that is written, or read into.</param>
    public Holdings(WearerList wearers) => Wearers = wearers;

    /// <summary>The <see cref="CalibrationRecord.ChecksumAt"/> of its calibration, or 0 if it has none.</summary>
    public int CalibrationChecksum;

    public readonly CalibrationStamp Stamp = new();
    public readonly WearerList Wearers;

    public void Write(Frame frame, int token)
    {
        frame.Begin(FrameType.Holdings, token);
        frame.Append(CalibrationChecksum, 4);
        Stamp.Write(frame.Bytes, Frame.BodyOffset + StampAt);
        frame.BodyLength = WearersAt + Wearers.Write(frame.Bytes, Frame.BodyOffset + WearersAt);
    }

    public bool TryRead(Frame frame)
    {
        if (frame.Type != FrameType.Holdings)
        {
            return false;
        }

        CalibrationChecksum = frame.Read(0, 4);
        Stamp.Read(frame.Bytes, Frame.BodyOffset + StampAt);
        return Wearers.TryRead(frame.Bytes, Frame.BodyOffset + WearersAt, frame.BodyLength - WearersAt);
    }
}
