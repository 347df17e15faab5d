namespace Radialis.Simulator.Chips;

/// <summary>The MAX86150 at the level of its registers, sampling a body. It shares no constants with the driver.</summary>
internal sealed class Max86150Model : I2cChip
{
    private const int Depth = 32;
    private const int MostSampleBytes = 12;
    private const int Status1 = 0x00;
    private const int Status2 = 0x01;
    private const int WritePointer = 0x04;
    private const int Overflow = 0x05;
    private const int ReadPointer = 0x06;
    private const int FifoData = 0x07;
    private const int FifoConfig = 0x08;
    private const int SystemControl = 0x0D;
    private const int PpgConfig = 0x0E;
    private const int EcgConfig = 0x3C;
    private const int EcgGain = 0x3E;
    private const int AlmostFull = 0x80;
    private const int EcgSlot = 9;
    private const int ResetUs = 1500;
    private const double DarkNanoamps = 3;

    private static readonly double[] PpgRatesHz =
    [
        10,
        20,
        50,
        84,
        100,
        200,
        400,
        800,
        1000,
        1600,
        3200,
        10,
        20,
        50,
        84,
        100,
    ];
    private static readonly int[] FastestRateCodeByWidth = [10, 9, 8, 8];
    private static readonly double[] EcgRatesHz = [1600, 800, 400, 200, 3200, 1600, 800, 400];
    private static readonly double[] InputGains = [5, 9.5, 20, 50];

    private readonly IBody _body;
    private readonly SeededRandom _junk = new(86150);
    private readonly byte[] _registers = new byte[256];
    private readonly byte[] _fifo = new byte[Depth * MostSampleBytes];
    private int[] _slots = [];
    private int _waiting;
    private int _bytesRead;
    private double _periodUs;
    private double _nextSampleUs;
    private long _resetDoneUs;

    public Max86150Model(VirtualClock clock, IBody body)
        : base(clock)
    {
        _body = body;
        LosePower();
    }

    /// <summary>0.02 makes the chip sample 2 % fast. It takes hold when the FIFO is next enabled.</summary>
    public double ClockError { get; set; }

    public byte PartId { get; set; } = 0x1E;

    /// <summary>A register that ignores writes, as on a damaged chip.</summary>
    public int? DeadRegister { get; set; }

    /// <summary>Daylight beyond what the chip can cancel.</summary>
    public bool AmbientOverflow { get; set; }

    /// <summary>Samples that were dropped from a full FIFO.</summary>
    public long LostSamples { get; private set; }

    private bool IsSampling => (_registers[SystemControl] & 0x07) == 0x04 && _slots.Length > 0;

    /// <summary>A brown-out: every register is as at power-up, with the flag that says so.</summary>
    public void LosePower()
    {
        Reset();
        _registers[Status1] = 0x01;
    }

    protected override void Read(int register, Span<byte> bytes)
    {
        CatchUp();
        for (; !bytes.IsEmpty && register != FifoData; bytes = bytes[1..], register = (register + 1) & 0xFF)
        {
            bytes[0] = register == 0xFF ? PartId : _registers[register];
            if (register is Status1 or Status2)
            {
                _registers[register] = 0;
            }
        }

        if (!bytes.IsEmpty)
        {
            ReadFifo(bytes);
        }
    }

    protected override void Write(int register, byte value)
    {
        CatchUp();
        if (
            register == DeadRegister
            || register is Status1 or Status2 or FifoData or 0xFF
            || Clock.NowUs < _resetDoneUs
        )
        {
            return;
        }

        bool wasEnabled = (_registers[SystemControl] & 0x04) != 0;
        _registers[register] = register == PpgConfig ? LimitRate(value) : value;
        if (register == SystemControl && (value & 0x01) != 0)
        {
            Reset();
            _registers[SystemControl] = 0x01;
            _resetDoneUs = Clock.NowUs + ResetUs;
        }
        else if (
            register is 0x09 or 0x0A or PpgConfig or 0x0F or EcgConfig or EcgGain
            || (register == SystemControl && !wasEnabled)
        )
        {
            Flush();
        }
        else if (register == ReadPointer)
        {
            _registers[ReadPointer] &= 0x1F;
            _waiting = (_registers[WritePointer] - value) & 0x1F;
            _bytesRead = 0;
        }
    }

    private static byte LimitRate(byte config)
    {
        int rateCode = (config >> 2) & 0x0F;
        int fastest = FastestRateCodeByWidth[config & 3];
        return rateCode <= 10 && rateCode > fastest ? (byte)((config & 0xC3) | (fastest << 2)) : config;
    }

    private static int Quantise(double counts, int low, int high) => (int)Math.Clamp(Math.Round(counts), low, high);

