namespace Radialis.Simulator.Chips;

/// <summary>
/// The BMP581 at the level of its registers, in periodic mode with pressure in its FIFO.
/// It shares no constants with the driver.
/// </summary>
internal sealed class Bmp581Model : I2cChip
{
    private const int ResetCommand = 0xB6;
    private const int ResetUs = 2000;
    private const int FifoDepth = 32;
    private const int FrameBytes = 3;
    private const byte EmptyFifoByte = 0x7F;
    private const int CountsPerPa = 64;
    private const int MostCounts = 0xFFFFFF;
    private const double TemperatureConversionMs = 1.1;

    // By oversampling code, from ×1 to ×128.
    private static readonly double[] PressureConversionMs = [1.0, 1.7, 2.9, 5.4, 10.4, 20.4, 40.4, 80.4];
    private static readonly Dictionary<int, double> RateHzByCode = new()
    {
        [0x0A] = 100.3,
        [0x0F] = 50.06,
        [0x11] = 40,
        [0x13] = 30,
        [0x14] = 25.005,
        [0x15] = 20,
        [0x17] = 10,
        [0x18] = 5,
        [0x1C] = 1,
    };

    private readonly IWrist? _wrist;
    private readonly byte[] _registers = new byte[Register.Count];
    private readonly Queue<int> _fifo = new();
    private double _periodUs;
    private double _nextSampleUs = double.PositiveInfinity;
    private long _resetDoneUs;

    public Bmp581Model(VirtualClock clock, IWrist? wrist)
        : base(clock)
    {
        _wrist = wrist;
        LosePower();
    }

    /// <summary>0.1 makes the chip run 10 % fast.</summary>
    public double ClockError { get; init; }

    public bool IsSampling => double.IsFinite(_nextSampleUs);

    private bool IsResetting => Clock.NowUs < _resetDoneUs;

    private int Mode => _registers[Register.RateAndMode] & RateAndMode.ModeMask;

    /// <summary>Every register takes its reset value.</summary>
    public void LosePower()
    {
        Array.Clear(_registers);
        _registers[Register.ChipId] = 0x50;
        _registers[Register.Revision] = 0x32;
        _registers[Register.InterruptStatus] = InterruptStatus.ResetDone;
        _registers[Register.Status] = Status.MemoryReady;
        _registers[Register.FilterRouting] = 0x03;
        _registers[Register.RateAndMode] = 0x70;
        Restart();
    }

    protected override void Read(int register, Span<byte> bytes)
    {
        CatchUp();

        // The register pointer advances, except at the FIFO's data.
        while (!bytes.IsEmpty && register != Register.FifoData)
        {
            bytes[0] = ReadRegister(register);
            bytes = bytes[1..];
            register++;
        }

        while (bytes.Length >= FrameBytes && _fifo.TryDequeue(out int counts))
        {
            bytes[0] = (byte)counts;
            bytes[1] = (byte)(counts >> 8);
            bytes[2] = (byte)(counts >> 16);
            bytes = bytes[FrameBytes..];
        }

        bytes.Fill(EmptyFifoByte);
    }

    protected override void Write(int register, byte value)
    {
        CatchUp();
        if (register == Register.Command && value == ResetCommand)
        {
            LosePower();
            _resetDoneUs = Clock.NowUs + ResetUs;
        }
        else if (!IsResetting && IsWritable(register))
        {
            _registers[register] = value;
            Restart();
        }
    }

    private byte ReadRegister(int register)
    {
        if (IsResetting)
        {
            return 0;
        }

        byte value = register == Register.FifoCount ? (byte)_fifo.Count : _registers[register & (Register.Count - 1)];
        if (register == Register.InterruptStatus)
        {
            _registers[Register.InterruptStatus] = 0;
        }

        return value;
    }

    private bool IsWritable(int register) =>
        register switch
        {
            Register.Oversampling or Register.RateAndMode => true,
            Register.FifoConfig or Register.FifoContent => Mode == RateAndMode.Standby,
            Register.FilterRouting or Register.Filter => Mode == RateAndMode.Standby,
            _ => false,
        };

