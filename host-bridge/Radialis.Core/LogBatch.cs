using Radialis.Protocol;

namespace Radialis.Core;

/// <summary>One record as the device logged it, header included.</summary>
internal readonly record struct LoggedRecord(int Seq, int Boot, byte[] Bytes);

/// <summary>Sequence numbers from one up to, and without, another.</summary>
internal readonly record struct SeqRange(int From, int Until)
{
    public int Count => Until - From;
}

/// <summary>Everything the log has for a range of numbers: its records, and the runs it no longer holds.</summary>
internal sealed record LogBatch(SeqRange Range, IReadOnlyList<LoggedRecord> Records, IReadOnlyList<SeqRange> Missing)
{
    public IEnumerable<Beat> Beats()
    {
        var beat = new BeatRecord();
        foreach (LoggedRecord record in Records)
        {
            if (beat.TryRead(record.Bytes, 0))
            {
                yield return Beat.From(record.Seq, record.Boot, beat);
            }
        }
    }

    public IEnumerable<EventRecord> Events()
    {
        foreach (LoggedRecord record in Records)
        {
            var loggedEvent = new EventRecord();
            if (loggedEvent.TryRead(record.Bytes, 0))
            {
                yield return loggedEvent;
            }
        }
    }
}