    private void Reset()
    {
        Array.Clear(_registers);
        _registers[FifoConfig] = 0x0F;
        _registers[EcgGain] = 0x02;
        Flush();
    }

    private void Flush()
    {
        int[] slots = [_registers[0x09] & 0x0F, _registers[0x09] >> 4, _registers[0x0A] & 0x0F, _registers[0x0A] >> 4];
        _slots = [.. slots.TakeWhile(slot => slot != 0)];
        double rateHz = _slots.Contains(EcgSlot)
            ? EcgRatesHz[_registers[EcgConfig] & 7]
            : PpgRatesHz[(_registers[PpgConfig] >> 2) & 0x0F] / (1 << Math.Min(_registers[0x0F] & 7, 5));
        _periodUs = 1e6 / (rateHz * (1 + ClockError));
        _nextSampleUs = Clock.NowUs + _periodUs;
        _registers.AsSpan(WritePointer, 3).Clear();
        _waiting = 0;
        _bytesRead = 0;
    }

    private void CatchUp()
    {
        if (Clock.NowUs >= _resetDoneUs)
        {
            _registers[SystemControl] &= 0xFE;
        }

        for (; _nextSampleUs <= Clock.NowUs; _nextSampleUs += _periodUs)
        {
            if (IsSampling && MakeRoom())
            {
                Sample(_body.At(_nextSampleUs / 1e6));
            }
        }
    }

    private bool MakeRoom()
    {
        if (_waiting < Depth)
        {
            return true;
        }

        LostSamples++;
        _registers[Overflow] = (byte)Math.Min(_registers[Overflow] + 1, 31);
        bool overwrite = (_registers[FifoConfig] & 0x10) != 0;
        if (overwrite)
        {
            Advance(ReadPointer);
            _waiting--;
        }

        return overwrite;
    }

    private void Sample(BodySignals signals)
    {
        int at = _registers[WritePointer] * MostSampleBytes;
        foreach (int slot in _slots)
        {
            int word = slot == EcgSlot ? EcgWord(signals.EcgMicrovolts) : PpgWord(slot, signals.PpgNanoampsPerMilliamp);
            _fifo[at++] = (byte)(word >> 16);
            _fifo[at++] = (byte)(word >> 8);
            _fifo[at++] = (byte)word;
        }

        Advance(WritePointer);
        int level = Depth - (_registers[FifoConfig] & 0x0F);
        bool flagged = ++_waiting == level || (_waiting > level && (_registers[FifoConfig] & 0x20) == 0);
        _registers[Status1] |= (byte)((flagged ? AlmostFull : 0) | 0x40 | (AmbientOverflow ? 0x20 : 0));
        _registers[Status2] |= 0x04;
    }

    // The chip has no lead-off detection: an open input drifts to the end of the range.
    private int EcgWord(double microvolts)
    {
        double gain = InputGains[_registers[EcgGain] & 3] * (1 << ((_registers[EcgGain] >> 2) & 3));
        return (double.IsNaN(microvolts) ? 131_071 : Quantise(microvolts * gain / 12.247, -131_072, 131_071)) & 0x3FFFF;
    }

    private int PpgWord(int slot, double nanoampsPerMilliamp)
    {
        bool red = slot is 2 or 6;
        double milliamps =
            _registers[
                slot >= 5 ? 0x15
                : red ? 0x12
                : 0x11
            ]
            * 0.2
            * (1 + ((_registers[0x14] >> (red ? 2 : 0)) & 1));
        double nanoamps = double.IsNaN(nanoampsPerMilliamp) ? DarkNanoamps : nanoampsPerMilliamp * milliamps;
        return Quantise(nanoamps * (128 >> (_registers[PpgConfig] >> 6)), 0, 0x7FFFF)
            | ((int)_junk.NextBits() & 0xF80000);
    }

    private void ReadFifo(Span<byte> bytes)
    {
        int sampleBytes = 3 * _slots.Length;
        while (!bytes.IsEmpty && _waiting > 0)
        {
            int count = Math.Min(sampleBytes - _bytesRead, bytes.Length);
            _fifo.AsSpan((_registers[ReadPointer] * MostSampleBytes) + _bytesRead, count).CopyTo(bytes);
            bytes = bytes[count..];
            _bytesRead += count;
            if (_bytesRead == sampleBytes)
            {
                _bytesRead = 0;
                _waiting--;
                _registers[Overflow] = 0;
                Advance(ReadPointer);
            }
        }

        _junk.Fill(bytes);
        if ((_registers[FifoConfig] & 0x40) != 0)
        {
            _registers[Status1] &= unchecked((byte)~AlmostFull);
        }
    }

    private void Advance(int pointer) => _registers[pointer] = (byte)((_registers[pointer] + 1) % Depth);
}
