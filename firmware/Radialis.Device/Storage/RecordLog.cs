using Radialis.Protocol;

namespace Radialis.Device.Storage;

/// <summary>
/// The numbered records. They gather in RAM, and each full page goes to the main ring. A page that is slow to fill is
/// copied meanwhile to the journal ring, so little is at risk and yet the main ring holds only full pages.
/// Only records that have been read back from flash are ever given out, so a number never stands for two records.
/// </summary>
internal sealed class RecordLog
{
    // With the detectors' 3 s and a slow erase, under 10 s of beats are ever unsaved.
    private const int LongestUnsavedUs = 4_000_000;

    // A bridge can hurry the journal, but not enough to wear it out.
    private const int ShortestJournalGapUs = 1_000_000;

    // One more than Append may use, so the page found in the journal always has a place.
    private const int QueueLength = 4;

    private readonly PageRing _main;
    private readonly PageRing _journal;
    private readonly LogPage[] _queue = new LogPage[QueueLength];
    private readonly LogCursor _cursor;

    // The queue's pages in use, oldest first. The first of them are closed: they take no more records.
    private int _queued;
    private int _closed;

    // One past the newest record in the main ring, and so the first in the queue.
    private int _mainEndSeq;
    private int _oldestPage;

    // One past the newest record in the page being written.
    private int _writingEndSeq;
    private long _unsavedSinceUs;
    private long _journalledUs;
    private bool _hurried;

    public RecordLog(PageRing main, PageRing journal)
    {
        _main = main;
        _journal = journal;
        _cursor = new LogCursor(main);
        FoundPage = _cursor.Page;
        for (int i = 0; i < QueueLength; i++)
        {
            _queue[i] = new LogPage();
        }
    }

    public int OldestSeq;

    /// <summary>One past the newest record that is safe in flash.</summary>
    public int NextSeq;

    /// <summary>Records that are only in RAM.</summary>
    public int Unsaved;

    /// <summary>Records lost because the flash would not take them.</summary>
    public int Dropped;

    /// <summary>While set, new records are ignored.</summary>
    public bool Paused { get; set; }

    /// <summary>After <see cref="SeekResult.Found"/>, the page that holds the record.</summary>
    public LogPage FoundPage;

    /// <summary>After <see cref="SeekResult.Missing"/>, the next number that the log may have.</summary>
    public int MissingUntilSeq;

    public int PagesUsed() => _main.Head - _oldestPage;

    /// <summary>Whether a full page waits for the flash. What can wait should, and leave the queue to beats.</summary>
    public bool IsBehind() => _closed > 0;

    /// <returns>False when it had to be dropped.</returns>
    public bool Append(byte[] record, int size, long nowUs)
    {
        if (Paused)
        {
            return true;
        }

        if (_queued > _closed && !_queue[_closed].HasRoomFor(size))
        {
            _closed++;
        }

        if (_queued == _closed)
        {
            if (_queued >= QueueLength - 1)
            {
                Dropped++;
                return false;
            }

            _queue[_queued++].Clear();
        }

        LogPage page = _queue[_closed];
        page.Append(record, size);

        // An event is the smallest record.
        if (!page.HasRoomFor(EventRecord.Size))
        {
            _closed++;
        }

        if (Unsaved == 0)
        {
            _unsavedSinceUs = nowUs;
        }

        Unsaved++;
        return true;
    }

    /// <summary>A bridge is waiting for what is unsaved.</summary>
    public void Hurry() => _hurried = Unsaved > 0;

