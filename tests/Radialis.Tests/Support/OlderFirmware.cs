using Radialis.Core;
using Radialis.Protocol;
using Radialis.Tests.Protocol;

namespace Radialis.Tests.Support;

/// <summary>
/// Makes the firmware answer as the first release's does: it knows no command after Configure, and keeps no stamp.
/// </summary>
internal sealed class OlderFirmware(ITransport link) : ITransport
{
    private const FrameType NeverKnown = (FrameType)127;

    private readonly PacketReader _reader = new();

    public string Name => link.Name;

    public void Send(ReadOnlySpan<byte> packet)
    {
        if (!_reader.Take(packet.ToArray(), packet.Length))
        {
            return;
        }

        Frame command = _reader.Frame;
        List<byte[]> packets = FrameTests.Packets(frame =>
        {
            frame.Begin(command.Type > FrameType.Configure ? NeverKnown : command.Type, command.Token);
            int length = command.Type == FrameType.Calibrate ? CalibrationRecord.Size : command.BodyLength;
            frame.Append(command.Bytes, Frame.BodyOffset, length);
        });
        foreach (byte[] known in packets)
        {
            link.Send(known);
        }
    }

    public byte[]? Receive(TimeSpan timeout) => link.Receive(timeout);

    public void Dispose() => link.Dispose();
}
