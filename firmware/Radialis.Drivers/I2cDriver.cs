using Radialis.Protocol;

namespace Radialis.Drivers;

/// <summary>
/// What the sampling chips' drivers share: set-up in steps that never wait, and a growing pause after any fault.
/// </summary>
internal abstract class I2cDriver
{
    /// <summary>
    /// The <see cref="State"/> in which set-up starts. Each driver numbers its own set-up states from 1.
    /// </summary>
    protected const int Down = 0;

    /// <summary>The <see cref="State"/> after set-up.</summary>
    protected const int Sampling = -1;

    private const int AllBits = 0xFF;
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
    protected int State;

    /// <summary>When the next step may be taken; or, while sampling, when silence becomes a fault.</summary>
    protected long DueUs;

    public bool IsSampling() => State == Sampling;

    protected void GoTo(int state, int dueInUs)
    {
        State = state;
        DueUs = Clock.NowUs() + dueInUs;
    }

    /// <summary>Call when good samples have come.</summary>
    protected void Succeed()
    {
        Health = SensorHealth.Running;
        _retryUs = FirstRetryUs;
    }

    /// <summary>Notes the fault, and starts set-up again after a pause that doubles with each fault in a row.</summary>
    protected void Fail(SensorHealth health)
    {
        Health = health;
        Interrupted = true;
        GoTo(Down, _retryUs);
        _retryUs = _retryUs < LastRetryUs / 2 ? 2 * _retryUs : LastRetryUs;
    }

    /// <summary>
    /// Reads into <see cref="Bytes"/>. Like the methods below, it has called <see cref="Fail"/> if it returns false.
    /// </summary>
    protected bool TryRead(int register, int count)
    {
        if (Bus.TryRead(register, Bytes, count))
        {
            return true;
        }

        FailTransfer();
        return false;
    }

    protected bool TryWrite(int register, int value)
    {
        if (Bus.TryWrite(register, value))
        {
            return true;
        }

        FailTransfer();
        return false;
    }

    /// <summary>Reads a register, and fails in the given way unless it has the expected value.</summary>
    protected bool Expect(int register, int value, SensorHealth otherwise) =>
        ExpectBits(register, AllBits, value, otherwise);

    /// <summary>The same for only the bits of a mask.</summary>
    protected bool ExpectBits(int register, int mask, int value, SensorHealth otherwise)
    {
        if (!TryRead(register, 1))
        {
            return false;
        }

        if ((Bytes[0] & mask) != value)
        {
            Fail(otherwise);
            return false;
        }

        return true;
    }

    /// <summary>Writes a register, and reads it back.</summary>
    protected bool TryWriteChecked(int register, int value) =>
        TryWrite(register, value) && Expect(register, value, SensorHealth.SetupRefused);

    private void FailTransfer()
    {
        BusErrors++;
        Fail(SensorHealth.NoAnswer);
    }
}
