using System.Buffers;
using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace Radialis.Recordings.Wfdb;

/// <summary>Reads WFDB signal files in formats 16 and 212.</summary>
internal static class WfdbReader
{
    public static Recording Open(string headerPath, ReadOptions options)
    {
        WfdbHeader header = WfdbHeader.Read(headerPath);
        string[] names = [.. header.Signals.Select(signal => signal.Name)];
        var files = new Disposables();
        try
        {
            var channels = options.Assign(names, headerPath).ToDictionary(entry => entry.Key, entry => OpenChannel(headerPath, header, entry.Value, files));
            return new Recording(Path.GetFileNameWithoutExtension(headerPath), channels, names, files)
            {
                Paths = [headerPath, .. header.Signals.Select(signal => Beside(headerPath, signal.File))],
            };
        }
        catch
        {
            files.Dispose();
            throw;
        }
    }

    private static string Beside(string headerPath, string file) => Path.Combine(Path.GetDirectoryName(headerPath) ?? "", file);

    private static Channel OpenChannel(string headerPath, WfdbHeader header, int index, Disposables files)
    {
        WfdbSignal signal = header.Signals[index];
        string path = Beside(headerPath, signal.File);
        if (!File.Exists(path))
        {
            throw new ExplainedException($"{headerPath} keeps its samples in {signal.File}, which is not beside it. Put both files in one folder.");
        }

        SafeFileHandle file = File.OpenHandle(path);
        files.Add(file);

        // Signals that share a file are interleaved in the order of their lines.
        int width = header.Signals.Count(other => other.File == signal.File);
        int column = header.Signals.Take(index).Count(other => other.File == signal.File);
        long bytes = Math.Max(RandomAccess.GetLength(file) - signal.ByteOffset, 0);
        long frames = (signal.Format == 16 ? bytes / 2 : bytes * 2 / 3) / width;
        if (frames < Math.Max(header.Frames, 1))
        {
            throw new ExplainedException($"{path} holds {frames} samples of each signal, and its header says {header.Frames}. The file is cut short: copy or download it again.");
        }

        return new WfdbChannel(file, signal, width, column, header.RateHz, header.Frames > 0 ? header.Frames : frames);
    }

    private sealed class WfdbChannel(SafeFileHandle file, WfdbSignal signal, int width, int column, double rateHz, long length)
        : Channel(signal.Name, signal.Unit, rateHz, length)
    {
        private const int FramesAtOnce = 8192;

        protected override void ReadInside(long first, Span<double> values)
        {
            byte[] bytes = ArrayPool<byte>.Shared.Rent((FramesAtOnce * width * 2) + 4);
            for (int done = 0; done < values.Length; done += FramesAtOnce)
            {
                Decode(first + done, values.Slice(done, Math.Min(FramesAtOnce, values.Length - done)), bytes);
            }

            ArrayPool<byte>.Shared.Return(bytes);
        }

        /// <summary>Format 212 packs two 12-bit samples into three bytes, with both top halves in the middle one.</summary>
        private static int Unpack212(ReadOnlySpan<byte> bytes, int sample)
        {
            int at = sample / 2 * 3;
            int value = sample % 2 == 0 ? bytes[at] | (bytes[at + 1] << 8) : bytes[at + 2] | (bytes[at + 1] >> 4 << 8);
            return value << 20 >> 20;
        }

        private void Decode(long firstFrame, Span<double> values, byte[] bytes)
        {
            bool packed = signal.Format == 212;
            long firstSample = (firstFrame * width) + column;
            int lead = packed ? (int)(firstSample % 2) : 0;
            long offset = packed ? firstSample / 2 * 3 : firstSample * 2;
            RandomAccess.Read(file, bytes.AsSpan(0, (values.Length * width * 2) + 4), signal.ByteOffset + offset);

            // The lowest code of each format marks a missing sample.
            int missing = packed ? -2048 : short.MinValue;
            for (int i = 0, sample = lead; i < values.Length; i++, sample += width)
            {
                int stored = packed ? Unpack212(bytes, sample) : BinaryPrimitives.ReadInt16LittleEndian(bytes.AsSpan(sample * 2));
                values[i] = stored == missing ? double.NaN : (stored - signal.Baseline) / signal.Gain;
            }
        }
    }
}
