using System;
using Radialis.Protocol;
using static Radialis.Drivers.Registers.Max86150Registers;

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

    /// <summary>Where <see cref="OverflowCount"/> sticks.</summary>
    public const int MostOverflowCount = 31;

    // The one state between Down and Sampling.
    private const int Resetting = 1;

    private const int PeriodUs = 5000;
    private const int SampleBytes = SamplePair.Bytes;
    private const int SlotBytes = SamplePair.SlotBytes;

    // A look is one read of every register from the status to the pointers, so each is at its own number in the buffer.
    private const int LookBytes = ReadPointerRegister + 1;
    private const int MostFailedLooks = 2;

    // An ECG sample has 18 bits, so the first of its three bytes holds only two.
    private const int HighestEcgTopByte = 3;

    private const int ResetLimitUs = 200_000;
    private const int SilenceLimitUs = 500_000;

    // A look at the pointers that took longer than this was interrupted, and its time says little.
    private const int PromptLookUs = 4000;

    // Reading a whole FIFO takes 4.4 ms on the wire, and the calls around it a few more.
    private const int DrainAllowanceUs = 10_000;

    private int _failedLooks;

    public Max86150(IRegisterBus bus, IClock clock)
        : base(bus, clock, FifoDepth * SampleBytes + SamplePair.SpareBytes) { }

    /// <summary>
    /// How many <see cref="SamplePair"/>s the last poll left in <see cref="I2cDriver.Bytes"/>, which is always even.
    /// The ECG is of about 0.16 µV a count, and the light level is 0 where daylight swamped the sensor.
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
        if (State == Sampling)
        {
            Drain(nowUs);
        }
        else if (State == Resetting)
        {
            StartOnceReset(nowUs);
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
        if (State == Sampling)
        {
            // Reading back takes the buffer's first byte, which may be a sample's.
            byte sampleByte = Bytes[0];
            TryWriteChecked(InfraredCurrentRegister, steps);
            Bytes[0] = sampleByte;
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
        if (Expect(PartIdRegister, PartId, SensorHealth.WrongChip) && TryWrite(SystemRegister, ResetBit))
        {
            GoTo(Resetting, ResetLimitUs);
            StartOnceReset(nowUs);
        }
    }

    private void StartOnceReset(long nowUs)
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
            TryRead(Status1Register, StatusBytes)
            && TryConfigure()
            && TryWriteChecked(InfraredCurrentRegister, LedSteps)
            && TryWriteChecked(SystemRegister, FifoEnableBit)
        )
        {
            _failedLooks = 0;
            GoTo(Sampling, SilenceLimitUs);
        }
    }

    /// <summary>Writing these flushes the FIFO, so it is enabled after them.</summary>
    private bool TryConfigure() =>
        TryWriteChecked(FifoConfigRegister, ReadClearsAlmostFullBit | OverwriteWhenFullBit | AlmostFullAt17Samples)
        // Proximity mode stays off, since it holds the PPG back until something is near.
        && TryWriteChecked(Enable1Register, AlmostFullBit)
        && TryWriteChecked(Slots1And2Register, InfraredInSlot1 | EcgInSlot2)
        && TryWriteChecked(Slots3And4Register, SlotsUnused)
        && TryWriteChecked(PpgConfig1Register, PpgRange16384Nanoamps | PpgRate200Hz | PulseWidth400Us)
        && TryWriteChecked(PpgConfig2Register, NoAveraging)
        && TryWriteChecked(LedRangeRegister, LedRange50Milliamps)
        && TryWriteChecked(EcgConfig1Register, EcgRate200Hz)
        // Together 76, the only gain that is trimmed.
        && TryWriteChecked(EcgConfig3Register, PgaGain8 | InputGain9Point5);

    private void Drain(long startUs)
    {
        byte[] bytes = Bytes;
        if (!Bus.TryRead(Status1Register, bytes, LookBytes))
        {
            OnFailedLook();
            return;
        }

        long lookedUs = Clock.NowUs();
        _failedLooks = 0;
        int status = bytes[Status1Register];
        if ((status & PowerReadyBit) != 0)
        {
            Fail(SensorHealth.BrownOut);
            return;
        }

        // Equal pointers may also mean exactly full. Then the next look finds an overflow, which is handled.
        int overflow = bytes[OverflowCountRegister] & PointerMask;
        int waiting =
            overflow != 0 ? FifoDepth : (bytes[WritePointerRegister] - bytes[ReadPointerRegister]) & PointerMask;
        int evenCount = waiting & ~1;
        if (evenCount == 0)
        {
            CheckSilence(startUs);
            return;
        }

        if (!TryRead(FifoDataRegister, evenCount * SampleBytes))
        {
            return;
        }

        // Reading clears the overflow count, so a loss between the look and the read shows only in the time taken.
        long endUs = Clock.NowUs();
        long overdueUs = endUs - startUs - (FifoDepth - waiting) * PeriodUs;
        Interrupted = overdueUs > 0 || overflow != 0;
        OverflowCount = overflow;
        LookTimeUs = (startUs + lookedUs) >> 1;
        LookWasPrompt = lookedUs - startUs <= PromptLookUs;
        DueUs = endUs + SilenceLimitUs;
        if (overdueUs > DrainAllowanceUs)
        {
            return;
        }

        Unread = waiting & 1;
        if ((status & AmbientOverflowBit) != 0)
        {
            DarkenPpg(evenCount);
        }

        Accept(evenCount);
    }

    // The FIFO is untouched, so one failed look costs nothing.
    private void OnFailedLook()
    {
        BusErrors++;
        _failedLooks++;
        if (_failedLooks >= MostFailedLooks)
        {
            Fail(SensorHealth.NoAnswer);
        }
    }

    private void CheckSilence(long nowUs)
    {
        if (nowUs > DueUs)
        {
            Fail(SensorHealth.BadData);
        }
    }

    private void DarkenPpg(int count)
    {
        for (int i = 0; i < count; i++)
        {
            Array.Clear(Bytes, i * SampleBytes, SlotBytes);
        }
    }

    private void Accept(int count)
    {
        // If the first or last ECG sample has too many bits, we are reading out of step, or reading nothing.
        byte[] bytes = Bytes;
        if ((bytes[SlotBytes] | bytes[count * SampleBytes - SlotBytes]) > HighestEcgTopByte)
        {
            Fail(SensorHealth.BadData);
            return;
        }

        Count = count;
        Succeed();
    }
}