    /// <summary>Finds where the log ends. Records appended before this are kept, and follow on.</summary>
    /// <param name="floorSeq">
    /// A bridge has the records before this, so their numbers are taken even if the flash has lost them.
    /// </param>
    /// <returns>The boot number of the newest record, or 0.</returns>
    public int Mount(int floorSeq)
    {
        int boot = 0;
        _mainEndSeq = 0;
        if (_cursor.TryMount())
        {
            _mainEndSeq = _cursor.Page.EndSeq();
            boot = _cursor.Page.Boot;
        }

        NextSeq = _mainEndSeq;
        LogPage journalled = _queue[_queued];
        bool hasJournal = _journal.Mount(journalled.Bytes);
        journalled.Unpack();
        if (hasJournal && journalled.FirstSeq >= _mainEndSeq && journalled.EndSeq() >= floorSeq)
        {
            // The journal has records that the main ring lacks. They go there before any newer ones.
            MoveSparePageToFront();
            _mainEndSeq = journalled.FirstSeq;
            NextSeq = journalled.EndSeq();
            boot = journalled.Boot;
        }
        else if (NextSeq < floorSeq)
        {
            _mainEndSeq = floorSeq;
            NextSeq = floorSeq;
        }

        FindOldest();
        return boot;
    }

    /// <summary>The flash has failed. What it holds will be found again by <see cref="Mount"/>.</summary>
    public void Unmount()
    {
        Dropped += Unsaved;
        Unsaved = 0;
        _queued = 0;
        _closed = 0;
    }

    /// <summary>Starts the write that is due, if one is.</summary>
    /// <returns>The ring being written, or null.</returns>
    public PageRing? StartWrite(int boot, long nowUs)
    {
        if (Unsaved <= 0 && _closed == 0)
        {
            return null;
        }

        // A closed page goes to the main ring at once, and an open one to the journal when it has waited long enough.
        PageRing ring = _main;
        if (_closed == 0)
        {
            bool waitedTooLong = nowUs - _unsavedSinceUs >= LongestUnsavedUs;
            bool mayHurry = _hurried && nowUs - _journalledUs >= ShortestJournalGapUs;
            if (!waitedTooLong && !mayHurry)
            {
                return null;
            }

            ring = _journal;
        }

        if (!ring.CanWrite())
        {
            return null;
        }

        LogPage page = _queue[0];
        if (page.Boot == 0)
        {
            page.Boot = boot;
        }

        page.FirstSeq = _mainEndSeq;
        _writingEndSeq = page.EndSeq();
        ring.StartWrite(page.Bytes, page.Pack());
        return ring;
    }

    /// <summary>The page from <see cref="StartWrite"/> has been read back whole.</summary>
    public void OnWritten(PageRing ring, long nowUs)
    {
        Unsaved -= _writingEndSeq - NextSeq;
        NextSeq = _writingEndSeq;
        _hurried &= Unsaved > 0;
        if (ring == _journal)
        {
            _journalledUs = nowUs;
            _unsavedSinceUs = nowUs;
            return;
        }

        LogPage written = _queue[0];
        for (int i = 1; i < _queued; i++)
        {
            _queue[i - 1] = _queue[i];
        }

        _queued--;
        _queue[_queued] = written;
        _closed--;
        _mainEndSeq = _writingEndSeq;
    }

    /// <summary>Call whenever an erase has moved the main ring's tail.</summary>
    public void FindOldest()
    {
        bool hasPages = _cursor.TryMoveToOldest();
        _oldestPage = hasPages ? _cursor.PageNumber : _main.Head;
        OldestSeq = hasPages ? _cursor.Page.FirstSeq : _mainEndSeq;
    }

    /// <summary>
    /// Looks for a record before <see cref="NextSeq"/>, reading at most one page in each call. The flash must be idle.
    /// </summary>
    public SeekResult Seek(int seq)
    {
        if (seq < OldestSeq)
        {
            MissingUntilSeq = OldestSeq;
            return SeekResult.Missing;
        }

        if (seq >= _mainEndSeq)
        {
            // It is safe in the journal, and its page is still first in the queue.
            FoundPage = _queue[0];
            return SeekResult.Found;
        }

        SeekResult result = _cursor.StepTowards(seq, _oldestPage, OldestSeq, _mainEndSeq);
        FoundPage = _cursor.Page;
        MissingUntilSeq = _cursor.HighSeq;
        return result;
    }

    /// <summary>Makes the first page after the queue its oldest page, and closes it.</summary>
    private void MoveSparePageToFront()
    {
        LogPage spare = _queue[_queued];
        for (int i = _queued; i > 0; i--)
        {
            _queue[i] = _queue[i - 1];
        }

        _queue[0] = spare;
        _queued++;
        _closed++;
    }
}
