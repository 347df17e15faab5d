using Radialis.Protocol;

namespace Radialis.Device.Link;

/// <summary>Moves packets between the radio and the commands, a bounded amount each pass so that sampling never starves.</summary>
internal sealed class LinkServer
{
    private const int MostBytesAPass = 120;
    private const int MostPacketsAPass = 16;
    private const int MostReceivedAPass = 8;

    private readonly IRadio _radio;
    private readonly CommandHandler _commands;
    private readonly PacketReader _reader = new();
    private readonly PacketWriter _writer = new();
    private readonly byte[] _packet = new byte[PacketWriter.LargestPacketBytes];
    private int _received;

    // Of a packet that has been received and not yet read.
    private int _packetLength;

    public LinkServer(IRadio radio, CommandHandler commands)
    {
        _radio = radio;
        _commands = commands;
    }

    /// <summary>Whether a bridge was listening at the last call.</summary>
    public bool Connected;

    /// <summary>What <see cref="Serve"/> last returned.</summary>
    public bool IsBusy;

    /// <returns>True while a bridge is connected and there is, or has just been, something to do for it.</returns>
    public bool Serve()
    {
        int packetBytes = _radio.PacketBytes();
        Connected = packetBytes != 0;
        if (!Connected)
        {
            _writer.Abandon();
            _commands.Records.Active = IsBusy = false;
            return false;
        }

        // Nearly always there is nothing to do, which must be quick to find out.
        _packetLength = _packetLength != 0 || _writer.HasPacket ? _packetLength : _radio.Receive(_packet);
        if (_packetLength == 0 && !IsBusy && !_commands.Waves.HasMore())
        {
            return false;
        }

        packetBytes = packetBytes < _packet.Length ? packetBytes : _packet.Length;
        _received = 0;
        int bytes = 0;
        for (
            int packets = 0;
            packets < MostPacketsAPass && (_writer.HasPacket || (bytes < MostBytesAPass && TryStartFrame()));
            packets++
        )
        {
            int length = _writer.Peek(_packet, packetBytes);
            if (!_radio.TrySend(_packet, length))
            {
                break;
            }

            _writer.Advance(length);
            bytes += length;
        }

        return IsBusy =
            _received == MostReceivedAPass
            || _writer.HasPacket
            || _commands.Records.Active
            || _commands.OwesReply()
            || _commands.Waves.HasMore();
    }

    private bool TryStartFrame()
    {
        Frame frame = _writer.Frame;
        bool filled = false;
        while (!filled && _received < MostReceivedAPass)
        {
            int length = _packetLength != 0 ? _packetLength : _radio.Receive(_packet);
            _packetLength = 0;
            if (length == 0)
            {
                break;
            }

            _received++;
            filled = _reader.Take(_packet, length) && _commands.Handle(_reader.Frame, frame);
        }

        filled =
            filled
            || _commands.TryFillLateReply(frame)
            || _commands.Waves.TryFill(frame)
            || _commands.Records.TryFill(frame);
        if (filled)
        {
            _writer.Start();
        }

        return filled;
    }
}
