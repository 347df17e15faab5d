using Radialis.Protocol;

namespace Radialis.Device.Link;

/// <summary>
/// Moves packets between the radio and the commands, a bounded amount each pass so that sampling never starves.
/// </summary>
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
    private int _receivedThisPass;

    // The length of a packet that has been received and not yet read, or 0.
    private int _unreadLength;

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
            _commands.Records.Active = false;
            IsBusy = false;
            return false;
        }

        // Nearly always there is nothing to do, which must be quick to find out.
        if (_unreadLength == 0 && !_writer.HasPacket)
        {
            _unreadLength = _radio.Receive(_packet);
        }

        if (_unreadLength == 0 && !IsBusy && !_commands.Waves.HasMore())
        {
            return false;
        }

        _receivedThisPass = 0;
        SendPackets(packetBytes < _packet.Length ? packetBytes : _packet.Length);
        IsBusy =
            _receivedThisPass == MostReceivedAPass
            || _writer.HasPacket
            || _commands.Records.Active
            || _commands.OwesReply()
            || _commands.Waves.HasMore();
        return IsBusy;
    }

    /// <summary>
    /// Once a pass has sent its share of bytes, it carries on with the present frame but starts no other.
    /// </summary>
    private void SendPackets(int packetBytes)
    {
        PacketWriter writer = _writer;
        int sentBytes = 0;
        for (int packets = 0; packets < MostPacketsAPass; packets++)
        {
            if (!writer.HasPacket && (sentBytes >= MostBytesAPass || !TryStartFrame()))
            {
                return;
            }

            int length = writer.Peek(_packet, packetBytes);
            if (!_radio.TrySend(_packet, length))
            {
                return;
            }

            writer.Advance(length);
            sentBytes += length;
        }
    }

    /// <summary>Answers go first, then live signals, then records.</summary>
    private bool TryStartFrame()
    {
        Frame frame = _writer.Frame;
        CommandHandler commands = _commands;
        bool filled =
            TryAnswerCommand(frame)
            || commands.TryFillLateReply(frame)
            || commands.Waves.TryFill(frame)
            || commands.Records.TryFill(frame);
        if (filled)
        {
            _writer.Start();
        }

        return filled;
    }

    /// <summary>Carries out the commands that have come, up to the first that has an answer at once.</summary>
    private bool TryAnswerCommand(Frame reply)
    {
        while (_receivedThisPass < MostReceivedAPass)
        {
            int length = _unreadLength != 0 ? _unreadLength : _radio.Receive(_packet);
            _unreadLength = 0;
            if (length == 0)
            {
                return false;
            }

            _receivedThisPass++;
            if (_reader.Take(_packet, length) && _commands.Handle(_reader.Frame, reply))
            {
                return true;
            }
        }

        return false;
    }
}
