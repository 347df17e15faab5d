using Radialis.Protocol;

namespace Radialis.Drivers;

/// <summary>What the sampling chips' drivers share: set-up in steps that never wait, and a growing pause after any fault.</summary>
internal abstract class I2cDriver
{
    /// <summary>The <see cref="Step"/> at which set-up starts.</summary>
    protected const int Down = 0;

    /// <summary>The <see cref="Step"/> after set-up.</summary>
    protected const int Sampling = -1;

    private const int FirstRetryUs = 50_000;

    // A stuck bus holds the whole interpreter for a second, so a dead chip is asked rarely.
    private const int LastRetryUs = 8_000_000;

    private int _retryUs = FirstRetryUs;

    protected I2cDriver(IRegisterBus bus, IClock clock, int bufferBytes)
    {
        Bus = bus;
        Clock = clock;
        Bytes = new byte[bufferBytes];
    }

    /// <summary>What was last read.</summary>
    public readonly byte[] Bytes;
    public SensorHealth Health;
    public int BusErrors;

    /// <summary>Samples may have been lost since those of the poll before.</summary>
    public bool Interrupted;

    protected readonly IRegisterBus Bus;
    protected readonly IClock Clock;
    protected int Step;

    /// <summary>When the next step may be taken; or, while sampling, when silence becomes a fault.</summary>
    protected long DueUs;

    public bool IsSampling() => Step == Sampling;

    protected void GoTo(int step, int afterUs)
    {
        Step = step;
        DueUs = Clock.NowUs() + afterUs;
    }

    /// <summary>Call when good samples have come.</summary>
    protected void Succeed()
    {
        Health = SensorHealth.Running;
        _retryUs = FirstRetryUs;
    }

    /// <returns>False, for the caller to pass on.</returns>
    protected bool Fail(SensorHealth health)
    {
        Health = health;
        Interrupted = true;
        GoTo(Down, _retryUs);
        _retryUs = _retryUs < LastRetryUs / 2 ? 2 * _retryUs : LastRetryUs;
        return false;
    }

    protected bool TryRead(int register, int count) => Bus.TryRead(register, Bytes, count) || FailTransfer();

    protected bool TryWrite(int register, int value) => Bus.TryWrite(register, value) || FailTransfer();

    /// <summary>Reads a register, and fails in the given way unless the masked bits have the expected value.</summary>
    protected bool Expect(int register, int mask, int value, SensorHealth otherwise) =>
        TryRead(register, 1) && ((Bytes[0] & mask) == value || Fail(otherwise));

    protected bool TryWriteChecked(int register, int value) =>
        TryWrite(register, value) && Expect(register, 0xFF, value, SensorHealth.SetupRefused);

    /// <summary>Takes pairs of register and value.</summary>
    protected bool TryWriteChecked(byte[] settings)
    {
        bool good = true;
        for (int i = 0; good && i < settings.Length; i += 2)
        {
            good = TryWriteChecked(settings[i], settings[i + 1]);
        }

        return good;
    }

    private bool FailTransfer()
    {
        BusErrors++;
        return Fail(SensorHealth.NoAnswer);
    }
}
