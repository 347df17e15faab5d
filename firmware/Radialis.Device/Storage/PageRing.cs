using System;
using Radialis.Drivers;
using Radialis.Protocol;

namespace Radialis.Device.Storage;

/// <summary>
/// A run of flash sectors written round and round, each page once between erases, so wear is even and a power cut can
/// spoil only the page being written. Pages are numbered for ever: page n lies at n modulo the ring's length and
/// carries its lap, a format byte, how much of it is used and a CRC-32 of that.
/// </summary>
internal sealed class PageRing
{
    // A page is the format byte, two bytes of lap, the payload, a byte that says where that ends, and the checksum.
    public const int PayloadStart = 3;
    public const int PayloadEnd = W25Q128.PageBytes - 5;
    public const int UsedEndAt = PayloadEnd;

    public const int NoPage = -1;

    /// <summary>Searches look past this many spoiled pages in a row: three dead sectors.</summary>
    public const int LongestSpoiledRun = 3 * W25Q128.PagesPerSector;

    private const int ChecksumAt = UsedEndAt + 1;
    private const int Format = 1;
    private const int NoLap = -1;
    private const int SectorPages = W25Q128.PagesPerSector;

    private readonly W25Q128 _flash;
    private readonly int _firstPage;
    private int _erasedUntil;

    public PageRing(W25Q128 flash, int firstSector, int sectors)
    {
        _flash = flash;
        _firstPage = firstSector * SectorPages;
        Length = sectors * SectorPages;
    }

    public readonly int Length;

    /// <summary>The number of the next page to write.</summary>
    public int Head;

    /// <summary>Pages before this have been erased, or soon will be.</summary>
    public int Tail() => _erasedUntil + SectorPages > Length ? _erasedUntil + SectorPages - Length : 0;

    public bool CanWrite() => Head < _erasedUntil;

    /// <summary>True from half a sector before the erased pages run out, so that no write waits for an erase.</summary>
    public bool WantsErase() => _erasedUntil - Head <= SectorPages / 2;

    /// <summary>Finds the head by bisection.</summary>
    /// <returns>False when the ring is empty. Otherwise the buffer holds the newest page.</returns>
    public bool Mount(byte[] page)
    {
        int newest = FindAny(page);
        int later = newest;

        // Spoiled pages can end a run early, so look past each end for more.
        while (later != NoPage)
        {
            newest = FindLastOfRun(later, page);
            later = FindFrom(newest + 1, newest + 1 + LongestSpoiledRun, page);
        }

        // A sector whose erase was cut may look blank and not be, so the next one is always erased again.
        Head = newest + 1;
        _erasedUntil = (Head + SectorPages - 1) / SectorPages * SectorPages;
        while (Head < _erasedUntil && !IsBlank(Head, page))
        {
            Head++;
        }

        return newest != NoPage && TryRead(newest, page);
    }

    /// <returns>
    /// The first whole page from one number up to another, which is then in the buffer; or <see cref="NoPage"/>.
    /// </returns>
    public int FindFrom(int from, int until, byte[] page)
    {
        for (int number = from; number < until; number++)
        {
            _flash.Read(Address(number), page, PayloadStart);
            if (Lap(page) == number / Length && TryRead(number, page))
            {
                return number;
            }
        }

        return NoPage;
    }

    /// <summary>Reads twice before giving a page up, since a glitch on the wires must not pass for lost data.</summary>
    public bool TryRead(int number, byte[] page)
    {
        for (int attempt = 0; attempt < 2; attempt++)
        {
            _flash.Read(Address(number), page, W25Q128.PageBytes);
            int end = page[UsedEndAt];
            bool isThatPage = Lap(page) == number / Length && end > PayloadStart && end <= PayloadEnd;
            if (isThatPage && BitConverter.ToInt32(page, ChecksumAt) == Crc32.Compute(page, 0, end))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether the page last written now holds what was sent. That is quicker to tell than its checksum.
    /// </summary>
    public bool WasWritten() => _flash.Holds(Address(Head - 1));

    /// <summary>
    /// Adds the header and checksum around a payload that ends at an offset, and starts programming the head.
    /// </summary>
    public void StartWrite(byte[] page, int end)
    {
        page[0] = Format;
        BitCursor.Write(page, bit: 8, width: 16, Head / Length);
        page[UsedEndAt] = (byte)end;
        BitCursor.Write(page, ChecksumAt * 8, 32, Crc32.Compute(page, 0, end));
        _flash.StartProgram(Address(Head), page);
        Head++;
    }

    public void StartErase()
    {
        _flash.StartErase(Address(_erasedUntil));
        _erasedUntil += SectorPages;
    }

    private static int Lap(byte[] page) => page[0] == Format ? page[1] | (page[2] << 8) : NoLap;

    private int Address(int number) => _firstPage + number % Length;

    // The ring starts with written pages, or with the two erased sectors ahead of its head.
    private int FindAny(byte[] page)
    {
        for (int index = 0; index < 2 * SectorPages + LongestSpoiledRun; index++)
        {
            _flash.Read(Address(index), page, PayloadStart);
            int lap = Lap(page);

            // Foreign data could give a lap so high that page numbers overflow.
            if (lap != NoLap && lap < int.MaxValue / Length - 2 && TryRead(lap * Length + index, page))
            {
                return lap * Length + index;
            }
        }

        return NoPage;
    }

    private int FindLastOfRun(int written, byte[] page)
    {
        int unwritten = written + Length;
        while (unwritten - written > 1)
        {
            int middle = written + ((unwritten - written) >> 1);
            if (FindFrom(middle, middle + 1, page) != NoPage)
            {
                written = middle;
            }
            else
            {
                unwritten = middle;
            }
        }

        return written;
    }

    private bool IsBlank(int number, byte[] page)
    {
        _flash.Read(Address(number), page, W25Q128.PageBytes);

        // Erased bits are all ones.
        long commonBits = -1;
        for (int i = 0; i < W25Q128.PageBytes; i += sizeof(long))
        {
            commonBits &= BitConverter.ToInt64(page, i);
        }

        return commonBits == -1;
    }
}
