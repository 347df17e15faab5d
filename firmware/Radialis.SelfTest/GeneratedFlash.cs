using System.Collections;
using Radialis.Drivers;
using static Radialis.Drivers.Registers.W25Q128Commands;

namespace Radialis.SelfTest;

/// <summary>
/// A flash chip in RAM, which holds only the pages that were written. It starts blank and never wraps, so an erase has
/// nothing to do.
/// </summary>
internal sealed class GeneratedFlash : ISpiBus
{
    private const byte Erased = 0xFF;

    private readonly ArrayList _programs = new();
    private readonly Hashes _hashes;

    public GeneratedFlash(Hashes hashes)
    {
        _hashes = hashes;
    }

    public void Exchange(byte[] send, byte[] receive, int count)
    {
        // A status of 0 says that it is never busy.
        int command = send[0];
        receive[1] = (byte)(command == IdCommand ? MakerId : 0);
        receive[2] = UsualTypeId;
        receive[3] = CapacityId;
        if (command == ProgramCommand)
        {
            byte[] program = new byte[count];
            System.Array.Copy(send, program, count);
            _programs.Add(program);
            _hashes.Add(Stage.Log, program, count);
        }
        else if (command == ReadCommand)
        {
            byte[]? program = Find(send);
            for (int i = CommandBytes; i < count; i++)
            {
                receive[i] = program == null ? Erased : program[i];
            }
        }
    }

    /// <summary>The program command that had the same page address, with its data.</summary>
    private byte[]? Find(byte[] command)
    {
        for (int i = 0; i < _programs.Count; i++)
        {
            if (_programs[i] is byte[] program && program[1] == command[1] && program[2] == command[2])
            {
                return program;
            }
        }

        return null;
    }
}
