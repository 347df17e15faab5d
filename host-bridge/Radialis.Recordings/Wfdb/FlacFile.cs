using Radialis.Core;

namespace Radialis.Recordings.Wfdb;

/// <summary>A FLAC file, checked once from end to end, and indexed so that reading can start anywhere.</summary>
internal sealed class FlacFile
{
    private const int BufferBytes = 1 << 14;
    private const int SamplesBetweenSeekPoints = 4096;

    // "fLaC".
    private const long Signature = 0x664C6143;
    private const int StreamInfoBlock = 0;

    // The least and greatest block size and frame size, with which STREAMINFO begins.
    private const int SizeLimitsBytes = 10;

    private readonly string _path;

    // The seek points: the first sample of a frame, and the byte at which that frame begins.
    private readonly List<long> _seekSamples = [];
    private readonly List<long> _seekBytes = [];
    private readonly StreamInfo _info;
    private long _samplesPerChannel;

    public FlacFile(string path)
    {
        _path = path;
        using FileStream stream = BinaryFile.Stream(path, BufferBytes);
        try
        {
            _info = ReadMetadata(stream);
            IndexFrames(stream);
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
    public Channel Samples(int channel, int claimedChannels, long skippedSamples)
    {
        if (_samplesPerChannel > 0 && claimedChannels != _info.Channels)
        {
            throw new ExplainedException(
                $"{_path} holds {_info.Channels} signals, and its header says {claimedChannels}. "
                    + "Check that the two belong together."
            );
        }

        return new FlacSamples(this, channel, skippedSamples);
    }

    /// <summary>Leaves the stream at the first frame.</summary>
    private static StreamInfo ReadMetadata(Stream stream)
    {
        var bits = new FlacBits(stream);
        if (bits.Unsigned(32) != Signature)
        {
            throw new InvalidDataException();
        }

        StreamInfo? info = null;
        bool isLastBlock = false;
        while (!isLastBlock)
        {
            isLastBlock = bits.Flag();
            long blockType = bits.Unsigned(7);
            long blockBytes = bits.Unsigned(24);
            long blockEnd = stream.Position + blockBytes;
            if (blockType == StreamInfoBlock)
            {
                stream.Position += SizeLimitsBytes;
                info = ReadStreamInfo(bits);
            }

            stream.Position = blockEnd;
        }

        return info ?? throw new InvalidDataException();
    }

    private static StreamInfo ReadStreamInfo(FlacBits bits)
    {
        const int SampleRateBits = 20;

        bits.Skip(SampleRateBits);
        int channels = (int)bits.Unsigned(3) + 1;
        int bitsPerSample = (int)bits.Unsigned(5) + 1;
        bits.SkipToByte();
        return new StreamInfo(channels, bitsPerSample);
    }

    private void IndexFrames(Stream stream)
    {
        var frame = new FlacFrame(_info.Channels, _info.BitsPerSample);
        long fileBytes = stream.Length;
        while (stream.Position < fileBytes && _samplesPerChannel <= Limits.MostSamples)
        {
            if (_seekSamples.Count == 0 || _samplesPerChannel - _seekSamples[^1] >= SamplesBetweenSeekPoints)
            {
                _seekSamples.Add(_samplesPerChannel);
                _seekBytes.Add(stream.Position);
            }

            frame.Read(stream);
            _samplesPerChannel += frame.BlockSize;
        }
    }

    private void Read(int channel, long first, Span<double> values)
    {
        int match = _seekSamples.BinarySearch(first);
        int seekPoint = match >= 0 ? match : ~match - 1;
        using FileStream stream = BinaryFile.Stream(_path, BufferBytes);
        stream.Position = _seekBytes[seekPoint];
        var frame = new FlacFrame(_info.Channels, _info.BitsPerSample);

        // Where the next frame starts among the values. The first few may start before them.
        long frameStart = _seekSamples[seekPoint] - first;
        while (frameStart < values.Length)
        {
            frame.Read(stream);
            long[] samples = frame.Samples[channel];
            long end = Math.Min(frame.BlockSize, values.Length - frameStart);
            for (long i = Math.Max(-frameStart, 0); i < end; i++)
            {
                values[(int)(frameStart + i)] = samples[i];
            }

            frameStart += frame.BlockSize;
        }
    }

    private readonly record struct StreamInfo(int Channels, int BitsPerSample);

    private sealed class FlacSamples(FlacFile file, int channel, long skippedSamples)
        : Channel(name: "", unit: "", rateHz: 1, length: Math.Max(file._samplesPerChannel - skippedSamples, 0))
    {
        protected override void ReadInside(long first, Span<double> values) =>
            file.Read(channel, first + skippedSamples, values);
    }
}
