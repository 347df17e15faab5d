namespace Radialis.Simulator.Chips;

/// <summary>The BMP581 at the level of its registers, in periodic mode with pressure in its FIFO. It shares no constants with the driver.</summary>
internal sealed class Bmp581Model : I2cChip
{
    private const int Depth = 32;
    private const int FifoConfig = 0x16;
    private const int FifoCount = 0x17;
    private const int FifoContent = 0x18;
    private const int InterruptStatus = 0x27;
    private const int FifoData = 0x29;
    private const int Oversampling = 0x36;
    private const int RateAndMode = 0x37;
    private const int Effective = 0x38;
    private const int ResetUs = 2000;

    private static readonly double[] ConversionMs = [1.0, 1.7, 2.9, 5.4, 10.4, 20.4, 40.4, 80.4];
    private static readonly Dictionary<int, double> RatesHz = new()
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
    private readonly byte[] _registers = new byte[0x80];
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

    public void LosePower()
    {
        Array.Clear(_registers);
        (
            _registers[0x01],
            _registers[0x02],
            _registers[InterruptStatus],
            _registers[0x28],
            _registers[0x30],
            _registers[RateAndMode]
        ) = (0x50, 0x32, 0x10, 0x02, 0x03, 0x70);
        Restart();
    }

    protected override void Read(int register, Span<byte> bytes)
    {
        CatchUp();
        for (; !bytes.IsEmpty && register != FifoData; bytes = bytes[1..], register++)
        {
            bytes[0] =
                Clock.NowUs < _resetDoneUs ? (byte)0
                : register == FifoCount ? (byte)_fifo.Count
                : _registers[register & 0x7F];
            _registers[InterruptStatus] =
                register == InterruptStatus && Clock.NowUs >= _resetDoneUs ? (byte)0 : _registers[InterruptStatus];
        }

        for (; bytes.Length >= 3 && _fifo.TryDequeue(out int sample); bytes = bytes[3..])
        {
            (bytes[0], bytes[1], bytes[2]) = ((byte)sample, (byte)(sample >> 8), (byte)(sample >> 16));
        }

        bytes.Fill(0x7F);
    }

    protected override void Write(int register, byte value)
    {
        CatchUp();
        bool standby = (_registers[RateAndMode] & 3) == 0;
        if ((register, value) == (0x7E, 0xB6))
        {
            LosePower();
            _resetDoneUs = Clock.NowUs + ResetUs;
        }
        else if (
            Clock.NowUs >= _resetDoneUs
            && (
                register is Oversampling or RateAndMode
                || (standby && register is FifoConfig or FifoContent or 0x30 or 0x31)
            )
        )
        {
            _registers[register] = value;
            Restart();
        }
    }

    private void Restart()
    {
        _fifo.Clear();
        _periodUs = 1e6 / RatesHz.GetValueOrDefault((_registers[RateAndMode] >> 2) & 0x1F, 1);
        bool fits = 1000 * (ConversionMs[(_registers[Oversampling] >> 3) & 7] + 1.1) <= _periodUs;
        _registers[Effective] = (byte)(fits ? 0x80 | (_registers[Oversampling] & 0x3F) : 0x09);
        _periodUs /= 1 + ClockError;
        _nextSampleUs = (_registers[RateAndMode] & 3) == 1 ? Clock.NowUs + _periodUs : double.PositiveInfinity;
    }

    private void CatchUp()
    {
        for (; _nextSampleUs <= Clock.NowUs; _nextSampleUs += _periodUs)
        {
            bool kept =
                (_registers[Oversampling] & 0x40) != 0
                && _registers[FifoContent] == 0x02
                && (_fifo.Count < Depth || (_registers[FifoConfig] & 0x20) == 0);
            if (kept && _wrist?.AirPa(_nextSampleUs / 1e6) is { } pascals and not double.NaN)
            {
                _ = _fifo.Count == Depth && _fifo.TryDequeue(out _);
                _fifo.Enqueue((int)Math.Clamp(Math.Round(pascals * 64), 0, 0xFFFFFF));
            }
        }
    }
}
