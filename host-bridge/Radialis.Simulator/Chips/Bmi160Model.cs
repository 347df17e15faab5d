using System.Buffers.Binary;
using System.Numerics;

namespace Radialis.Simulator.Chips;

/// <summary>
/// The BMI160 at the level of its registers, with its auxiliary bus, at rates up to 100 Hz and in header mode.
/// A slower sample is the mean of the 10 ms ticks in its period. It shares no constants with the driver.
/// </summary>
internal sealed class Bmi160Model : I2cChip
{
    private const int Errors = 0x02;
    private const int Power = 0x03;
    private const int AuxiliaryData = 0x04;
    private const int Status = 0x1B;
    private const int FifoLength = 0x22;
    private const int FifoData = 0x24;
    private const int FifoConfig = 0x47;
    private const int AuxiliaryAddress = 0x4B;
    private const int AuxiliaryMode = 0x4C;
    private const int AuxiliaryReadFrom = 0x4D;
    private const int AuxiliaryWriteTo = 0x4E;
    private const int AuxiliaryValue = 0x4F;
    private const int Command = 0x7E;
    private const int ManualTransferUs = 300;

    private static readonly int[] AuxiliaryLengths = [1, 2, 6, 8];

    private readonly IWrist? _wrist;
    private readonly Tmag5273Model _auxiliary;
    private readonly byte[] _registers = new byte[0x80];
    private readonly byte[] _frame = new byte[21];
    private long _ticks;
    private double _nextTickUs;
    private long _commandDoneUs;
    private byte _powerAfterCommand;
    private long _transferDoneUs;
    private Vector3 _accelerationSum;
    private Vector3 _turnSum;

    public Bmi160Model(VirtualClock clock, IWrist? wrist, Tmag5273Model auxiliary)
        : base(clock)
    {
        (_wrist, _auxiliary) = (wrist, auxiliary);
        LosePower();
    }

    /// <summary>0.01 makes the chip run 1 % fast.</summary>
    public double ClockError { get; init; }

    /// <summary>Gives each sensor's data a frame of its own, and sets the interrupt tags.</summary>
    public bool SplitsFrames { get; set; }

    public Bmi160Fifo Fifo { get; } = new();

    private double TickUs => 10_000 / (1 + ClockError);

    private bool AuxiliaryIsOn => (_registers[Power] & 3) == 1 && (_registers[0x6B] & 0x30) == 0x20;

    public void LosePower()
    {
        Array.Clear(_registers);
        (_registers[0x00], _registers[0x40], _registers[0x41], _registers[0x42], _registers[0x44]) = (
            0xD1,
            0x28,
            0x03,
            0x28,
            0x0B
        );
        (
            _registers[FifoConfig],
            _registers[AuxiliaryAddress],
            _registers[AuxiliaryMode],
            _registers[AuxiliaryReadFrom],
            _registers[AuxiliaryWriteTo]
        ) = (0x10, 0x20, 0x80, 0x42, 0x4C);
        (_ticks, _nextTickUs, _commandDoneUs, _powerAfterCommand) = (0, Clock.NowUs + 10_000, 0, 0);
        Fifo.Flush();
    }

    protected override void Read(int register, Span<byte> bytes)
    {
        CatchUp(Clock.NowUs);
        (_registers[FifoLength], _registers[FifoLength + 1]) = ((byte)Fifo.Length, (byte)(Fifo.Length >> 8));
        _registers[Status] = (byte)(Clock.NowUs < _transferDoneUs ? 0x04 : 0);
        for (; !bytes.IsEmpty && register != FifoData; bytes = bytes[1..], register++)
        {
            bytes[0] = _registers[register & 0x7F];
            _registers[Errors] = register == Errors ? (byte)0 : _registers[Errors];
        }

        if (!bytes.IsEmpty)
        {
            ReadFifo(bytes);
        }
    }

    protected override void Write(int register, byte value)
    {
        CatchUp(Clock.NowUs);
        if (register == Command)
        {
            Obey(value);
        }
        else if (register is >= 0x40 and < Command)
        {
            if (register is >= 0x40 and <= 0x44 && value != _registers[register] && _registers[FifoConfig] > 0x10)
            {
                Fifo.Add([0x48, (byte)(1 << (register - 0x40))]);
            }

            _registers[register] = value;
            if (
                register is AuxiliaryReadFrom or AuxiliaryWriteTo
                && _registers[AuxiliaryMode] >= 0x80
                && AuxiliaryIsOn
                && Clock.NowUs >= _transferDoneUs
            )
            {
                Transfer(register == AuxiliaryReadFrom, register == AuxiliaryWriteTo, Clock.NowS);
                _transferDoneUs = Clock.NowUs + ManualTransferUs;
            }
        }
    }

    private static int TicksPerSample(int config) => 1 << Math.Max(8 - (config & 0x0F), 0);

    private static void Put(Span<byte> bytes, Vector3 counts)
    {
        counts = Vector3.Clamp(Vector3.Round(counts), new Vector3(short.MinValue), new Vector3(short.MaxValue));
        BinaryPrimitives.WriteInt16LittleEndian(bytes, (short)counts.X);
        BinaryPrimitives.WriteInt16LittleEndian(bytes[2..], (short)counts.Y);
        BinaryPrimitives.WriteInt16LittleEndian(bytes[4..], (short)counts.Z);
    }

