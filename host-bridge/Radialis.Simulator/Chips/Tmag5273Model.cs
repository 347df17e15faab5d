using System.Buffers.Binary;
using System.Numerics;

namespace Radialis.Simulator.Chips;

/// <summary>
/// The TMAG5273A1 at the level of its registers, as the BMI160's auxiliary bus meets it. It converts only on a trigger.
/// </summary>
internal sealed class Tmag5273Model
{
    // A register address with its top bit set also starts a conversion.
    private const int TriggerBit = 0x80;
    private const int RegisterMask = 0x7F;

    private const double HalfConversionS = 0.0012;
    private const float FullScaleCounts = 32_768;
    private const int NarrowRangeMt = 40;
    private const int WideRangeMt = 80;

    // A wrist is at 32 °C. The count flickers, as a real one does, so that no two results in a row are the same.
    private const int CountsAt25Celsius = 17_508;
    private const int CountsPerKelvin = 60;
    private const int WristTemperatureCounts = CountsAt25Celsius + ((32 - 25) * CountsPerKelvin);
    private const int FlickerCounts = 7;

    private readonly IWrist? _wrist;
    private readonly byte[] _registers = new byte[Register.Count];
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

    /// <summary>Every register takes its reset value.</summary>
    public void LosePower()
    {
        Array.Clear(_registers);
        _registers[Register.Version] = 0x01;
        _registers[Register.MakerIdLow] = 0x49;
        _registers[Register.MakerIdHigh] = 0x54;
        _registers[Register.ConversionStatus] = ConversionStatus.PowerOn;
    }

    /// <summary>With no chip at the address, the bus's pull-ups are read.</summary>
    public void Read(int address, int register, Span<byte> bytes)
    {
        int first = register & RegisterMask;
        if (AnswersAt(address) && first + bytes.Length <= Register.Count)
        {
            _registers.AsSpan(first, bytes.Length).CopyTo(bytes);
        }
        else
        {
            bytes.Fill(0xFF);
        }
    }

    public void Write(int address, int register, byte value, double timeS)
    {
        if (!AnswersAt(address))
        {
            return;
        }

        if ((register & RegisterMask) <= Register.LastWritable)
        {
            _registers[register & RegisterMask] = value;
        }

        bool awaitsTrigger = !IsSet(Register.Mode, Mode.TriggerSourceMask | Mode.ModeMask);
        if ((register & TriggerBit) != 0 && awaitsTrigger && !Stuck && _wrist is not null)
        {
            Convert(_wrist.Field(timeS + HalfConversionS));
        }
    }

    private bool AnswersAt(int address) => !Unplugged && address == Address;

    private bool IsSet(int register, int bits) => (_registers[register] & bits) != 0;

    private void Convert(Vector3 fieldMt)
    {
        _conversions++;
        int temperatureCounts = WristTemperatureCounts + (_conversions % FlickerCounts);
        float sidewaysCountsPerMt = CountsPerMt(Ranges.WideXY);
        float alongCountsPerMt = CountsPerMt(Ranges.WideZ);

        bool temperatureIsOn = IsSet(Register.TemperatureConfig, TemperatureConfig.ChannelOn);
        Put(Register.Temperature, temperatureIsOn ? temperatureCounts : 0);
        Put(Register.X, IsSet(Register.Channels, Channels.X) ? fieldMt.X * sidewaysCountsPerMt : 0);
        Put(Register.Y, IsSet(Register.Channels, Channels.Y) ? fieldMt.Y * sidewaysCountsPerMt : 0);
        Put(Register.Z, IsSet(Register.Channels, Channels.Z) ? fieldMt.Z * alongCountsPerMt : 0);
    }

    private float CountsPerMt(int wideBit) =>
        FullScaleCounts / (IsSet(Register.Ranges, wideBit) ? WideRangeMt : NarrowRangeMt);

    private void Put(int register, float counts)
    {
        short word = (short)Math.Clamp(MathF.Round(counts), short.MinValue, short.MaxValue);
        BinaryPrimitives.WriteInt16BigEndian(_registers.AsSpan(register), word);
    }

    private static class Register
    {
        public const int Mode = 0x01;
        public const int Channels = 0x02;
        public const int Ranges = 0x03;
        public const int TemperatureConfig = 0x07;
        public const int LastWritable = 0x0C;
        public const int Version = 0x0D;
        public const int MakerIdLow = 0x0E;
        public const int MakerIdHigh = 0x0F;
        public const int Temperature = 0x10;
        public const int X = 0x12;
        public const int Y = 0x14;
        public const int Z = 0x16;
        public const int ConversionStatus = 0x18;
        public const int Count = 0x20;
    }

    /// <summary>With both fields 0, the chip is in standby and is triggered over I2C.</summary>
    private static class Mode
    {
        public const int TriggerSourceMask = 0x04;
        public const int ModeMask = 0x03;
    }

    private static class Channels
    {
        public const int X = 0x10;
        public const int Y = 0x20;
        public const int Z = 0x40;
    }

    private static class Ranges
    {
        public const int WideXY = 0x02;
        public const int WideZ = 0x01;
    }

    private static class TemperatureConfig
    {
        public const int ChannelOn = 0x01;
    }

    private static class ConversionStatus
    {
        public const int PowerOn = 0x10;
    }
}
