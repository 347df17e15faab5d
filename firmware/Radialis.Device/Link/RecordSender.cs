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
        if (Active && (_seq >= _untilSeq || !_store.Ready))
        {
            return End(frame, _store.Ready ? CommandResult.Done : CommandResult.NotStored);
        }

        if (!Active || !_store.IsIdle())
        {
            return false;
        }

        int found = _store.Log.Seek(_seq);
        if (found < 0)
        {
            return false;
        }

        LogPage? page = _store.Log.Page;
        if (found != _seq || page == null)
        {
            if (!_store.Answers())
            {
                return End(frame, CommandResult.NotStored);
            }

            Messages.WriteMissing(frame, _token, _seq, found);
            _seq = found;
            return true;
        }

        int untilSeq = page.EndSeq() < _untilSeq ? page.EndSeq() : _untilSeq;
        untilSeq = untilSeq - _seq > _recordsPerFrame ? _seq + _recordsPerFrame : untilSeq;
        int start = page.OffsetOf(_seq);
        Messages.BeginRecords(frame, _token, page.Boot, _seq);
        frame.Append(page.Bytes, start, page.OffsetOf(untilSeq) - start);
        _seq = untilSeq;
        return true;
    }

    private bool End(Frame frame, CommandResult result)
    {
        Messages.WriteResult(frame, _token, result);
        Active = false;
        return true;
    }
}
