using System.Buffers;
using Microsoft.Win32.SafeHandles;

namespace Radialis.Recordings.Wfdb;

/// <summary>
/// One signal's stored numbers in an uncompressed file. It keeps no file open, as a record may have thousands.
/// </summary>
/// <param name="path">The signal file.</param>
/// <param name="signal">Its line of the header.</param>
/// <param name="packing">The format.</param>
/// <param name="frameSamples">The samples of all the file's signals in one frame.</param>
/// <param name="firstInFrame">Where this signal's samples begin in a frame.</param>
internal sealed class PackedSamples(string path, WfdbSignal signal, Packing packing, int frameSamples, int firstInFrame)
    : Channel(name: "", unit: "", rateHz: 1, length: SamplesHeld(path, signal, packing, frameSamples))
{
    // Of all the file's signals together.
    private const int SamplesAtOnce = 1 << 16;

    protected override void ReadInside(long first, Span<double> values)
    {
        using SafeFileHandle file = BinaryFile.Open(path);
        int chunkSamples = Math.Max(SamplesAtOnce / frameSamples, 1);
        for (int done = 0; done < values.Length; done += chunkSamples)
        {
            ReadChunk(file, first + done, values.Slice(done, Math.Min(chunkSamples, values.Length - done)));
        }
    }

    private static long SamplesHeld(string path, WfdbSignal signal, Packing packing, int frameSamples)
    {
        long bytes = Math.Max(BinaryFile.Length(path) - signal.ByteOffset, 0);
        long wholeFrames = packing.SamplesIn(bytes) / frameSamples;
        return wholeFrames * signal.SamplesPerFrame;
    }

    private void ReadChunk(SafeFileHandle file, long first, Span<double> values)
    {
        long firstGroup = PlaceInFile(first) / packing.GroupSamples;
        long lastGroup = PlaceInFile(first + values.Length - 1) / packing.GroupSamples;
        int byteCount = (int)(lastGroup + 1 - firstGroup) * packing.GroupBytes;
        byte[] bytes = ArrayPool<byte>.Shared.Rent(byteCount);
        RandomAccess.Read(file, bytes.AsSpan(0, byteCount), signal.ByteOffset + (firstGroup * packing.GroupBytes));

        long firstPlaceRead = firstGroup * packing.GroupSamples;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = packing.Unpack(bytes, (int)(PlaceInFile(first + i) - firstPlaceRead));
        }

        ArrayPool<byte>.Shared.Return(bytes);
    }

    /// <summary>Where one of this signal's samples stands among those of all the file's signals.</summary>
    private long PlaceInFile(long sample) =>
        (sample / signal.SamplesPerFrame * frameSamples) + firstInFrame + (sample % signal.SamplesPerFrame);
}
