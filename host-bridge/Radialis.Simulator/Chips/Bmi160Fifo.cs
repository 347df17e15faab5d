using static Radialis.Simulator.Chips.Bmi160DataSheet;

namespace Radialis.Simulator.Chips;

/// <summary>The BMI160's FIFO in header mode: 1,024 bytes of frames, of which the oldest go when it is full.</summary>
internal sealed class Bmi160Fifo
{
    private const int Capacity = 1024;

    // A header and one byte: frames lost, or a changed range or rate.
    private const int ControlFrameBytes = 2;

    // Twice the capacity, so that the frames stay in one piece and are seldom moved.
    private readonly byte[] _bytes = new byte[2 * Capacity];
    private int _start;
    private int _lostSinceRead;

    public int Length { get; private set; }

    public long LostFrames { get; private set; }

    public void Flush()
    {
        _start = 0;
        Length = 0;
        _lostSinceRead = 0;
    }

    public void Add(ReadOnlySpan<byte> frame)
    {
        while (Length + frame.Length > Capacity)
        {
            Drop(OldestFrameBytes());
            _lostSinceRead = Math.Min(_lostSinceRead + 1, byte.MaxValue);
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
        if (_lostSinceRead > 0 && into.Length >= ControlFrameBytes)
        {
            into[0] = Header.FramesLost;
            into[1] = (byte)_lostSinceRead;
            filled = ControlFrameBytes;
            _lostSinceRead = 0;
        }

        int count = Math.Min(Length, into.Length - filled);
        _bytes.AsSpan(_start, count).CopyTo(into[filled..]);
        DropWholeFrames(count);
        return filled + count;
    }

    private void DropWholeFrames(int bytesRead)
    {
        while (bytesRead > 0)
        {
            int frameBytes = OldestFrameBytes();
            if (frameBytes > bytesRead)
            {
                return;
            }

            Drop(frameBytes);
            bytesRead -= frameBytes;
        }
    }

    private int OldestFrameBytes()
    {
        int header = _bytes[_start];
        if (header == Header.ConfigChanged)
        {
            return ControlFrameBytes;
        }

        int auxiliaryBytes = (header & Header.Auxiliary) != 0 ? AuxiliaryBytes : 0;
        int gyroBytes = (header & Header.Gyro) != 0 ? VectorBytes : 0;
        int accelBytes = (header & Header.Accel) != 0 ? VectorBytes : 0;
        return 1 + auxiliaryBytes + gyroBytes + accelBytes;
    }

    private void Drop(int count)
    {
        _start += count;
        Length -= count;
    }
}
