using System.Runtime.InteropServices;

namespace Radialis.Recordings.Text;

/// <summary>
/// A growing list of numbers that overflows into a temporary file, so that long recordings need no memory. The file
/// vanishes when closed.
/// </summary>
internal sealed class SpoolFile(int blockLength = 4096)
    : Channel(name: "", unit: "", rateHz: 1, length: long.MaxValue),
        IDisposable
{
    // Two blocks take turns: one is filled while the other is written.
    private double[] _pending = new double[blockLength];
    private double[]? _spare;
    private Task _writing = Task.CompletedTask;
    private FileStream? _file;
    private int _pendingCount;

    public long Count { get; private set; }

    public void Add(double value)
    {
        _pending[_pendingCount++] = value;
        Count++;
        if (_pendingCount == blockLength)
        {
            WriteBehind();
        }
    }

    /// <summary>All the numbers in order. Each block is overwritten by the next.</summary>
    public IEnumerable<ReadOnlyMemory<double>> Blocks()
    {
        double[] block = new double[blockLength];
        for (long done = 0; done < Count; done += blockLength)
        {
            ReadInside(done, block);
            yield return block.AsMemory(0, (int)Math.Min(blockLength, Count - done));
        }
    }

    public void Dispose() => _file?.Dispose();

    protected override void ReadInside(long first, Span<double> values)
    {
        FinishWriting();
        long countInFile = Count - _pendingCount;
        int fromFile = (int)Math.Clamp(countInFile - first, 0, values.Length);
        if (_file is not null && fromFile > 0)
        {
            RandomAccess.Read(_file.SafeFileHandle, MemoryMarshal.AsBytes(values[..fromFile]), first * sizeof(double));
        }

        int firstPending = (int)Math.Clamp(first - countInFile, 0, _pendingCount);
        int fromPending = Math.Min(_pendingCount - firstPending, values.Length - fromFile);
        _pending.AsSpan(firstPending, fromPending).CopyTo(values[fromFile..]);
    }

    private static FileStream CreateTemporaryFile() =>
        new(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            bufferSize: 0,
            FileOptions.DeleteOnClose
        );

    /// <summary>Writes the full block on another thread, so that parsing goes on meanwhile.</summary>
    private void WriteBehind()
    {
        FinishWriting();
        _file ??= CreateTemporaryFile();
        FileStream file = _file;
        double[] full = _pending;
        _pending = _spare ?? new double[blockLength];
        _pendingCount = 0;
        _spare = full;
        _writing = Task.Run(() => file.Write(MemoryMarshal.AsBytes(full.AsSpan())));
    }

    private void FinishWriting() => _writing.GetAwaiter().GetResult();
}
