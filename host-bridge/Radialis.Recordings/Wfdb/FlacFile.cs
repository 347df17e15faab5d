using Radialis.Core;

namespace Radialis.Recordings.Wfdb;

/// <summary>A FLAC file, checked once from end to end, and indexed so that reading can start anywhere.</summary>
internal sealed class FlacFile
{
    private const int BufferBytes = 1 << 14;
    private const int SamplesBetweenMarks = 4096;

    private readonly string _path;
    private readonly int _channels;
    private readonly int _sampleBits;
    private readonly long _length;
    private readonly List<long> _markSamples = [];
    private readonly List<long> _markBytes = [];

    public FlacFile(string path)
    {
        _path = path;
        using FileStream stream = BinaryFile.Stream(path, BufferBytes);
        try
        {
            (_channels, _sampleBits) = ReadMetadata(stream);
            var frame = new FlacFrame(_channels, _sampleBits);
            for (
                long end = stream.Length;
                stream.Position < end && _length <= Limits.MostSamples;
                _length += frame.Count
            )
            {
                if (_markSamples.Count == 0 || _length - _markSamples[^1] >= SamplesBetweenMarks)
                {
                    _markSamples.Add(_length);
                    _markBytes.Add(stream.Position);
                }

                frame.Read(stream);
            }
        }
        catch (EndOfStreamException)
        {
            // The whole frames of a file that was cut short are kept, and the caller sees that they are too few.
        }
        catch (InvalidDataException error)
        {
            throw new ExplainedException(
                $"{path} is not sound FLAC data, near byte {stream.Position}. Copy or download it again.",
                error
            );
        }
    }

    /// <summary>The stored numbers of one of the file's signals, after some that are skipped.</summary>
    public Channel Samples(int channel, int channelsClaimed, long skipped) =>
        _length == 0 || channelsClaimed == _channels
            ? new FlacSamples(this, channel, skipped)
            : throw new ExplainedException(
                $"{_path} holds {_channels} signals, and its header says {channelsClaimed}. Check that the two belong together."
            );

    private static (int Channels, int SampleBits) ReadMetadata(Stream stream)
    {
        var bits = new FlacBits(stream);
        if (bits.Unsigned(32) != 0x664C6143)
        {
            throw new InvalidDataException();
        }

        (int, int)? shape = null;
        for (bool last = false; !last; )
        {
            (last, long kind, long next) = (
                bits.Unsigned(1) == 1,
                bits.Unsigned(7),
                bits.Unsigned(24) + stream.Position
            );
            if (kind == 0)
            {
                // After block sizes, frame sizes and 20 bits of rate.
                stream.Position += 10;
                long fields = bits.Unsigned(32);
                shape = ((int)((fields >> 9) & 7) + 1, (int)((fields >> 4) & 31) + 1);
            }

            stream.Position = next;
        }

        return shape ?? throw new InvalidDataException();
    }

    private sealed class FlacSamples(FlacFile file, int channel, long skipped)
        : Channel("", "", 1, Math.Max(file._length - skipped, 0))
    {
        protected override void ReadInside(long first, Span<double> values)
        {
            first += skipped;
            int found = file._markSamples.BinarySearch(first);
            int mark = found >= 0 ? found : ~found - 1;
            using FileStream stream = BinaryFile.Stream(file._path, BufferBytes);
            stream.Position = file._markBytes[mark];
            var frame = new FlacFrame(file._channels, file._sampleBits);
            for (long at = file._markSamples[mark] - first; at < values.Length; at += frame.Count)
            {
                frame.Read(stream);
                for (long i = Math.Max(-at, 0); i < Math.Min(frame.Count, values.Length - at); i++)
                {
                    values[(int)(at + i)] = frame.Samples[channel][i];
                }
            }
        }
    }
}
