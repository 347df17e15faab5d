using Radialis.Drivers;

namespace Radialis.SelfTest;

/// <summary>Registers that keep what is written, and nothing more of a chip than its driver asks for.</summary>
internal class GeneratedChip : IRegisterBus
{
    private const int TransferUs = 500;

    public GeneratedChip(GeneratedBoard board)
    {
        Board = board;
    }

    public readonly byte[] Registers = new byte[256];

    protected readonly GeneratedBoard Board;

    public bool TryRead(int register, byte[] buffer, int count)
    {
        Board.TimeUs += TransferUs;
        if (!TryReadFifo(register, buffer, count))
        {
            System.Array.Copy(Registers, register, buffer, 0, count);
        }

        return true;
    }

    public bool TryWrite(int register, int value)
    {
        Board.TimeUs += TransferUs;
        Registers[register] = (byte)value;
        OnWrite(register, value);
        return true;
    }

    /// <summary>Writes a little-endian number.</summary>
    /// <returns>Where it ends.</returns>
    protected static int Put(byte[] bytes, int at, int value, int size)
    {
        for (int i = 0; i < size; i++)
        {
            bytes[at + i] = (byte)(value >> (8 * i));
        }

        return at + size;
    }

    /// <returns>False when the register is an ordinary one.</returns>
    protected virtual bool TryReadFifo(int register, byte[] buffer, int count) => false;

    protected virtual void OnWrite(int register, int value) { }
}
