namespace Radialis.Protocol;

/// <summary>The bodies of the small frames. A body longer than expected is accepted, and the rest ignored.</summary>
public static class Messages
{
    /// <summary>Where in the body of a <see cref="FrameType.Records"/> frame the first record starts.</summary>
    public const int FirstRecordOffset = 6;

    // A byte for the field, and four for its value.
    private const int StatusEntryBytes = 5;

    /// <summary>
    /// Asks for records, in place of any asked for before. Smaller frames get through a lossy link more often.
    /// </summary>
    public static void WriteSendRecords(Frame frame, int token, int fromSeq, int count, int recordsPerFrame)
    {
        frame.Begin(FrameType.SendRecords, token);
        frame.Append(fromSeq, 4);
        frame.Append(count, 2);
        frame.Append(recordsPerFrame, 1);
    }

    public static bool TryReadSendRecords(Frame frame, out int fromSeq, out int count, out int recordsPerFrame)
    {
        fromSeq = frame.Read(0, 4);
        count = frame.Read(4, 2);
        recordsPerFrame = frame.Read(6, 1);
        return frame.BodyLength >= 7 && fromSeq >= 0 && fromSeq <= int.MaxValue - count && recordsPerFrame > 0;
    }

    public static void WriteAcknowledge(Frame frame, int token, int nextSeq)
    {
        frame.Begin(FrameType.Acknowledge, token);
        frame.Append(nextSeq, 4);
    }

    public static bool TryReadAcknowledge(Frame frame, out int nextSeq)
    {
        nextSeq = frame.Read(0, 4);
        return frame.BodyLength >= 4 && nextSeq >= 0;
    }

    /// <summary>Turns live signals on for some seconds, or off with 0.</summary>
    public static void WriteStreamWaves(Frame frame, int token, int seconds, Streams streams)
    {
        frame.Begin(FrameType.StreamWaves, token);
        frame.Append(seconds, 1);
        frame.Append((int)streams, 1);
    }

    public static bool TryReadStreamWaves(Frame frame, out int seconds, out Streams streams)
    {
        seconds = frame.Read(0, 1);
        streams = (Streams)frame.Read(1, 1);
        return frame.BodyLength >= 2;
    }

    public static void WriteResult(Frame frame, int token, CommandResult result)
    {
        frame.Begin(FrameType.Result, token);
        frame.Append((int)result, 1);
    }

    public static bool TryReadResult(Frame frame, out CommandResult result)
    {
        result = (CommandResult)frame.Read(0, 1);
        return frame.Type == FrameType.Result && frame.BodyLength >= 1;
    }

    /// <summary>Starts a frame of consecutive records from one boot. Append them next.</summary>
    public static void BeginRecords(Frame frame, int token, int boot, int firstSeq)
    {
        frame.Begin(FrameType.Records, token);
        frame.Append(boot, 2);
        frame.Append(firstSeq, 4);
    }

    public static bool TryReadRecords(Frame frame, out int boot, out int firstSeq)
    {
        boot = frame.Read(0, 2);
        firstSeq = frame.Read(2, 4);
        return frame.Type == FrameType.Records && frame.BodyLength >= FirstRecordOffset && firstSeq >= 0;
    }

    /// <summary>
    /// Says that the log no longer has the records from one number up to, but not including, another.
    /// </summary>
    public static void WriteMissing(Frame frame, int token, int fromSeq, int untilSeq)
    {
        frame.Begin(FrameType.Missing, token);
        frame.Append(fromSeq, 4);
        frame.Append(untilSeq, 4);
    }

    public static bool TryReadMissing(Frame frame, out int fromSeq, out int untilSeq)
    {
        fromSeq = frame.Read(0, 4);
        untilSeq = frame.Read(4, 4);
        return frame.Type == FrameType.Missing && frame.BodyLength >= 8 && fromSeq >= 0 && untilSeq > fromSeq;
    }

    public static void AppendStatus(Frame frame, StatusField field, int value)
    {
        frame.Append((int)field, 1);
        frame.Append(value, 4);
    }

    /// <returns>False when the device did not report the field.</returns>
    public static bool TryReadStatus(Frame frame, StatusField field, out int value)
    {
        for (int offset = 0; offset + StatusEntryBytes <= frame.BodyLength; offset += StatusEntryBytes)
        {
            if (frame.Read(offset, 1) == (int)field)
            {
                value = frame.Read(offset + 1, 4);
                return true;
            }
        }

        value = 0;
        return false;
    }
}