    private void Obey(byte command)
    {
        if (command == 0xB6)
        {
            LosePower();
        }
        else if (Clock.NowUs < _commandDoneUs)
        {
            _registers[Errors] |= 0x40;
        }
        else if (command == 0xB0)
        {
            Fifo.Flush();
        }
        else if ((command & 0xF2) == 0x10 && command < 0x1C)
        {
            int sensor = (command >> 2) & 3;
            int shift = 4 - (2 * sensor);
            _powerAfterCommand = (byte)((_registers[Power] & ~(3 << shift)) | ((command & 1) << shift));
            _commandDoneUs =
                Clock.NowUs
                + (
                    sensor switch
                    {
                        0 => 3800,
                        1 => 80_000,
                        _ => 500,
                    }
                )
                + (_registers[Power] == 0 ? 300 : 0);
        }
    }

    private void ReadFifo(Span<byte> bytes)
    {
        // Frames that arrive during the read are part of it.
        int filled = 0;
        double atUs = Clock.NowUs;
        while (filled < bytes.Length && Fifo.Read(bytes[filled..]) is > 0 and var count)
        {
            filled += count;
            CatchUp(atUs = Clock.NowUs + (22.5 * filled));
        }

        Span<byte> rest = bytes[filled..];
        rest.Clear();
        long time = (_ticks << 8) + (long)(256 * (1 - ((_nextTickUs - atUs) / TickUs)));
        ReadOnlySpan<byte> end =
            (_registers[FifoConfig] & 0x02) != 0
                ? [0x44, (byte)time, (byte)(time >> 8), (byte)(time >> 16), 0x80]
                : [0x80];
        end[..Math.Min(end.Length, rest.Length)].CopyTo(rest);
    }

    private void Transfer(bool read, bool write, double timeS)
    {
        int address = _registers[AuxiliaryAddress] >> 1;
        if (read)
        {
            _auxiliary.Read(
                address,
                _registers[AuxiliaryReadFrom],
                _registers.AsSpan(AuxiliaryData, AuxiliaryLengths[_registers[AuxiliaryMode] & 3])
            );
        }

        if (write)
        {
            _auxiliary.Write(address, _registers[AuxiliaryWriteTo], _registers[AuxiliaryValue], timeS);
        }
    }

    private void CatchUp(double untilUs)
    {
        _registers[Power] = Clock.NowUs >= _commandDoneUs ? _powerAfterCommand : _registers[Power];
        for (double tickUs = TickUs; _nextTickUs <= untilUs; _nextTickUs += tickUs)
        {
            _ticks++;
            if (_registers[Power] != 0)
            {
                Tick(_nextTickUs / 1e6);
            }
        }
    }

    private void Tick(double timeS)
    {
        (int config, int power) = (_registers[FifoConfig], _registers[Power]);
        (int header, int size) = (0x80, 1);
        if (AuxiliaryIsOn && _registers[AuxiliaryMode] < 0x80 && (_ticks & (TicksPerSample(_registers[0x44]) - 1)) == 0)
        {
            Transfer(read: true, write: true, timeS);
            _registers.AsSpan(AuxiliaryData, 8).CopyTo(_frame.AsSpan(size));
            Keep((config & 0x20) != 0, 0x10, 8);
        }

        if (_wrist is not null && _wrist.TryMotion(timeS, out Vector3 accelerationG, out Vector3 turnDps))
        {
            (_accelerationSum, _turnSum) = (_accelerationSum + accelerationG, _turnSum + turnDps);
            if (TicksPerSample(_registers[0x42]) is var turnTicks && (_ticks & (turnTicks - 1)) == 0)
            {
                Put(_frame.AsSpan(size), _turnSum * (16.4f * (1 << _registers[0x43]) / turnTicks));
                Keep((config & 0x80) != 0 && (power & 0x0C) == 0x04, 0x08, 6);
                _turnSum = default;
            }

            if (TicksPerSample(_registers[0x40]) is var ticks && (_ticks & (ticks - 1)) == 0)
            {
                Put(
                    _frame.AsSpan(size),
                    _accelerationSum
                        * (
                            (
                                _registers[0x41] switch
                                {
                                    0x05 => 8192f,
                                    0x08 => 4096f,
                                    0x0C => 2048f,
                                    _ => 16_384f,
                                }
                            ) / ticks
                        )
                );
                Keep((config & 0x40) != 0 && (power & 0x30) == 0x10, 0x04, 6);
                _accelerationSum = default;
            }
        }

        Close();

        void Keep(bool wanted, int bit, int bytes)
        {
            (header, size) = wanted ? (header | bit, size + bytes) : (header, size);
            if (SplitsFrames)
            {
                Close();
            }
        }

        void Close()
        {
            if (size > 1 && (config & 0x10) != 0)
            {
                _frame[0] = (byte)(header | (SplitsFrames ? (int)_ticks & 3 : 0));
                Fifo.Add(_frame.AsSpan(0, size));
            }

            (header, size) = (0x80, 1);
        }
    }
}
