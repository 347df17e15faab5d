using static Radialis.Simulator.Chips.Bmi160DataSheet;

namespace Radialis.Simulator.Chips;

/// <summary>
/// The BMI160 at the level of its registers, with its auxiliary bus, at rates up to 100 Hz and in header mode.
/// It shares no constants with the driver.
/// </summary>
internal sealed class Bmi160Model : I2cChip
{
    private const int NominalTickUs = 10_000;
    private const int SensorTimePerTick = 256;
    private const int ManualTransferUs = 300;

    private readonly byte[] _registers = new byte[Register.Count];
    private readonly Bmi160Sampler _sampler;
    private double _nextTickUs;
    private long _commandDoneUs;
    private byte _powerAfterCommand;
    private long _transferDoneUs;

    public Bmi160Model(VirtualClock clock, IWrist? wrist, Tmag5273Model auxiliary)
        : base(clock)
    {
        _sampler = new Bmi160Sampler(_registers, Fifo, wrist, auxiliary);
        LosePower();
    }

    /// <summary>0.01 makes the chip run 1 % fast.</summary>
    public double ClockError { get; init; }

    /// <inheritdoc cref="Bmi160Sampler.SplitsFrames"/>
    public bool SplitsFrames
    {
        get => _sampler.SplitsFrames;
        set => _sampler.SplitsFrames = value;
    }

    public Bmi160Fifo Fifo { get; } = new();

    private double TickUs => NominalTickUs / (1 + ClockError);

    /// <summary>Every register takes its reset value.</summary>
    public void LosePower()
    {
        Array.Clear(_registers);
        _registers[Register.ChipId] = 0xD1;
        _registers[Register.AccelConfig] = 0x28;
        _registers[Register.AccelRange] = AccelRange.PlusMinus2G;
        _registers[Register.GyroConfig] = 0x28;
        _registers[Register.AuxiliaryRate] = 0x0B;
        _registers[Register.FifoConfig] = FifoConfig.Headers;
        _registers[Register.AuxiliaryAddress] = 0x20;
        _registers[Register.AuxiliaryMode] = AuxiliaryMode.Manual;
        _registers[Register.AuxiliaryReadFrom] = 0x42;
        _registers[Register.AuxiliaryWriteTo] = 0x4C;

        _sampler.Ticks = 0;
        _nextTickUs = Clock.NowUs + Timing.PowerUpUs;
        _commandDoneUs = 0;
        _powerAfterCommand = PowerStatus.AllSuspended;
        Fifo.Flush();
    }

    protected override void Read(int register, Span<byte> bytes)
    {
        CatchUp(Clock.NowUs);
        _registers[Register.FifoLength] = (byte)Fifo.Length;
        _registers[Register.FifoLength + 1] = (byte)(Fifo.Length >> 8);
        _registers[Register.Status] = (byte)(Clock.NowUs < _transferDoneUs ? Status.ManualTransferBusy : 0);

        // The register pointer advances, except at the FIFO's data.
        while (!bytes.IsEmpty && register != Register.FifoData)
        {
            bytes[0] = _registers[register & (Register.Count - 1)];
            if (register == Register.Errors)
            {
                _registers[Register.Errors] = 0;
            }

            bytes = bytes[1..];
            register++;
        }

        if (!bytes.IsEmpty)
        {
            ReadFifo(bytes);
        }
    }

    protected override void Write(int register, byte value)
    {
        CatchUp(Clock.NowUs);
        if (register == Register.Command)
        {
            Obey(value);
        }
        else if (register is >= Register.AccelConfig and < Register.Command)
        {
            Configure(register, value);
        }
    }

    private void Configure(int register, byte value)
    {
        bool isRangeOrRate = register is >= Register.AccelConfig and <= Register.AuxiliaryRate;
        bool fifoIsInUse = _registers[Register.FifoConfig] > FifoConfig.Headers;
        if (isRangeOrRate && value != _registers[register] && fifoIsInUse)
        {
            byte changedBit = (byte)(1 << (register - Register.AccelConfig));
            Fifo.Add([Header.ConfigChanged, changedBit]);
        }

        _registers[register] = value;
        if (register is Register.AuxiliaryReadFrom or Register.AuxiliaryWriteTo)
        {
            StartManualTransfer(register);
        }
    }

