using System;
using Radialis.Drivers;
using Radialis.Drivers.Registers;
using static Radialis.Drivers.Registers.Bmi160Registers;

namespace Radialis.SelfTest;

/// <summary>The motion sensor, with the force sensor behind it.</summary>
internal sealed class GeneratedMotion : GeneratedChip
{
    // What the force sensor gives besides the pulse, which is on z. The temperature is 32 °C.
    private const int ForceTemperature = 0x461C;
    private const int ForceX = 500;
    private const int ForceY = -2000;

    private readonly byte[] _forceRegisters = new byte[32];
    private int _nextTick;

    public GeneratedMotion(GeneratedBoard board)
        : base(board)
    {
        Registers[ChipIdRegister] = ChipId;
        Registers[PowerStatusRegister] = AllInNormalMode;
        _forceRegisters[Tmag5273Registers.VersionRegister] = Tmag5273Registers.Version1;
        _forceRegisters[Tmag5273Registers.VersionRegister + 1] = Tmag5273Registers.MakerIdLow;
        _forceRegisters[Tmag5273Registers.VersionRegister + 2] = Tmag5273Registers.MakerIdHigh;
    }

    protected override void OnWrite(int register, int value)
    {
        if (register == AuxiliaryReadRegister)
        {
            Array.Copy(_forceRegisters, value, Registers, AuxiliaryDataRegister, AuxiliaryBytes);
        }
        else if (register == AuxiliaryWriteRegister)
        {
            _forceRegisters[value & ~Tmag5273Registers.TriggerBit] = Registers[AuxiliaryWriteByteRegister];
        }
        else if (register == CommandRegister)
        {
            // Any command empties the FIFO, which starts again at the next even tick.
            _nextTick = (Board.TimeUs / Bmi160.TickUs + 2) & ~1;
        }
    }

    protected override bool TryReadFifo(int register, byte[] buffer, int count)
    {
        if (register != FifoDataRegister)
        {
            return false;
        }

        int at = 0;
        while (HasFrame() && at + 1 + FullPayloadBytes <= count)
        {
            at = WriteFrame(buffer, at);
            _nextTick += Bmi160.TicksPerAuxiliary;
        }

        if (!HasFrame() && at + 1 + TimeBytes <= count)
        {
            int sensorTime = (int)(256L * Board.TimeUs / Bmi160.TickUs);
            buffer[at] = TimeHeader;
            at = Put(buffer, at + 1, sensorTime, TimeBytes);
        }

        if (at < count)
        {
            buffer[at] = EndHeader;
        }

        return true;
    }

    private static int PutBigEndian(byte[] buffer, int at, int value)
    {
        buffer[at] = (byte)(value >> 8);
        buffer[at + 1] = (byte)value;
        return at + 2;
    }

    private bool HasFrame() => _nextTick * Bmi160.TickUs <= Board.TimeUs;

    /// <returns>Where the frame ends.</returns>
    private int WriteFrame(byte[] buffer, int at)
    {
        bool hasForce = (Registers[FifoConfigRegister] & FifoAuxiliaryBit) != 0;
        bool hasMotion = _nextTick % Bmi160.TicksPerMotion == 0;
        if (!hasForce && !hasMotion)
        {
            return at;
        }

        int ms = _nextTick * Bmi160.TickUs / 1000;
        buffer[at++] = (byte)(
            DataHeader | (hasForce ? HasAuxiliaryBit : 0) | (hasMotion ? HasGyroBit | HasAccelBit : 0)
        );
        if (hasForce)
        {
            at = PutBigEndian(buffer, at, ForceTemperature);
            at = PutBigEndian(buffer, at, ForceX);
            at = PutBigEndian(buffer, at, ForceY);
            at = PutBigEndian(buffer, at, GeneratedBody.Force(ms));
        }

        if (hasMotion)
        {
            for (int axis = 0; axis < GeneratedBody.MotionAxes; axis++)
            {
                at = Put(buffer, at, GeneratedBody.Motion(ms, axis), 2);
            }
        }

        return at;
    }
}
