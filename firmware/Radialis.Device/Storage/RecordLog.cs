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
    private readonly LogPage _read = new();
    private int _readNumber = -1;
    private int _queued;

    // A search under way: the record lies from the low page until the high one.
    private int _soughtSeq = -1;
    private int _lowPage;
    private int _lowSeq;
    private int _highPage;
    private int _highSeq;
    private int _guess;

    // The first this many queued pages take no more records.
    private int _closed;

    private int _mainEndSeq;
    private int _oldestPage;
    private int _writingEndSeq;
    private long _unsavedSinceUs;
    private long _journalledUs;
    private bool _hurried;

    public RecordLog(PageRing main, PageRing journal)
    {
        _main = main;
        _journal = journal;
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

    /// <summary>The page that <see cref="Seek"/> found.</summary>
    public LogPage? Page;

    public int PagesUsed() => _main.Head - _oldestPage;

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
        if (!page.HasRoomFor(EventRecord.Size))
        {
            _closed++;
        }

        if (Unsaved++ == 0)
        {
            _unsavedSinceUs = nowUs;
        }

        return true;
    }

    /// <summary>A bridge is waiting for what is unsaved.</summary>
    public void Hurry() => _hurried = Unsaved > 0;

    /// <summary>Finds where the log ends. Records appended before this are kept, and follow on.</summary>
    /// <param name="floorSeq">A bridge has the records before this, so their numbers are taken even if the flash has lost them.</param>
    /// <returns>The boot number of the newest record, or 0.</returns>
    public int Mount(int floorSeq)
    {
        int boot = 0;
        _readNumber = -1;
        _mainEndSeq = 0;
        if (_main.Mount(_read.Bytes))
        {
            _read.Unpack();
            _mainEndSeq = _read.EndSeq();
            boot = _read.Boot;
        }

        NextSeq = _mainEndSeq;
        LogPage saved = _queue[_queued];
        bool found = _journal.Mount(saved.Bytes);
        saved.Unpack();
        if (found && saved.FirstSeq >= _mainEndSeq && saved.EndSeq() >= floorSeq)
        {
            for (int i = _queued++; i > 0; i--)
            {
                _queue[i] = _queue[i - 1];
            }

            _queue[0] = saved;
            _closed++;
            _mainEndSeq = saved.FirstSeq;
            NextSeq = saved.EndSeq();
            boot = saved.Boot;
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
        if (Unsaved == 0 && _closed == 0)
        {
            return null;
        }

        bool journalDue =
            Unsaved > 0
            && (
                nowUs - _unsavedSinceUs >= LongestUnsavedUs
                || (_hurried && nowUs - _journalledUs >= ShortestJournalGapUs)
            );
        PageRing? ring =
            _closed > 0 ? _main
            : journalDue ? _journal
            : null;
        if (ring == null || !ring.CanWrite())
        {
            return null;
        }

        LogPage page = _queue[0];
        page.Boot = page.Boot == 0 ? boot : page.Boot;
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

        _queue[--_queued] = written;
        _closed--;
        _mainEndSeq = _writingEndSeq;
    }

    /// <summary>Call whenever an erase has moved the main ring's tail.</summary>
    public void FindOldest()
    {
        int tail = _main.Tail();
        _soughtSeq = -1;
        _readNumber = _main.FindFrom(tail, _main.Head, _read.Bytes);
        _read.Unpack();
        _oldestPage = _readNumber < 0 ? _main.Head : _readNumber;
        OldestSeq = _readNumber < 0 ? _mainEndSeq : _read.FirstSeq;
    }

    /// <summary>Looks for a record before <see cref="NextSeq"/>, reading at most one page in each call. The flash must be idle.</summary>
    /// <returns>
    /// Its number, with <see cref="Page"/> holding it; or, if it is gone, the next number worth asking for; or −1 to be called again.
    /// </returns>
    public int Seek(int seq)
    {
        Page = seq >= _mainEndSeq ? _queue[0] : _read;
        if (seq >= _mainEndSeq || seq < OldestSeq)
        {
            return seq < OldestSeq ? OldestSeq : seq;
        }

        if (seq != _soughtSeq)
        {
            _soughtSeq = seq;
            _guess = _readNumber;
            _lowPage = _oldestPage;
            _lowSeq = OldestSeq;
            _highPage = _main.Head;
            _highSeq = _mainEndSeq;
        }

        if (_readNumber >= _lowPage && seq >= _read.EndSeq())
        {
            _lowPage = _readNumber + 1;
            _lowSeq = _read.EndSeq();
        }
        else if (_readNumber >= _lowPage && seq >= _read.FirstSeq)
        {
            _soughtSeq = -1;
            return seq;
        }
        else if (_guess >= _lowPage)
        {
            _highPage = _guess;
            _highSeq = _readNumber < 0 ? _highSeq : _read.FirstSeq;
        }

        if (_lowPage >= _highPage)
        {
            _soughtSeq = -1;
            return _highSeq;
        }

        // Pages hold about the same number of records, so interpolation gets there in a few reads.
        _guess = _lowPage + (int)((long)(seq - _lowSeq) * (_highPage - _lowPage) / (_highSeq - _lowSeq));
        int until = _guess + PageRing.LongestSpoiledRun;
        _readNumber = _main.FindFrom(_guess, until < _highPage ? until : _highPage, _read.Bytes);
        _read.Unpack();
        return -1;
    }
}