    private void StartManualTransfer(int register)
    {
        if (!_sampler.AuxiliaryIsManual || !_sampler.AuxiliaryIsOn || Clock.NowUs < _transferDoneUs)
        {
            return;
        }

        if (register == Register.AuxiliaryReadFrom)
        {
            _sampler.ReadAuxiliary();
        }
        else
        {
            _sampler.WriteAuxiliary(Clock.NowS);
        }

        _transferDoneUs = Clock.NowUs + ManualTransferUs;
    }

    private void Obey(byte command)
    {
        if (command != Command.Reset && Clock.NowUs < _commandDoneUs)
        {
            _registers[Register.Errors] |= Errors.CommandDropped;
            return;
        }

        switch (command)
        {
            case Command.Reset:
                LosePower();
                break;
            case Command.FlushFifo:
                Fifo.Flush();
                break;
            case Command.AccelOn or Command.AccelSuspend:
                int accelMode = command == Command.AccelOn ? PowerStatus.AccelNormal : 0;
                ChangePower(PowerStatus.AccelMask, accelMode, Timing.AccelCommandUs);
                break;
            case Command.GyroOn or Command.GyroSuspend:
                int gyroMode = command == Command.GyroOn ? PowerStatus.GyroNormal : 0;
                ChangePower(PowerStatus.GyroMask, gyroMode, Timing.GyroCommandUs);
                break;
            case Command.AuxiliaryOn or Command.AuxiliarySuspend:
                int auxiliaryMode = command == Command.AuxiliaryOn ? PowerStatus.AuxiliaryNormal : 0;
                ChangePower(PowerStatus.AuxiliaryMask, auxiliaryMode, Timing.AuxiliaryCommandUs);
                break;
        }
    }

    private void ChangePower(int sensorMask, int mode, int durationUs)
    {
        int power = _registers[Register.PowerStatus];
        int wakeUs = power == PowerStatus.AllSuspended ? Timing.WakeUs : 0;
        _powerAfterCommand = (byte)((power & ~sensorMask) | mode);
        _commandDoneUs = Clock.NowUs + durationUs + wakeUs;
    }

    private void ReadFifo(Span<byte> bytes)
    {
        int filled = 0;
        double readUntilUs = Clock.NowUs;
        while (filled < bytes.Length)
        {
            int count = Fifo.Read(bytes[filled..]);
            if (count == 0)
            {
                break;
            }

            // Frames that arrive during the read are part of it.
            filled += count;
            readUntilUs = Clock.NowUs + (ByteUs * filled);
            CatchUp(readUntilUs);
        }

        ReadPastLastFrame(bytes[filled..], readUntilUs);
    }

    private void ReadPastLastFrame(Span<byte> bytes, double atUs)
    {
        double shareOfTick = 1 - ((_nextTickUs - atUs) / TickUs);
        long time = (_sampler.Ticks * SensorTimePerTick) + (long)(SensorTimePerTick * shareOfTick);
        bool hasTimeFrame = (_registers[Register.FifoConfig] & FifoConfig.TimeFrame) != 0;
        ReadOnlySpan<byte> ending = hasTimeFrame
            ? [Header.SensorTime, (byte)time, (byte)(time >> 8), (byte)(time >> 16), Header.NoMoreData]
            : [Header.NoMoreData];
        bytes.Clear();
        ending[..Math.Min(ending.Length, bytes.Length)].CopyTo(bytes);
    }

    private void CatchUp(double untilUs)
    {
        if (Clock.NowUs >= _commandDoneUs)
        {
            _registers[Register.PowerStatus] = _powerAfterCommand;
        }

        double tickUs = TickUs;
        while (_nextTickUs <= untilUs)
        {
            _sampler.Ticks++;
            if (_registers[Register.PowerStatus] != PowerStatus.AllSuspended)
            {
                _sampler.Sample(_nextTickUs / 1e6);
            }

            _nextTickUs += tickUs;
        }
    }
}
