using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Bridge.Link;

/// <summary>Gathers a range of records from frames that come in any order, any number of times, or not at all.</summary>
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
            for (int offset = Messages.FirstRecordOffset; frame.HoldsRecordAt(offset) && seq < range.Until; seq++)
            {
                int size = Record.SizeAt(frame.Bytes, Frame.BodyOffset + offset);
                if (seq >= range.From)
                {
                    _records[seq - range.From] = new LoggedRecord(
                        seq,
                        boot,
                        frame.Bytes.AsSpan(Frame.BodyOffset + offset, size).ToArray()
                    );
                    Settle(seq);
                }

                offset += size;
            }
        }
        else if (Messages.TryReadMissing(frame, out int from, out int until))
        {
            for (seq = Math.Max(from, range.From); seq < Math.Min(until, range.Until); seq++)
            {
                Settle(seq);
            }
        }
    }

    /// <returns>The next run to ask for, or null when the window is complete.</returns>
    public SeqRange? NextWanted()
    {
        int first = Array.IndexOf(_settled, false);
        int last = first;
        for (int i = first + 1; first >= 0 && i < _settled.Length && i - last <= LongestBridgedRun; i++)
        {
            last = _settled[i] ? last : i;
        }

        return first < 0 ? null : new SeqRange(range.From + first, range.From + last + 1);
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

    private void Settle(int seq)
    {
        Settled += _settled[seq - range.From] ? 0 : 1;
        _settled[seq - range.From] = true;
    }
}
