using System;
using Radialis.Protocol;

namespace Radialis.Drivers;

/// <summary>
/// The W25Q128 NOR flash, by pages. Programs and erases are only started here: until <see cref="IsBusy"/> is false
/// again, the chip ignores everything else.
/// </summary>
internal sealed class W25Q128
{
    public const int PageBytes = 256;
    public const int PagesPerSector = 16;
    public const int Sectors = 4096;

    private const int CommandBytes = 4;
    private const int ProgramCommand = 0x02;
    private const int ReadCommand = 0x03;
    private const int StatusCommand = 0x05;
    private const int WriteEnableCommand = 0x06;
    private const int EraseSectorCommand = 0x20;
    private const int IdCommand = 0x9F;

    private readonly ISpiBus _bus;
    private readonly byte[] _send = new byte[CommandBytes + PageBytes];
    private readonly byte[] _receive = new byte[CommandBytes + PageBytes];

    public W25Q128(ISpiBus bus)
    {
        _bus = bus;
    }

    /// <summary>A chip still erasing from before a restart does not answer; ask again later.</summary>
    public SensorHealth Identify()
    {
        Send(IdCommand, 0, CommandBytes);
        int maker = _receive[1];
        if (maker == 0x00 || maker == 0xFF)
        {
            return SensorHealth.NoAnswer;
        }

        bool known = maker == 0xEF && (_receive[2] == 0x40 || _receive[2] == 0x70) && _receive[3] == 0x18;
        return known ? SensorHealth.Running : SensorHealth.WrongChip;
    }

    public bool IsBusy()
    {
        Send(StatusCommand, 0, 2);
        return (_receive[1] & 1) != 0;
    }

    /// <summary>Reads the first bytes of a page.</summary>
    public void Read(int page, byte[] bytes, int count)
    {
        Send(ReadCommand, page, CommandBytes + count);
        Array.Copy(_receive, CommandBytes, bytes, 0, count);
    }

    public void StartProgram(int page, byte[] bytes)
    {
        Send(WriteEnableCommand, 0, 1);
        Array.Copy(bytes, 0, _send, CommandBytes, PageBytes);
        Send(ProgramCommand, page, CommandBytes + PageBytes);
    }

    /// <summary>Whether a page holds what was last programmed. It reads twice before saying no, since the wires can glitch.</summary>
    public bool Holds(int page)
    {
        // A read ignores what follows its address, so the bytes that were programmed are still there to be sent.
        byte[] send = _send;
        byte[] receive = _receive;
        for (int attempt = 0; attempt < 2; attempt++)
        {
            Send(ReadCommand, page, CommandBytes + PageBytes);
            int at = CommandBytes;
            while (at < CommandBytes + PageBytes && BitConverter.ToInt64(send, at) == BitConverter.ToInt64(receive, at))
            {
                at += 8;
            }

            if (at == CommandBytes + PageBytes)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Starts erasing the sector that holds a page.</summary>
    public void StartErase(int page)
    {
        Send(WriteEnableCommand, 0, 1);
        Send(EraseSectorCommand, page, CommandBytes);
    }

    private void Send(int command, int page, int count)
    {
        byte[] send = _send;
        send[0] = (byte)command;
        send[1] = (byte)(page >> 8);
        send[2] = (byte)page;
        send[3] = 0;
        _bus.Exchange(send, _receive, count);
    }
}
