using System.Buffers.Binary;
using System.Numerics;

namespace Radialis.Simulator.Chips;

/// <summary>The TMAG5273A1 at the level of its registers, as the BMI160's auxiliary bus meets it. It converts only on a trigger.</summary>
internal sealed class Tmag5273Model
{
    private const double HalfConversionS = 0.0012;
    private const int WristTemperature = 17_508 + (7 * 60);

    private readonly IWrist? _wrist;
    private readonly byte[] _registers = new byte[0x20];
    private int _conversions;

    public Tmag5273Model(IWrist? wrist)
    {
        _wrist = wrist;
        LosePower();
    }

    public int Address { get; set; } = 0x35;

    public bool Unplugged { get; set; }

    /// <summary>It answers, and its results no longer change.</summary>
    public bool Stuck { get; set; }

    public void LosePower()
    {
        Array.Clear(_registers);
        (_registers[0x0D], _registers[0x0E], _registers[0x0F], _registers[0x18]) = (0x01, 0x49, 0x54, 0x10);
    }

    /// <summary>With nobody at the address, the bus's pull-ups are read.</summary>
    public void Read(int address, int register, Span<byte> bytes)
    {
        if (Unplugged || address != Address || (register & 0x7F) + bytes.Length > _registers.Length)
        {
            bytes.Fill(0xFF);
        }
        else
        {
            _registers.AsSpan(register & 0x7F, bytes.Length).CopyTo(bytes);
        }
    }

    public void Write(int address, int register, byte value, double timeS)
    {
        if (Unplugged || address != Address)
        {
            return;
        }

        if ((register & 0x7F) <= 0x0C)
        {
            _registers[register & 0x7F] = value;
        }

        if (register >= 0x80 && (_registers[0x01] & 0x07) == 0 && !Stuck && _wrist is not null)
        {
            Convert(_wrist.Field(timeS + HalfConversionS));
        }
    }

    private void Convert(Vector3 fieldMt)
    {
        int channels = _registers[0x02] >> 4;
        float sideways = 32_768f / ((_registers[0x03] & 2) == 0 ? 40 : 80);
        float along = 32_768f / ((_registers[0x03] & 1) == 0 ? 40 : 80);
        Put(0x10, (_registers[0x07] & 1) * (WristTemperature + (++_conversions % 7)));
        Put(0x12, (channels & 1) * fieldMt.X * sideways);
        Put(0x14, ((channels >> 1) & 1) * fieldMt.Y * sideways);
        Put(0x16, ((channels >> 2) & 1) * fieldMt.Z * along);
    }

    private void Put(int register, float counts) =>
        BinaryPrimitives.WriteInt16BigEndian(
            _registers.AsSpan(register),
            (short)Math.Clamp(MathF.Round(counts), short.MinValue, short.MaxValue)
        );
}
