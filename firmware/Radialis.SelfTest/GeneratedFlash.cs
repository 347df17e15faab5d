using System.Collections;
using Radialis.Drivers;

namespace Radialis.SelfTest;

/// <summary>A flash chip in RAM, which holds only the pages that were written. It starts blank and never wraps, so an erase has nothing to do.</summary>
internal sealed class GeneratedFlash : ISpiBus
{
    private const int CommandBytes = 4;

    private readonly ArrayList _programs = new();
    private readonly Hashes _hashes;

    public GeneratedFlash(Hashes hashes)
    {
        _hashes = hashes;
    }

    public void Exchange(byte[] send, byte[] receive, int count)
    {
        receive[1] = (byte)(send[0] == 0x9F ? 0xEF : 0);
        receive[2] = 0x40;
        receive[3] = 0x18;
        if (send[0] == 0x02)
        {
            byte[] program = new byte[count];
            System.Array.Copy(send, program, count);
            _programs.Add(program);
            _hashes.Add(Stage.Log, program, count);
        }
        else if (send[0] == 0x03)
        {
            byte[]? program = Find(send);
            for (int i = CommandBytes; i < count; i++)
            {
                receive[i] = program == null ? (byte)0xFF : program[i];
            }
        }
    }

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
