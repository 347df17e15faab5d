using Radialis.Protocol;

namespace Radialis.Drivers;

/// <summary>
/// The MAX86150 as infrared PPG and ECG at 200 Hz. <see cref="Poll"/> never waits: it takes set-up one step further,
/// or drains the FIFO, and sets the chip up again after any fault.
/// </summary>
internal sealed class Max86150 : I2cDriver
{
    public const int FifoDepth = 32;
    public const int LedStepMicroamps = 200;
    public const int DefaultLedSteps = 50;

    private const int Resetting = 1;
    private const int PeriodUs = 5000;
    private const int SampleBytes = SamplePair.Bytes;

    private const int StatusRegister = 0x00;
    private const int FifoDataRegister = 0x07;
    private const int SystemRegister = 0x0D;
    private const int LedRegister = 0x11;
    private const int PartIdRegister = 0xFF;
    private const int PartId = 0x1E;
    private const int ResetBit = 0x01;
    private const int ShutdownBit = 0x02;
    private const int FifoEnableBit = 0x04;
    private const int PowerReadyBit = 0x01;
    private const int AmbientOverflowBit = 0x20;

    private const int ResetLimitUs = 200_000;
    private const int SilenceLimitUs = 500_000;

    // A look at the pointers that took longer than this was interrupted, and its time says little.
    private const int PromptLookUs = 4000;

    // Reading a whole FIFO takes 4.4 ms on the wire, and the calls around it a few more.
    private const int DrainAllowanceUs = 10_000;

    /// <summary>Register, value. Writing these flushes the FIFO, so it is enabled after them.</summary>
    private static readonly byte[] Setup =
    {
        0x08,
        0x5F, // overwrite the oldest sample when full
        0x02,
        0x80, // proximity mode off
        0x09,
        0x91, // infrared, then ECG
        0x0A,
        0x00,
        0x0E,
        0x97, // 16,384 nA, 200 Hz, 400 µs
        0x0F,
        0x00, // no averaging
        0x14,
        0x00, // LED range 50 mA
        0x3C,
        0x03, // ECG at 200 Hz
        0x3E,
        0x0D, // gain 76, the only one that is trimmed
    };

    private int _failedLooks;

    public Max86150(IRegisterBus bus, IClock clock)
        : base(bus, clock, FifoDepth * SampleBytes + 2) { }

    /// <summary>
    /// How many <see cref="SamplePair"/>s the last poll left in <see cref="I2cDriver.Bytes"/>, which is always even. The ECG is
    /// of about 0.16 µV a count, and the light level is 0 where daylight swamped the sensor.
    /// </summary>
    public int Count;

    /// <summary>1 when an odd sample was left in the FIFO, and otherwise 0.</summary>
    public int Unread;

    /// <summary>How many the chip says it lost. It stops counting at 31.</summary>
    public int OverflowCount;

    /// <summary>When the last sample, read or not, was the newest.</summary>
    public long LookTimeUs;

    /// <summary>Whether <see cref="LookTimeUs"/> is good to a millisecond or two.</summary>
    public bool LookWasPrompt;

    public int LedSteps = DefaultLedSteps;

    public void Poll(long nowUs)
    {
        Count = 0;
        Interrupted = false;
        OverflowCount = 0;
        if (Step == Sampling)
        {
            Drain(nowUs);
        }
        else if (Step == Resetting)
        {
            Configure(nowUs);
        }
        else if (nowUs >= DueUs)
        {
            Reset(nowUs);
        }
    }

    /// <summary>Sets the LED's current, from 1 to 255 steps. A failure shows as an interruption.</summary>
    public void SetLed(int steps)
    {
        LedSteps = steps;
        if (Step == Sampling)
        {
            // Reading back takes the buffer's first byte, which may be a sample's.
            byte first = Bytes[0];
            TryWriteChecked(LedRegister, steps);
            Bytes[0] = first;
        }
    }

    /// <summary>Turns the chip off, until a poll sets it up again.</summary>
    public void Stop()
    {
        Bus.TryWrite(SystemRegister, ShutdownBit);
        GoTo(Down, 0);
    }

    private void Reset(long nowUs)
    {
        if (Expect(PartIdRegister, 0xFF, PartId, SensorHealth.WrongChip) && TryWrite(SystemRegister, ResetBit))
        {
            GoTo(Resetting, ResetLimitUs);
            Configure(nowUs);
        }
    }

    private void Configure(long nowUs)
    {
        if (!TryRead(SystemRegister, 1))
        {
            return;
        }

        if ((Bytes[0] & ResetBit) != 0)
        {
            if (nowUs > DueUs)
            {
                Fail(SensorHealth.SetupRefused);
            }

            return;
        }

        // Reading the status clears the power-up flag, so from here on it means a brown-out.
        if (
            TryRead(StatusRegister, 2)
            && TryWriteChecked(Setup)
            && TryWriteChecked(LedRegister, LedSteps)
            && TryWriteChecked(SystemRegister, FifoEnableBit)
        )
        {
            _failedLooks = 0;
            GoTo(Sampling, SilenceLimitUs);
        }
    }

    private void Drain(long startUs)
    {
        byte[] bytes = Bytes;
        if (!Bus.TryRead(StatusRegister, bytes, 7))
        {
            // The FIFO is untouched, so one failed look costs nothing.
            BusErrors++;
            if (++_failedLooks >= 2)
            {
                Fail(SensorHealth.NoAnswer);
            }

            return;
        }

        long lookedUs = Clock.NowUs();
        _failedLooks = 0;
        int status = bytes[0];
        int overflow = bytes[5] & 0x1F;

        // Equal pointers may also mean exactly full. Then the next look finds an overflow, which is handled.
        int waiting = overflow != 0 ? FifoDepth : (bytes[4] - bytes[6]) & 0x1F;
        if ((status & PowerReadyBit) != 0)
        {
            Fail(SensorHealth.BrownOut);
        }
        else if (waiting < 2)
        {
            if (startUs > DueUs)
            {
                Fail(SensorHealth.BadData);
            }
        }
        else if (TryRead(FifoDataRegister, (waiting & ~1) * SampleBytes))
        {
            // Reading clears the overflow count, so a loss between the look and the read shows only in the time taken.
            long endUs = Clock.NowUs();
            long overdueUs = endUs - startUs - (FifoDepth - waiting) * PeriodUs;
            Interrupted = overdueUs > 0;
            OverflowCount = overflow;
            LookTimeUs = (startUs + lookedUs) >> 1;
            LookWasPrompt = lookedUs - startUs <= PromptLookUs;
            DueUs = endUs + SilenceLimitUs;
            Interrupted |= overflow != 0;
            if (overdueUs <= DrainAllowanceUs)
            {
                Unread = waiting & 1;
                Accept(waiting & ~1, (status & AmbientOverflowBit) == 0);
            }
        }
    }

    private void Accept(int count, bool withPpg)
    {
        byte[] bytes = Bytes;
        for (int i = withPpg ? count : 0; i < count; i++)
        {
            System.Array.Clear(bytes, i * SampleBytes, 3);
        }

        // The top six bits of an ECG word are always zero. If not, we are reading out of step, or reading nothing.
        if ((bytes[3] | bytes[count * SampleBytes - 3]) > 3)
        {
            Fail(SensorHealth.BadData);
            return;
        }

        Count = count;
        Succeed();
    }
}
