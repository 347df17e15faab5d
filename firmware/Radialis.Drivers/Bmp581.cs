using System;
using Radialis.Protocol;

namespace Radialis.Drivers;

/// <summary>The BMP581 barometer at 10 Hz, averaging for most of each period. Its FIFO lasts 3.2 s.</summary>
internal sealed class Bmp581 : I2cDriver
{
    public const int PeriodUs = 100_000;

    // After a long stall the rest waits for the next poll.
    private const int MostSamples = 12;
    private const int SilenceLimitUs = 1_500_000;
    private const int InterruptRegister = 0x27;
    private const int DataRegister = 0x29;
    private const int ModeRegister = 0x37;
    private const int Standby = 0xDC;
    private const int ResetDoneBit = 0x10;

    // The chip's own range, in 1/32 Pa. An empty FIFO reads as 130,558 Pa, which is above it.
    private const int LowestQ5 = 30_000 << 5;
    private const int HighestQ5 = 125_000 << 5;

    private static readonly byte[] Setup =
    {
        0x36,
        0x79, // pressure on and averaged 128-fold
        ModeRegister,
        Standby, // 10 Hz
        0x16,
        0x00, // overwrite the oldest sample when full
        0x18,
        0x02, // pressure only
        ModeRegister,
        Standby | 1,
    };

    private bool _behind;

    public Bmp581(IRegisterBus bus, IClock clock)
        : base(bus, clock, 3 * MostSamples + 1) { }

    /// <summary>The last poll's samples. The caller gives them their time.</summary>
    public readonly TraceBlock Air = new(Streams.Air, 1, MostSamples);

    /// <summary>Their mean.</summary>
    public int MeanQ5;

    /// <summary>When the last of them was the newest.</summary>
    public long LookTimeUs;

    public void Poll()
    {
        Air.Count = 0;
        Interrupted = false;
        if (Step == Sampling)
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
        Bus.TryWrite(ModeRegister, Standby);
        GoTo(Down, 0);
    }

    private void SetUp()
    {
        if (Step == Down && Expect(0x01, 0xFE, 0x50, SensorHealth.WrongChip))
        {
            // The chip may not acknowledge its reset, and the next step shows whether it took.
            Bus.TryWrite(0x7E, 0xB6);
            GoTo(1, 2000);
        }
        else if (
            Step == 1
            && Expect(0x28, 0x06, 0x02, SensorHealth.SetupRefused)
            && Expect(InterruptRegister, ResetDoneBit, ResetDoneBit, SensorHealth.SetupRefused)
            && TryWrite(ModeRegister, 0xF0)
        )
        {
            GoTo(2, 2500);
        }
        else if (Step == 2 && TryWriteChecked(Setup))
        {
            GoTo(3, 4000);
        }
        else if (Step == 3 && Expect(0x38, 0x80, 0x80, SensorHealth.SetupRefused))
        {
            Interrupted = true;
            GoTo(Sampling, SilenceLimitUs);
        }
    }

    // An empty FIFO shows in what is read, so the time since the last poll says how much to read, and saves asking.
    private void Drain()
    {
        long nowUs = Clock.NowUs();
        long expected = (nowUs - LookTimeUs) / (PeriodUs * 7 / 8) + 2;
        int most = expected < MostSamples ? (int)expected : MostSamples;
        most = _behind ? MostSamples : most;
        LookTimeUs = nowUs;
        if (!TryRead(DataRegister, 3 * most))
        {
            return;
        }

        // 12 values under 2^23 fit an int.
        byte[] bytes = Bytes;
        int[] values = Air.Values;
        int sum = 0;
        int count = 0;
        for (
            int value;
            count < most && (value = (BitConverter.ToInt32(bytes, 3 * count) >> 1) & 0x7FFFFF) <= HighestQ5;
            count++
        )
        {
            sum += values[count] = value;
        }

        _behind = count == most;
        if (count > 0 && (sum / count >= LowestQ5 || Fail(SensorHealth.BadData)))
        {
            // Then the last of these is not the newest, and the chip does not count what it may have dropped.
            Interrupted = _behind;
            MeanQ5 = sum / count;
            Air.Count = count;
            DueUs = nowUs + SilenceLimitUs;
            Succeed();
        }
        else if (Step == Sampling && nowUs > DueUs && Expect(InterruptRegister, ResetDoneBit, 0, SensorHealth.BrownOut))
        {
            Fail(SensorHealth.BadData);
        }
    }
}
