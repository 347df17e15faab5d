using System;
using Radialis.Protocol;
using static Radialis.Drivers.Registers.Bmp581Registers;

namespace Radialis.Drivers;

/// <summary>The BMP581 barometer at 10 Hz, averaging for most of each period. Its FIFO lasts 3.2 s.</summary>
internal sealed class Bmp581 : I2cDriver
{
    public const int PeriodUs = 100_000;

    // The states between Down and Sampling, and how long the chip takes over each.
    private const int Resetting = 1;
    private const int EnteringStandby = 2;
    private const int StartingUp = 3;
    private const int ResetUs = 2000;
    private const int StandbyUs = 2500;
    private const int StartUpUs = 4000;
    private const int SilenceLimitUs = 1_500_000;

    private const int StandbyAt10Hz = NoDeepStandbyBit | Rate10Hz | StandbyMode;
    private const int PeriodicAt10Hz = NoDeepStandbyBit | Rate10Hz | PeriodicMode;

    // After a long stall the rest waits for the next poll.
    private const int MostSamples = 12;

    // The chip's clock may be 10 % fast.
    private const int ShortestPeriodUs = PeriodUs * 7 / 8;

    // A frame is fetched as one int, which reaches this far past it. Halved, it has 23 bits.
    private const int SpareBytes = 1;
    private const int PressureQ5Mask = 0x7FFFFF;

    // The chip's own range, in 1/32 Pa. An empty FIFO reads as 130,558 Pa, which is above it.
    private const int LowestQ5 = 30_000 << 5;
    private const int HighestQ5 = 125_000 << 5;

    // The last read did not reach the end of the FIFO.
    private bool _behind;

    public Bmp581(IRegisterBus bus, IClock clock)
        : base(bus, clock, FrameBytes * MostSamples + SpareBytes) { }

    /// <summary>The last poll's samples. The caller gives them their time.</summary>
    public readonly TraceBlock Air = new(Streams.Air, width: 1, MostSamples);

    /// <summary>Their mean.</summary>
    public int MeanQ5;

    /// <summary>When the last of them was the newest.</summary>
    public long LookTimeUs;

    public void Poll()
    {
        Air.Count = 0;
        Interrupted = false;
        if (State == Sampling)
        {
            Drain();
        }
        else if (Clock.NowUs() >= DueUs)
        {
            SetUp();
        }
    }

    /// <summary>Turns the chip off, until a poll sets it up again.</summary>
    public void Stop()
    {
        Bus.TryWrite(RateAndModeRegister, StandbyAt10Hz);
        GoTo(Down, 0);
    }

    private void SetUp()
    {
        switch (State)
        {
            case Down when ExpectBits(ChipIdRegister, ChipIdMask, ChipId, SensorHealth.WrongChip):
                // The chip may not acknowledge its reset, and the next step shows whether it took.
                Bus.TryWrite(CommandRegister, ResetCommand);
                GoTo(Resetting, ResetUs);
                break;
            case Resetting when ExpectResetDone() && TryEnterStandby():
                GoTo(EnteringStandby, StandbyUs);
                break;
            case EnteringStandby when TryConfigureAndStart():
                GoTo(StartingUp, StartUpUs);
                break;
            case StartingUp when ExpectRateAchievable():
                Interrupted = true;
                GoTo(Sampling, SilenceLimitUs);
                break;
        }
    }

    private bool ExpectResetDone() =>
        ExpectBits(StatusRegister, MemoryReadyBit | MemoryErrorBit, MemoryReadyBit, SensorHealth.SetupRefused)
        && ExpectBits(InterruptStatusRegister, ResetDoneBit, ResetDoneBit, SensorHealth.SetupRefused);

    // The FIFO's settings are lost unless they are written in standby. The rate stays as a reset leaves it.
    private bool TryEnterStandby() => TryWrite(RateAndModeRegister, NoDeepStandbyBit | Rate1Hz | StandbyMode);

    private bool TryConfigureAndStart() =>
        TryWriteChecked(OversamplingRegister, PressureOnBit | Pressure128Fold | Temperature2Fold)
        && TryWriteChecked(RateAndModeRegister, StandbyAt10Hz)
        && TryWriteChecked(FifoConfigRegister, OverwriteWhenFull)
        && TryWriteChecked(FifoContentRegister, PressureOnly)
        && TryWriteChecked(RateAndModeRegister, PeriodicAt10Hz);

    private bool ExpectRateAchievable() =>
        ExpectBits(EffectiveOversamplingRegister, RateAchievableBit, RateAchievableBit, SensorHealth.SetupRefused);

    private void Drain()
    {
        // An empty FIFO shows in what is read, so the time since the last poll says how much to read. That saves asking
        // the chip.
        long nowUs = Clock.NowUs();
        long expectedFrames = (nowUs - LookTimeUs) / ShortestPeriodUs + 2;
        int frames = _behind || expectedFrames >= MostSamples ? MostSamples : (int)expectedFrames;
        LookTimeUs = nowUs;
        if (!TryRead(FifoDataRegister, FrameBytes * frames))
        {
            return;
        }

        // 12 values under 2^23 fit an int.
        byte[] bytes = Bytes;
        int[] values = Air.Values;
        int sumQ5 = 0;
        int count = 0;
        while (count < frames)
        {
            // Fetching an int saves 90 units a second over three bytes, as PlainFifo.PressureQ5 takes in the tests.
            int pressureQ5 = (BitConverter.ToInt32(bytes, FrameBytes * count) >> 1) & PressureQ5Mask;
            if (pressureQ5 > HighestQ5)
            {
                break;
            }

            values[count++] = pressureQ5;
            sumQ5 += pressureQ5;
        }

        _behind = count == frames;
        if (count == 0)
        {
            CheckSilence(nowUs);
            return;
        }

        int meanQ5 = sumQ5 / count;
        if (meanQ5 < LowestQ5)
        {
            Fail(SensorHealth.BadData);
            return;
        }

        // When behind, the last of these is not the newest, and the chip does not count what it may have dropped.
        Interrupted = _behind;
        MeanQ5 = meanQ5;
        Air.Count = count;
        DueUs = nowUs + SilenceLimitUs;
        Succeed();
    }

    // Set-up cleared the reset flag, so a chip that shows it again has lost power.
    private void CheckSilence(long nowUs)
    {
        if (nowUs > DueUs && ExpectBits(InterruptStatusRegister, ResetDoneBit, 0, SensorHealth.BrownOut))
        {
            Fail(SensorHealth.BadData);
        }
    }
}
