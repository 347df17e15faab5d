using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Bridge.Link;

/// <summary>
/// Gathers a range of records from frames that come in any order, any number of times, or not at all.
/// </summary>
internal sealed class LogWindow(SeqRange range)
{
    // Asking again for a few records already held is cheaper than another round trip.
    private const int LongestBridgedRun = 8;

    private readonly LoggedRecord[] _records = new LoggedRecord[range.Count];
    private readonly bool[] _settled = new bool[range.Count];

    /// <summary>How many numbers are accounted for.</summary>
    public int Settled { get; private set; }

    public void Take(Frame frame)
    {
        if (Messages.TryReadRecords(frame, out int boot, out int seq))
        {
            TakeRecords(frame, boot, seq);
        }
        else if (Messages.TryReadMissing(frame, out int from, out int until))
        {
            TakeMissing(from, until);
        }
    }

    /// <returns>The next run to ask for, or null when the window is complete.</returns>
    public SeqRange? NextWanted()
    {
        int firstHole = Array.IndexOf(_settled, false);
        if (firstHole < 0)
        {
            return null;
        }

        int lastHole = firstHole;
        for (int i = firstHole + 1; i < _settled.Length && i - lastHole <= LongestBridgedRun; i++)
        {
            if (!_settled[i])
            {
                lastHole = i;
            }
        }

        return new SeqRange(range.From + firstHole, range.From + lastHole + 1);
    }

    public int CountUnsettled(SeqRange part) => _settled.AsSpan(part.From - range.From, part.Count).Count(false);

    /// <summary>All that is accounted for before the first hole.</summary>
    public LogBatch ToBatch()
    {
        int until = NextWanted()?.From ?? range.Until;
        var records = new List<LoggedRecord>(until - range.From);
        var missing = new List<SeqRange>();
        for (int seq = range.From; seq < until; seq++)
        {
            if (_records[seq - range.From].Bytes is not null)
            {
                records.Add(_records[seq - range.From]);
            }
            else if (missing.Count > 0 && missing[^1].Until == seq)
            {
                missing[^1] = missing[^1] with { Until = seq + 1 };
            }
            else
            {
                missing.Add(new SeqRange(seq, seq + 1));
            }
        }

        return new LogBatch(range with { Until = until }, records, missing);
    }

    private void TakeRecords(Frame frame, int boot, int firstSeq)
    {
        int offset = Messages.FirstRecordOffset;
        for (int seq = firstSeq; frame.HoldsRecordAt(offset) && seq < range.Until; seq++)
        {
            int size = Record.SizeAt(frame.Bytes, Frame.BodyOffset + offset);
            if (seq >= range.From)
            {
                byte[] bytes = frame.Bytes.AsSpan(Frame.BodyOffset + offset, size).ToArray();
                _records[seq - range.From] = new LoggedRecord(seq, boot, bytes);
                Settle(seq);
            }

            offset += size;
        }
    }

    private void TakeMissing(int fromSeq, int untilSeq)
    {
        for (int seq = Math.Max(fromSeq, range.From); seq < Math.Min(untilSeq, range.Until); seq++)
        {
            Settle(seq);
        }
    }

    private void Settle(int seq)
    {
        if (!_settled[seq - range.From])
        {
            _settled[seq - range.From] = true;
            Settled++;
        }
    }
}
