using Radialis.Device.Storage;
using Radialis.Protocol;

namespace Radialis.Device.Link;

/// <summary>Answers a request for records, a frame at a time, and ends with a result.</summary>
internal sealed class RecordSender
{
    private readonly FlashStore _store;
    private int _token;
    private int _seq;
    private int _untilSeq;
    private int _recordsPerFrame;

    public RecordSender(FlashStore store)
    {
        _store = store;
    }

    public bool Active;

    public void Begin(int token, int fromSeq, int count, int recordsPerFrame)
    {
        int nextSeq = _store.Log.NextSeq;
        _token = token;
        _seq = fromSeq;
        _untilSeq = fromSeq + count < nextSeq ? fromSeq + count : nextSeq;
        _recordsPerFrame = recordsPerFrame;
        Active = true;
    }

    /// <returns>False when there is nothing to send just now.</returns>
    public bool TryFill(Frame frame)
    {
        if (!Active)
        {
            return false;
        }

        FlashStore store = _store;
        if (!store.Ready)
        {
            return End(frame, CommandResult.NotStored);
        }

        if (_seq >= _untilSeq)
        {
            return End(frame, CommandResult.Done);
        }

        if (!store.IsIdle())
        {
            return false;
        }

        RecordLog log = store.Log;
        switch (log.Seek(_seq))
        {
            case SeekResult.Found:
                WriteRecords(frame, log.FoundPage);
                return true;
            case SeekResult.Missing when store.Answers():
                Messages.WriteMissing(frame, _token, _seq, log.MissingUntilSeq);
                _seq = log.MissingUntilSeq;
                return true;
            case SeekResult.Missing:
                // It is the chip that is gone, and its records may not be.
                return End(frame, CommandResult.NotStored);
            default:
                return false;
        }
    }

    /// <summary>As many as the page holds, the bridge asked for, and a frame may carry.</summary>
    private void WriteRecords(Frame frame, LogPage page)
    {
        int fromSeq = _seq;
        int pageEndSeq = page.EndSeq();
        int untilSeq = pageEndSeq < _untilSeq ? pageEndSeq : _untilSeq;
        if (untilSeq - fromSeq > _recordsPerFrame)
        {
            untilSeq = fromSeq + _recordsPerFrame;
        }

        int start = page.OffsetOf(fromSeq);
        Messages.BeginRecords(frame, _token, page.Boot, fromSeq);
        frame.Append(page.Bytes, start, page.OffsetOf(untilSeq) - start);
        _seq = untilSeq;
    }

    private bool End(Frame frame, CommandResult result)
    {
        Messages.WriteResult(frame, _token, result);
        Active = false;
        return true;
    }
}