    private void Restart()
    {
        int rateCode = (_registers[Register.RateAndMode] >> RateAndMode.RateShift) & RateAndMode.RateMask;
        double nominalPeriodUs = 1e6 / RateHzByCode.GetValueOrDefault(rateCode, defaultValue: 1);
        _registers[Register.EffectiveOversampling] = EffectiveOversampling(nominalPeriodUs);

        _fifo.Clear();
        _periodUs = nominalPeriodUs / (1 + ClockError);
        _nextSampleUs = Mode == RateAndMode.Periodic ? Clock.NowUs + _periodUs : double.PositiveInfinity;
    }

    /// <summary>If the conversions do not fit in the period, the chip drops to ×2.</summary>
    private byte EffectiveOversampling(double periodUs)
    {
        int oversampling = _registers[Register.Oversampling];
        int pressureCode = (oversampling >> Oversampling.PressureShift) & Oversampling.PressureMask;
        double conversionUs = 1000 * (PressureConversionMs[pressureCode] + TemperatureConversionMs);
        return conversionUs <= periodUs
            ? (byte)(Oversampling.RateAchievable | (oversampling & Oversampling.BothMask))
            : Oversampling.BothTimes2;
    }

    private void CatchUp()
    {
        while (_nextSampleUs <= Clock.NowUs)
        {
            Sample(_nextSampleUs / 1e6);
            _nextSampleUs += _periodUs;
        }
    }

    private void Sample(double timeS)
    {
        bool takesPressure =
            (_registers[Register.Oversampling] & Oversampling.PressureOn) != 0
            && _registers[Register.FifoContent] == FifoContent.Pressure;
        bool isFull = _fifo.Count == FifoDepth;
        bool stopsWhenFull = (_registers[Register.FifoConfig] & FifoConfig.StopWhenFull) != 0;
        if (_wrist is null || !takesPressure || (isFull && stopsWhenFull))
        {
            return;
        }

        double pascals = _wrist.AirPa(timeS);
        if (double.IsNaN(pascals))
        {
            return;
        }

        if (isFull)
        {
            _fifo.Dequeue();
        }

        _fifo.Enqueue((int)Math.Clamp(Math.Round(pascals * CountsPerPa), 0, MostCounts));
    }

    private static class Register
    {
        public const int ChipId = 0x01;
        public const int Revision = 0x02;
        public const int FifoConfig = 0x16;
        public const int FifoCount = 0x17;
        public const int FifoContent = 0x18;
        public const int InterruptStatus = 0x27;
        public const int Status = 0x28;
        public const int FifoData = 0x29;
        public const int FilterRouting = 0x30;
        public const int Filter = 0x31;
        public const int Oversampling = 0x36;
        public const int RateAndMode = 0x37;
        public const int EffectiveOversampling = 0x38;
        public const int Command = 0x7E;
        public const int Count = 0x80;
    }

    private static class FifoConfig
    {
        public const int StopWhenFull = 0x20;
    }

    private static class FifoContent
    {
        public const int Pressure = 0x02;
    }

    private static class InterruptStatus
    {
        public const int ResetDone = 0x10;
    }

    private static class Status
    {
        public const int MemoryReady = 0x02;
    }

    /// <summary>Pressure's and temperature's, as asked for and as in effect.</summary>
    private static class Oversampling
    {
        public const int RateAchievable = 0x80;
        public const int PressureOn = 0x40;
        public const int PressureShift = 3;
        public const int PressureMask = 0x07;
        public const int BothMask = 0x3F;
        public const byte BothTimes2 = 0x09;
    }

    private static class RateAndMode
    {
        public const int RateShift = 2;
        public const int RateMask = 0x1F;
        public const int ModeMask = 0x03;
        public const int Standby = 0;
        public const int Periodic = 1;
    }
}
