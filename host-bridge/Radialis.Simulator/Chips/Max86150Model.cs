using static Radialis.Simulator.Chips.Max86150DataSheet;

namespace Radialis.Simulator.Chips;

/// <summary>
/// The MAX86150 at the level of its registers, sampling a body. It shares no constants with the driver.
/// </summary>
internal sealed class Max86150Model : I2cChip
{
    private const int ResetUs = 1500;

    private readonly IBody _body;
    private readonly SeededRandom _junk = new(86150);
    private readonly byte[] _registers = new byte[Register.Count];
    private readonly byte[] _fifo = new byte[Fifo.Depth * Fifo.MostSampleBytes];
    private readonly Max86150Converters _converters;
    private int[] _slots = [];
    private int _samplesWaiting;
    private int _bytesReadOfSample;
    private double _periodUs;
    private double _nextSampleUs;
    private long _resetDoneUs;

    public Max86150Model(VirtualClock clock, IBody body)
        : base(clock)
    {
        _body = body;
        _converters = new Max86150Converters(_registers, _junk);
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

    private bool IsSampling =>
        IsSet(Register.SystemControl, SystemControl.FifoEnable)
        && !IsSet(Register.SystemControl, SystemControl.Shutdown | SystemControl.Reset)
        && _slots.Length > 0;

    /// <summary>A brown-out: every register is as at power-up, with the flag that says so.</summary>
    public void LosePower()
    {
        Reset();
        _registers[Register.Status1] = Status1.PowerReady;
    }

    protected override void Read(int register, Span<byte> bytes)
    {
        CatchUp();

        // The register pointer advances, except at the FIFO's data.
        while (!bytes.IsEmpty && register != Register.FifoData)
        {
            bytes[0] = register == Register.PartId ? PartId : _registers[register];
            if (register is Register.Status1 or Register.Status2)
            {
                _registers[register] = 0;
            }

            bytes = bytes[1..];
            register = (register + 1) % Register.Count;
        }

        if (!bytes.IsEmpty)
        {
            ReadFifo(bytes);
        }
    }

    protected override void Write(int register, byte value)
    {
        CatchUp();
        bool isReadOnly = register is Register.Status1 or Register.Status2 or Register.FifoData or Register.PartId;
        if (isReadOnly || register == DeadRegister || Clock.NowUs < _resetDoneUs)
        {
            return;
        }

        bool fifoWasEnabled = IsSet(Register.SystemControl, SystemControl.FifoEnable);
        _registers[register] = register == Register.PpgConfig1 ? Max86150Converters.LimitPpgRate(value) : value;
        switch (register)
        {
            case Register.SystemControl when (value & SystemControl.Reset) != 0:
                Reset();
                _registers[Register.SystemControl] = SystemControl.Reset;
                _resetDoneUs = Clock.NowUs + ResetUs;
                break;
            case Register.SystemControl when !fifoWasEnabled:
            case Register.Slots1And2 or Register.Slots3And4:
            case Register.PpgConfig1 or Register.PpgConfig2:
            case Register.EcgConfig1 or Register.EcgConfig3:
                RestartSampling();
                break;
            case Register.ReadPointer:
                _registers[Register.ReadPointer] &= Fifo.PointerMask;
                _samplesWaiting = (_registers[Register.WritePointer] - value) & Fifo.PointerMask;
                _bytesReadOfSample = 0;
                break;
        }
    }

    /// <summary>Every register takes its reset value.</summary>
    private void Reset()
    {
        Array.Clear(_registers);
        _registers[Register.FifoConfig] = 0x0F;
        _registers[Register.EcgConfig3] = 0x02;
        RestartSampling();
    }

    /// <summary>Takes up the slots and the rate that the registers hold, with an empty FIFO.</summary>
    private void RestartSampling()
    {
        _slots = ActiveSlots();
        double rateHz = _slots.Contains(Slot.Ecg) ? _converters.EcgRateHz() : _converters.PpgRateHz();
        _periodUs = 1e6 / (rateHz * (1 + ClockError));
        _nextSampleUs = Clock.NowUs + _periodUs;

        _registers[Register.WritePointer] = 0;
        _registers[Register.OverflowCount] = 0;
        _registers[Register.ReadPointer] = 0;
        _samplesWaiting = 0;
        _bytesReadOfSample = 0;
    }

    private int[] ActiveSlots()
    {
        int early = _registers[Register.Slots1And2];
        int late = _registers[Register.Slots3And4];
        int[] slots = [early & Slot.Mask, early >> Slot.Bits, late & Slot.Mask, late >> Slot.Bits];
        return [.. slots.TakeWhile(slot => slot != Slot.None)];
    }

    private void CatchUp()
    {
        if (Clock.NowUs >= _resetDoneUs)
        {
            Clear(Register.SystemControl, SystemControl.Reset);
        }

        while (_nextSampleUs <= Clock.NowUs)
        {
            if (IsSampling && TryMakeRoom())
            {
                StoreSample(_body.At(_nextSampleUs / 1e6));
                FlagSample();
            }

            _nextSampleUs += _periodUs;
        }
    }

    /// <summary>A full FIFO loses a sample: the oldest if it overwrites, and otherwise the new one.</summary>
    private bool TryMakeRoom()
    {
        if (_samplesWaiting < Fifo.Depth)
        {
            return true;
        }

        LostSamples++;
        int overflowCount = Math.Min(_registers[Register.OverflowCount] + 1, Fifo.MostOverflowCount);
        _registers[Register.OverflowCount] = (byte)overflowCount;
        if (!IsSet(Register.FifoConfig, FifoConfig.OverwriteWhenFull))
        {
            return false;
        }

        Advance(Register.ReadPointer);
        _samplesWaiting--;
        return true;
    }

    private void StoreSample(BodySignals signals)
    {
        int offset = _registers[Register.WritePointer] * Fifo.MostSampleBytes;
        foreach (int slot in _slots)
        {
            int word =
                slot == Slot.Ecg
                    ? _converters.EcgWord(signals.EcgMicrovolts)
                    : _converters.PpgWord(slot, signals.PpgNanoampsPerMilliamp);
            _fifo[offset] = (byte)(word >> 16);
            _fifo[offset + 1] = (byte)(word >> 8);
            _fifo[offset + 2] = (byte)word;
            offset += Fifo.SlotBytes;
        }

        Advance(Register.WritePointer);
        _samplesWaiting++;
    }

    private void FlagSample()
    {
        int almostFullAt = Fifo.Depth - (_registers[Register.FifoConfig] & FifoConfig.AlmostFullMask);
        bool flagsOnce = IsSet(Register.FifoConfig, FifoConfig.FlagOnce);
        if (flagsOnce ? _samplesWaiting == almostFullAt : _samplesWaiting >= almostFullAt)
        {
            _registers[Register.Status1] |= Status1.AlmostFull;
        }

        if (AmbientOverflow)
        {
            _registers[Register.Status1] |= Status1.AmbientLightOverflow;
        }

        _registers[Register.Status1] |= Status1.PpgReady;
        _registers[Register.Status2] |= Status2.EcgReady;
    }

    private void ReadFifo(Span<byte> bytes)
    {
        int sampleBytes = Fifo.SlotBytes * _slots.Length;
        while (!bytes.IsEmpty && _samplesWaiting > 0)
        {
            int offset = (_registers[Register.ReadPointer] * Fifo.MostSampleBytes) + _bytesReadOfSample;
            int count = Math.Min(sampleBytes - _bytesReadOfSample, bytes.Length);
            _fifo.AsSpan(offset, count).CopyTo(bytes);
            bytes = bytes[count..];
            _bytesReadOfSample += count;
            if (_bytesReadOfSample == sampleBytes)
            {
                _bytesReadOfSample = 0;
                _samplesWaiting--;
                _registers[Register.OverflowCount] = 0;
                Advance(Register.ReadPointer);
            }
        }

        // What an empty FIFO gives is undefined.
        _junk.Fill(bytes);
        if (IsSet(Register.FifoConfig, FifoConfig.ReadClearsAlmostFull))
        {
            Clear(Register.Status1, Status1.AlmostFull);
        }
    }

    private bool IsSet(int register, int bits) => (_registers[register] & bits) != 0;

    private void Clear(int register, int bits) => _registers[register] &= (byte)~bits;

    private void Advance(int pointer) => _registers[pointer] = (byte)((_registers[pointer] + 1) % Fifo.Depth);
}
