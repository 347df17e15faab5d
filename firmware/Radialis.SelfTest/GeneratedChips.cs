using Radialis.Drivers;
using Radialis.Protocol;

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

    protected static int Put(byte[] bytes, int at, int value, int size)
    {
        for (int i = 0; i < size; i++)
        {
            bytes[at + i] = (byte)(value >> (8 * i));
        }

        return at + size;
    }

    protected virtual bool TryReadFifo(int register, byte[] buffer, int count) => false;

    protected virtual void OnWrite(int register, int value) { }
}

internal sealed class GeneratedFrontEnd : GeneratedChip
{
    // A clock 1 % fast.
    private const int PeriodUs = 4950;

    private int _next;

    public GeneratedFrontEnd(GeneratedBoard board)
        : base(board)
    {
        Registers[0xFF] = 0x1E;
    }

    protected override void OnWrite(int register, int value)
    {
        if (register == 0x0D)
        {
            Registers[register] = (byte)(value & ~1);
            _next = Board.TimeUs / PeriodUs;
        }
    }

    protected override bool TryReadFifo(int register, byte[] buffer, int count)
    {
        int made = Board.TimeUs / PeriodUs;
        int lost = made - _next - Max86150.FifoDepth;
        _next += lost > 0 ? lost : 0;
        Put(
            Registers,
            4,
            (made & 31)
                + (
                    (
                        lost < 0 ? 0
                        : lost < 31 ? lost
                        : 31
                    ) << 8
                )
                + ((_next & 31) << 16),
            3
        );
        for (int i = 0; register == 0x07 && i < count / SamplePair.Bytes; i++, _next++)
        {
            SamplePair.Write(
                buffer,
                i,
                GeneratedBody.Ecg(_next * PeriodUs / 1000),
                GeneratedBody.Ppg(_next * PeriodUs / 1000) | 0xA80000
            );
        }

        return register == 0x07;
    }
}

/// <summary>The motion sensor, with the force sensor behind it.</summary>
internal sealed class GeneratedMotion : GeneratedChip
{
    private readonly byte[] _force = new byte[32];
    private int _tick;

    public GeneratedMotion(GeneratedBoard board)
        : base(board)
    {
        Put(Registers, 0, 0x150000D1, 4);
        Put(_force, 0x0D, 0x544901, 3);
    }

    protected override void OnWrite(int register, int value)
    {
        if (register == 0x4D)
        {
            System.Array.Copy(_force, value, Registers, 0x04, 8);
        }
        else if (register == 0x4E)
        {
            _force[value & 31] = Registers[0x4F];
        }
        else if (register == 0x7E)
        {
            _tick = (Board.TimeUs / Bmi160.TickUs + 2) & ~1;
        }
    }

    protected override bool TryReadFifo(int register, byte[] buffer, int count)
    {
        if (register != 0x24)
        {
            return false;
        }

        int at = 0;
        for (; _tick * Bmi160.TickUs <= Board.TimeUs && at + 21 <= count; _tick += Bmi160.TicksPerAuxiliary)
        {
            at = WriteFrame(buffer, at);
        }

        if (_tick * Bmi160.TickUs > Board.TimeUs && at + 4 <= count)
        {
            at = Put(buffer, Put(buffer, at, 0x44, 1), (int)(256L * Board.TimeUs / Bmi160.TickUs), 3);
        }

        Put(buffer, at, 0x80, at < count ? 1 : 0);
        return true;
    }

    private static int Swapped(int value) => ((value >> 8) & 0xFF) | (value << 8);

    private int WriteFrame(byte[] buffer, int at)
    {
        int ms = _tick * Bmi160.TickUs / 1000;
        bool force = (Registers[0x47] & 0x20) != 0;
        bool motion = _tick % Bmi160.TicksPerMotion == 0;
        at = Put(buffer, at, 0x80 + (force ? 0x10 : 0) + (motion ? 0x0C : 0), force || motion ? 1 : 0);
        for (int i = 0; force && i < 4; i++)
        {
            at = Put(
                buffer,
                at,
                Swapped(
                    i == 0 ? 0x461C
                    : i == 3 ? GeneratedBody.Force(ms)
                    : 3000 - 2500 * i
                ),
                2
            );
        }

        for (int axis = 0; motion && axis < 6; axis++)
        {
            at = Put(buffer, at, GeneratedBody.Motion(ms, axis), 2);
        }

        return at;
    }
}

internal sealed class GeneratedAir : GeneratedChip
{
    private int _next;

    public GeneratedAir(GeneratedBoard board)
        : base(board)
    {
        Registers[0x01] = 0x50;
        Put(Registers, 0x27, 0x0210, 2);
        Registers[0x38] = 0x80;
    }

    protected override void OnWrite(int register, int value) => _next = Board.TimeUs / Bmp581.PeriodUs + 1;

    protected override bool TryReadFifo(int register, byte[] buffer, int count)
    {
        for (int at = 0; register == 0x29 && at < count; )
        {
            at = Put(
                buffer,
                at,
                _next * Bmp581.PeriodUs <= Board.TimeUs
                    ? GeneratedBody.Air(_next++ * Bmp581.PeriodUs / 1000)
                    : 0x7F7F7F,
                3
            );
        }

        return register == 0x29;
    }
}
