namespace Radialis.Device.Storage;

/// <summary>
/// Holds one page of the main ring in RAM, and moves towards the page of a given record, one page a step. The page
/// stays between searches, so reading records in order reads each page once.
/// </summary>
internal sealed class LogCursor
{
    private const int NoSearch = -1;

    private readonly PageRing _ring;
    private int _soughtSeq = NoSearch;

    // If the ring has the sought record, it is in the pages from the low one up to, but not including, the high one.
    private int _lowPage;
    private int _lowSeq;
    private int _highPage;

    // Where the last read began. It passes over spoiled pages, so the page held may be a later one.
    private int _guessedPage;

    public LogCursor(PageRing ring)
    {
        _ring = ring;
    }

    public readonly LogPage Page = new();

    /// <summary>The number in the ring of <see cref="Page"/>, or <see cref="PageRing.NoPage"/>.</summary>
    public int PageNumber = PageRing.NoPage;

    /// <summary>The first record from the high page on. When a record is missing, so are all up to this one.</summary>
    public int HighSeq;

    /// <summary>Mounts the ring.</summary>
    /// <returns>False when it is empty. Otherwise <see cref="Page"/> is its newest page.</returns>
    public bool TryMount()
    {
        PageNumber = PageRing.NoPage;
        if (!_ring.Mount(Page.Bytes))
        {
            return false;
        }

        Page.Unpack();
        return true;
    }

    /// <summary>Ends any search, and moves to the oldest whole page.</summary>
    /// <returns>False when there is none.</returns>
    public bool TryMoveToOldest()
    {
        _soughtSeq = NoSearch;
        ReadFirstWholePage(_ring.Tail(), _ring.Head);
        return PageNumber != PageRing.NoPage;
    }

    /// <summary>Starts a search of the whole ring, or takes the search for this record one step further.</summary>
    /// <param name="seq">The record, from <paramref name="oldestSeq"/> up to <paramref name="endSeq"/>.</param>
    /// <param name="oldestPage">The ring's oldest whole page.</param>
    /// <param name="oldestSeq">That page's first record.</param>
    /// <param name="endSeq">One past the ring's newest record.</param>
    public SeekResult StepTowards(int seq, int oldestPage, int oldestSeq, int endSeq)
    {
        if (seq != _soughtSeq)
        {
            // The page left from the last search serves as the first guess.
            _soughtSeq = seq;
            _guessedPage = PageNumber;
            _lowPage = oldestPage;
            _lowSeq = oldestSeq;
            _highPage = _ring.Head;
            HighSeq = endSeq;
        }

        LogPage page = Page;
        bool holdsCandidate = PageNumber >= _lowPage;
        if (holdsCandidate && seq >= page.EndSeq())
        {
            // The record is after this page.
            _lowPage = PageNumber + 1;
            _lowSeq = page.EndSeq();
        }
        else if (holdsCandidate && seq >= page.FirstSeq)
        {
            _soughtSeq = NoSearch;
            return SeekResult.Found;
        }
        else if (_guessedPage >= _lowPage)
        {
            // The record is before this page, or no page from the guess on was whole.
            _highPage = _guessedPage;
            if (PageNumber != PageRing.NoPage)
            {
                HighSeq = page.FirstSeq;
            }
        }

        if (_lowPage >= _highPage)
        {
            _soughtSeq = NoSearch;
            return SeekResult.Missing;
        }

        ReadNextGuess();
        return SeekResult.Searching;
    }

    // Pages hold about the same number of records, so interpolation gets there in a few reads.
    private void ReadNextGuess()
    {
        long pagesIn = (long)(_soughtSeq - _lowSeq) * (_highPage - _lowPage) / (HighSeq - _lowSeq);
        _guessedPage = _lowPage + (int)pagesIn;
        int untilPage = _guessedPage + PageRing.LongestSpoiledRun;
        ReadFirstWholePage(_guessedPage, untilPage < _highPage ? untilPage : _highPage);
    }

    private void ReadFirstWholePage(int fromPage, int untilPage)
    {
        PageNumber = _ring.FindFrom(fromPage, untilPage, Page.Bytes);
        Page.Unpack();
    }
}
