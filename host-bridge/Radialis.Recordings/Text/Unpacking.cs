using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>A decompressed stream that explains damage, and stops when it swells past any real file.</summary>
internal sealed class Unpacking(Stream unpacked, long packedBytes, string path) : Stream
{
    private const long AlwaysAllowedBytes = 64 << 20;

    private readonly long _mostBytes = Math.Clamp(
        packedBytes * Limits.MostExpansion,
        AlwaysAllowedBytes,
        Limits.MostUnpackedBytes
    );
    private long _position;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => _position;
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        int bytesRead;
        try
        {
            bytesRead = unpacked.Read(buffer, offset, count);
        }
        catch (InvalidDataException error)
        {
            throw new ExplainedException(
                $"{path} is compressed, and damaged or cut short. Copy or download it again.",
                error
            );
        }

        _position += bytesRead;
        if (_position > _mostBytes)
        {
            throw new ExplainedException(
                $"{path} unpacks to over {Limits.MostExpansion} times its size, or over 64 GB. "
                    + "If it really is that large, unpack it first."
            );
        }

        return bytesRead;
    }

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        unpacked.Dispose();
        base.Dispose(disposing);
    }
}
