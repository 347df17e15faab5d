using System.Runtime.InteropServices;

namespace Radialis.Recordings.Text;

/// <summary>A growing list of numbers that overflows into a temporary file, which vanishes when closed. So long recordings need no memory.</summary>
internal sealed class SpoolFile(int blockLength = 4096) : Channel("", "", 1, long.MaxValue), IDisposable
{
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
        _writing.GetAwaiter().GetResult();
        long written = Count - _pendingCount;
        int fromFile = (int)Math.Clamp(written - first, 0, values.Length);
        if (_file is not null && fromFile > 0)
        {
            RandomAccess.Read(_file.SafeFileHandle, MemoryMarshal.AsBytes(values[..fromFile]), first * sizeof(double));
        }

        int skipped = (int)Math.Clamp(first - written, 0, _pendingCount);
        _pending
            .AsSpan(skipped, Math.Min(_pendingCount - skipped, values.Length - fromFile))
            .CopyTo(values[fromFile..]);
    }

    // On another thread, so that parsing goes on meanwhile.
    private void WriteBehind()
    {
        _writing.GetAwaiter().GetResult();
        FileStream file = _file ??= new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            0,
            FileOptions.DeleteOnClose
        );
        double[] full = _pending;
        (_pending, _spare, _pendingCount) = (_spare ?? new double[blockLength], full, 0);
        _writing = Task.Run(() => file.Write(MemoryMarshal.AsBytes(full.AsSpan())));
    }
}
