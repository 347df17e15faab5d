using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;

namespace Radialis.Bridge;

/// <summary>
/// Tells whether a device's log is still the one that the store has a part of. It is not if its flash chip was
/// rewritten with the same identity, and then the same numbers stand for other records.
/// </summary>
/// <param name="database">The store.</param>
/// <param name="device">As the store knew it before the greeting, since another sync may go further meanwhile.</param>
/// <param name="client">The link.</param>
/// <param name="info">What the device said of its log.</param>
internal sealed class LogContinuity(Database database, StoredDevice device, DeviceClient client, DeviceInfo info)
{
    // A simulator that is started again lives the same life, but without the few records that bridges had left in it.
    private const int MostSeqShift = 16;
    private const long MostTimeShiftUs = 5000;

    private readonly RecordStore _records = new(database);

    public bool HasGoneBack()
    {
        if (info.NextSeq < device.NextSeq)
        {
            return true;
        }

        // A rewritten log may have grown past the store's end since.
        if (_records.Newest(device, device.NextSeq) is not { } newest)
        {
            return false;
        }

        bool isEarlierThanStored = (info.Boot, info.TimeUs).CompareTo((newest.Beat.Boot, newest.TimeUs)) < 0;
        return isEarlierThanStored || IsInLog(newest) == false;
    }

    public ExplainedException Refusal() =>
        new(
            $"The log of {device.Name} has gone backwards: it no longer holds what was pulled from it, as when its "
                + "flash chip is replaced or rewritten. Nothing stored was changed. "
                + "To keep what is stored and take this on as a new log, run 'radialis sync --new-log'."
        );

    /// <summary>
    /// Where a new log starts: after the finished boots that the old one has too, or they would count twice.
    /// </summary>
    public int FirstNewSeq()
    {
        int low = info.OldestSeq;
        int high = Math.Min(info.NextSeq, device.NextSeq);
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            StoredBeat[] next = [.. _records.Beats(device, middle).Take(1)];
            if (next is [var stored] && stored.Beat.Boot < info.Boot && IsInLog(stored) == true)
            {
                low = stored.Beat.Seq + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <returns>Null if the log has no record of that number to compare.</returns>
    private bool? IsInLog(StoredBeat stored)
    {
        int seq = stored.Beat.Seq;
        if (seq < info.OldestSeq || seq >= info.NextSeq)
        {
            return null;
        }

        int fromSeq = Math.Max(seq - MostSeqShift, info.OldestSeq);
        var window = new LogWindow(new SeqRange(fromSeq, Math.Min(seq + MostSeqShift, info.NextSeq)));
        client.Fetch(window);
        LogBatch nearby = window.ToBatch();
        if (!nearby.Records.Any(record => record.Seq == seq))
        {
            return null;
        }

        var beat = new BeatRecord();
        return nearby.Records.Any(record =>
            record.Boot == stored.Beat.Boot
            && beat.TryRead(record.Bytes, 0)
            && Math.Abs(beat.TimeUs - stored.TimeUs) <= MostTimeShiftUs
        );
    }
}
