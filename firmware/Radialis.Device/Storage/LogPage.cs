using System;
using Radialis.Drivers;
using Radialis.Protocol;

namespace Radialis.Device.Storage;

/// <summary>Consecutive records from one boot, laid out as they lie in a flash page.</summary>
internal sealed class LogPage
{
    /// <summary>After the boot number and the first sequence number. Ten beats fit in what is left.</summary>
    public const int RecordsStart = PageRing.PayloadStart + 6;

    public LogPage()
    {
        Clear();
    }

    public readonly byte[] Bytes = new byte[W25Q128.PageBytes];

    /// <summary>0 until the page is first written.</summary>
    public int Boot;

    public int FirstSeq;
    public int Count;

    private int _end;

    public int EndSeq() => FirstSeq + Count;

    public bool HasRoomFor(int size) => _end + size <= PageRing.PayloadEnd;

    public void Clear()
    {
        Boot = 0;
        Count = 0;
        _end = RecordsStart;
    }

    public void Append(byte[] record, int size)
    {
        Array.Copy(record, 0, Bytes, _end, size);
        _end += size;
        Count++;
    }

    /// <summary>Where one of this page's records starts.</summary>
    public int OffsetOf(int seq)
    {
        int offset = RecordsStart;
        for (int skipped = seq - FirstSeq; skipped > 0; skipped--)
        {
            offset += Record.SizeAt(Bytes, offset);
        }

        return offset;
    }

    /// <summary>Brings <see cref="Bytes"/> up to date for writing.</summary>
    /// <returns>Where the records end.</returns>
    public int Pack()
    {
        int bit = BitCursor.Write(Bytes, PageRing.PayloadStart * 8, 16, Boot);
        BitCursor.Write(Bytes, bit, 32, FirstSeq);
        return _end;
    }

    /// <summary>Brings the fields up to date after <see cref="Bytes"/> was read.</summary>
    public void Unpack()
    {
        int bit = PageRing.PayloadStart * 8;
        Clear();
        Boot = BitCursor.Read(Bytes, ref bit, 16);
        FirstSeq = BitCursor.Read(Bytes, ref bit, 32);
        int usedEnd = Bytes[PageRing.UsedEndAt];
        int end = usedEnd < PageRing.PayloadEnd ? usedEnd : PageRing.PayloadEnd;
        while (_end + Record.HeaderBytes <= end && _end + Record.SizeAt(Bytes, _end) <= end)
        {
            _end += Record.SizeAt(Bytes, _end);
            Count++;
        }
    }
}
