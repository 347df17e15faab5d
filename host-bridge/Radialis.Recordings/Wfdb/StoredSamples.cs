using System.Buffers;
using Microsoft.Win32.SafeHandles;

namespace Radialis.Recordings.Wfdb;

/// <summary>One signal's stored numbers in an uncompressed file. It keeps no file open, as a record may have thousands.</summary>
/// <param name="path">The signal file.</param>
/// <param name="signal">Its line of the header.</param>
/// <param name="packing">The format.</param>
/// <param name="width">The samples of all signals in one frame.</param>
/// <param name="column">Where this signal's begin in a frame.</param>
internal sealed class PackedSamples(string path, WfdbSignal signal, Packing packing, int width, int column)
    : Channel(
        "",
        "",
        1,
        packing.SamplesIn(Math.Max(BinaryFile.Length(path) - signal.Offset, 0)) / width * signal.PerFrame
    )
{
    private const int SamplesAtOnce = 1 << 16;

    protected override void ReadInside(long first, Span<double> values)
    {
        using SafeFileHandle file = BinaryFile.Open(path);
        int atOnce = Math.Max(SamplesAtOnce / width, 1);
        for (int done = 0; done < values.Length; done += atOnce)
        {
            Span<double> part = values.Slice(done, Math.Min(atOnce, values.Length - done));
            long firstGroup = Place(first + done) / packing.GroupSamples;
            int count =
                (int)((Place(first + done + part.Length - 1) / packing.GroupSamples) + 1 - firstGroup)
                * packing.GroupBytes;
            byte[] bytes = ArrayPool<byte>.Shared.Rent(count);
            RandomAccess.Read(file, bytes.AsSpan(0, count), signal.Offset + (firstGroup * packing.GroupBytes));
            for (int i = 0; i < part.Length; i++)
            {
                part[i] = packing.Unpack(bytes, (int)(Place(first + done + i) - (firstGroup * packing.GroupSamples)));
            }

            ArrayPool<byte>.Shared.Return(bytes);
        }
    }

    private long Place(long sample) => (sample / signal.PerFrame * width) + column + (sample % signal.PerFrame);
}

/// <summary>The running sum of format 8's differences. It notes the sum at intervals, so that reading can start anywhere.</summary>
internal sealed class SummedSamples : Channel
{
    private const int Interval = 1 << 14;

    private readonly Channel _differences;
    private readonly List<double> _sumsBefore = [];

    public SummedSamples(Channel differences, double initial)
        : base("", "", 1, differences.Length)
    {
        _differences = differences;
        double[] block = new double[Interval];
        for (long first = 0; first < Length; first += Interval)
        {
            _sumsBefore.Add(initial);
            differences.Read(first, block);
            initial += block.Sum();
        }
    }

    protected override void ReadInside(long first, Span<double> values)
    {
        double[] lead = new double[first % Interval];
        _differences.Read(first - lead.Length, lead);
        _differences.Read(first, values);
        double sum = _sumsBefore[(int)(first / Interval)] + lead.Sum();
        foreach (ref double value in values)
        {
            value = sum += value;
        }
    }
}
