using Radialis.Core;

namespace Radialis.Benchmarks.Lives;

internal sealed class KilledException() : Exception("The program was killed.");

/// <summary>Stands for a program that is killed after some packets have come and gone.</summary>
internal sealed class DyingLink(ITransport link, int packets) : ITransport
{
    public string Name => link.Name;

    public void Send(ReadOnlySpan<byte> packet)
    {
        Count();
        link.Send(packet);
    }

    public byte[]? Receive(TimeSpan timeout)
    {
        byte[]? packet = link.Receive(timeout);
        if (packet is not null)
        {
            Count();
        }

        return packet;
    }

    public void Dispose() => link.Dispose();

    private void Count()
    {
        packets--;
        if (packets < 0)
        {
            throw new KilledException();
        }
    }
}

/// <summary>A computer's clock that runs at the right speed, and shows the wrong time.</summary>
internal sealed class WrongClock(TimeProvider right, TimeSpan error) : TimeProvider
{
    public override long TimestampFrequency => right.TimestampFrequency;

    public override long GetTimestamp() => right.GetTimestamp();

    public override DateTimeOffset GetUtcNow() => right.GetUtcNow() + error;
}
