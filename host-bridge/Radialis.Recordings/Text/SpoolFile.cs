using System.Runtime.InteropServices;

namespace Radialis.Recordings.Text;

/// <summary>A growing list of numbers in a temporary file that vanishes when closed, so long recordings need no memory.</summary>
internal sealed class SpoolFile : IDisposable
{
    private readonly FileStream _file = new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
    private readonly double[] _pending = new double[8192];
    private int _pendingCount;

    public long Count { get; private set; }

    public void Add(double value)
    {
        _pending[_pendingCount++] = value;
        Count++;
        if (_pendingCount == _pending.Length)
        {
            Flush();
        }
    }

    /// <returns>How many were read.</returns>
    public int Read(long first, Span<double> values)
    {
        Flush();
        return RandomAccess.Read(_file.SafeFileHandle, MemoryMarshal.AsBytes(values), first * sizeof(double)) / sizeof(double);
    }

    public void Dispose() => _file.Dispose();

    private void Flush()
    {
        if (_pendingCount > 0)
        {
            RandomAccess.Write(_file.SafeFileHandle, MemoryMarshal.AsBytes(_pending.AsSpan(0, _pendingCount)), (Count - _pendingCount) * sizeof(double));
            _pendingCount = 0;
        }
    }
}
