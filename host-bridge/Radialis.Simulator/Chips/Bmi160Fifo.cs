namespace Radialis.Simulator.Chips;

/// <summary>The BMI160's FIFO in header mode: 1,024 bytes of frames, of which the oldest go when it is full.</summary>
internal sealed class Bmi160Fifo
{
    private const int Capacity = 1024;

    private readonly byte[] _bytes = new byte[2 * Capacity];
    private int _start;
    private int _skipped;

    public int Length { get; private set; }

    public long LostFrames { get; private set; }

    public void Flush() => (_start, Length, _skipped) = (0, 0, 0);

    public void Add(ReadOnlySpan<byte> frame)
    {
        while (Length + frame.Length > Capacity)
        {
            Drop(SizeOf(_bytes[_start]));
            _skipped = Math.Min(_skipped + 1, 255);
            LostFrames++;
        }

        if (_start + Length + frame.Length > _bytes.Length)
        {
            _bytes.AsSpan(_start, Length).CopyTo(_bytes);
            _start = 0;
        }

        frame.CopyTo(_bytes.AsSpan(_start + Length));
        Length += frame.Length;
    }

    /// <summary>Takes whole frames. One that does not fit is shown in part and kept.</summary>
    /// <returns>How many bytes were filled: fewer than asked for only if the FIFO ran empty.</returns>
    public int Read(Span<byte> into)
    {
        int filled = 0;
        if (_skipped > 0 && into.Length >= 2)
        {
            (into[0], into[1], filled, _skipped) = (0x40, (byte)_skipped, 2, 0);
        }

        int count = Math.Min(Length, into.Length - filled);
        _bytes.AsSpan(_start, count).CopyTo(into[filled..]);
        for (int left = count; left > 0 && SizeOf(_bytes[_start]) is var size && size <= left; left -= size)
        {
            Drop(size);
        }

        return filled + count;
    }

    private static int SizeOf(int header) =>
        header == 0x48 ? 2 : 1 + ((header & 0x10) >> 1) + ((header & 0x08) * 6 / 8) + ((header & 0x04) * 6 / 4);

    private void Drop(int size) => (_start, Length) = (_start + size, Length - size);
}
