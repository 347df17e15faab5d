using Radialis.Core;

namespace Radialis.Recordings.Wfdb;

/// <summary>Reads WFDB records, of one segment or many.</summary>
internal sealed class WfdbReader
{
    // A FLAC file is checked and indexed once, however many signals it holds.
    private readonly Dictionary<string, FlacFile> _flacFiles = [];

    public List<string> Notes { get; } = [];

    public static Source Open(string headerPath)
    {
        var reader = new WfdbReader();
        WfdbHeader header = WfdbHeader.Read(headerPath);
        if (header.Segments.Count > 0)
        {
            return MultiSegmentRecord.Open(header, reader);
        }

        Channel?[] OpenSignals(int[] indices) => [.. indices.Select(index => reader.OpenSignal(header, index))];

        return new Source("WFDB", header.Descriptions(), OpenSignals)
        {
            Paths = [.. header.Files()],
            Notes = reader.Notes,
        };
    }

    /// <summary>One signal of one segment, in its physical unit.</summary>
    /// <returns>Null for a signal with no samples.</returns>
    public Channel? OpenSignal(WfdbHeader header, int index)
    {
        WfdbSignal signal = header.Signals[index];
        if (signal.Format == WfdbFormat.Null || !signal.HasFile)
        {
            return null;
        }

        string path = header.Locate(signal.FileName);
        (Channel stored, int bits) = OpenStored(header, index, path);

        long heldFrames = stored.Length / signal.SamplesPerFrame;
        Limits.CheckLength(path, heldFrames, header.Frames, "frames of samples", Notes);
        long frames = header.Frames > 0 ? Math.Min(heldFrames, header.Frames) : heldFrames;
        long length = frames * signal.SamplesPerFrame;
        double rateHz = header.RateHz * signal.SamplesPerFrame;
        WfdbHeader.RequireWithinLimits(header.Path, length, rateHz);

        // The lowest code of each format marks a missing sample, except among differences.
        if (signal.Format == WfdbFormat.FirstDifferences8)
        {
            var sums = new SummedSamples(stored, signal.InitialValue);
            return new PhysicalChannel(sums, signal, missingCode: double.NaN, rateHz, length);
        }

        return new PhysicalChannel(stored, signal, missingCode: -Math.Pow(2, bits - 1), rateHz, length);
    }

    private static int? FlacBitsPerSample(WfdbFormat format) =>
        format switch
        {
            WfdbFormat.Flac8 => 8,
            WfdbFormat.Flac16 => 16,
            WfdbFormat.Flac24 => 24,
            _ => null,
        };

    /// <summary>A signal's numbers as its file stores them, and the bits that each has.</summary>
    private (Channel Samples, int Bits) OpenStored(WfdbHeader header, int index, string path)
    {
        // The signals that share a file are a group. They are interleaved in the order of their lines.
        WfdbSignal signal = header.Signals[index];
        WfdbSignal[] group = [.. header.Signals.Where(other => other.FileName == signal.FileName)];
        int placeInGroup = header.Signals.Take(index).Count(other => other.FileName == signal.FileName);
        if (group.Any(other => other.Format != signal.Format))
        {
            throw WfdbHeader.Bad(header.Path, $"it gives {signal.FileName} two formats");
        }

        // The first line's offset holds for the whole group.
        long offset = group[0].ByteOffset;
        if (Packing.Of(signal.Format) is { } packing)
        {
            int frameSamples = group.Sum(other => other.SamplesPerFrame);
            int firstInFrame = group.Take(placeInGroup).Sum(other => other.SamplesPerFrame);
            var packed = new PackedSamples(
                path,
                signal with
                {
                    ByteOffset = offset,
                },
                packing,
                frameSamples,
                firstInFrame
            );
            return (packed, packing.Bits);
        }

        if (FlacBitsPerSample(signal.Format) is { } bits)
        {
            // In these formats the offset counts samples, not bytes.
            return (OpenFlac(path).Samples(placeInGroup, claimedChannels: group.Length, skippedSamples: offset), bits);
        }

        throw new ExplainedException(
            $"{header.Path} stores signal {index + 1} in format {(int)signal.Format}, which WFDB does not define. "
                + "Check it against the original."
        );
    }

    private FlacFile OpenFlac(string path)
    {
        if (!_flacFiles.TryGetValue(path, out FlacFile? file))
        {
            file = new FlacFile(path);
            _flacFiles[path] = file;
        }

        return file;
    }

    /// <summary>Stored numbers with the signal's skew, baseline and gain applied.</summary>
    private sealed class PhysicalChannel(
        Channel stored,
        WfdbSignal signal,
        double missingCode,
        double rateHz,
        long length
    ) : Channel(signal.Description, signal.Unit, rateHz, length)
    {
        protected override void ReadInside(long first, Span<double> values)
        {
            // A skewed signal is stored that many frames late, so its last samples are missing.
            long firstStored = first + ((long)signal.SkewFrames * signal.SamplesPerFrame);
            values = values[..(int)Math.Clamp(Length - firstStored, 0, values.Length)];
            stored.Read(firstStored, values);
            foreach (ref double value in values)
            {
                value = value == missingCode ? double.NaN : (value - signal.Baseline) / signal.AdcGain;
            }
        }
    }
}
