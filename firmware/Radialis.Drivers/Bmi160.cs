using Radialis.Protocol;

namespace Radialis.Drivers;

/// <summary>
/// The BMI160: gyroscope and accelerometer at 25 Hz, and a chip on its auxiliary bus at 100 Hz, through one FIFO.
/// Time is counted in the chip's ticks of 10 ms.
/// </summary>
internal sealed class Bmi160 : I2cDriver
{
    public const int TickUs = 10_000;
    public const int TicksPerMotion = 4;
    public const int MostAuxiliaryFrames = ReadBytes / 9;

    // A third of a second of frames. After a stall the rest waits in the FIFO, which holds 850 ms.
    private const int ReadBytes = 405;

    // Enough for a frame that arrives during the read, and the time frame after it.
    private const int OverReadBytes = 25;
    private const int SilenceLimitUs = 1_000_000;

    private const int PowerRegister = 0x03;
    private const int LengthRegister = 0x22;
    private const int DataRegister = 0x24;
    private const int FifoConfigRegister = 0x47;
    private const int CommandRegister = 0x7E;
    private const int ResetCommand = 0xB6;
    private const int FlushCommand = 0xB0;
    private const int MotionFrames = 0xD2;
    private const int AuxiliaryFrames = 0x20;

    private static readonly byte[] Setup =
    {
        0x40, 0x26, // accelerometer at 25 Hz
        0x41, 0x08, // ±8 g
        0x42, 0x26, // gyroscope at 25 Hz
        0x43, 0x00, // ±2000 °/s, since a raised hand passes 500
        0x44, 0x08, // auxiliary chip at 100 Hz
        0x6B, 0x20, // auxiliary bus on
    };

    // One past the index of the gyroscope's latest values, or 0.
    private int _turning;

    public Bmi160(IRegisterBus bus, IClock clock)
        : base(bus, clock, ReadBytes)
    {
    }

    /// <summary>The last poll's samples. The caller gives them their time.</summary>
    public readonly TraceBlock Motion = new(Streams.Motion, 6, ReadBytes / 13);

    /// <summary>Where in <see cref="I2cDriver.Bytes"/> each of the last poll's 8-byte auxiliary samples starts.</summary>
    public readonly short[] AuxiliaryOffsets = new short[MostAuxiliaryFrames];
    public int AuxiliaryCount;

    /// <summary>The low 16 bits of the newest tick's number, or −1 when the poll did not reach the end of the FIFO.</summary>
    public int NewestTick;

    /// <summary>When that tick fell.</summary>
    public long NewestTickUs;

    /// <summary>Counts the set-ups, each of which leaves the auxiliary chip unsampled.</summary>
    public int Starts;

    public void Poll()
    {
        Motion.Count = 0;
        AuxiliaryCount = 0;
        NewestTick = -1;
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

    /// <summary>Whether the FIFO takes in what is read from the auxiliary chip.</summary>
    public bool TryKeepAuxiliary(bool keep) => TryWrite(FifoConfigRegister, keep ? MotionFrames | AuxiliaryFrames : MotionFrames);

    /// <summary>A reset leaves everything suspended, until a poll sets it up again.</summary>
    public void Stop()
    {
        Bus.TryWrite(CommandRegister, ResetCommand);
        GoTo(Down, 0);
    }

    // A command sent while the last one runs is dropped, so each has a step of its own.
    private void SetUp()
    {
        if (Step == Down && Expect(0x00, 0xFF, 0xD1, SensorHealth.WrongChip))
        {
            Command(ResetCommand, 10_000);
        }
        else if (Step == 1)
        {
            Command(0x11, 5000);
        }
        else if (Step == 2 && TryWriteChecked(Setup))
        {
            Command(0x15, 81_000);
        }
        else if (Step == 3)
        {
            Command(0x19, 1000);
        }
        else if (Step == 4 && Expect(PowerRegister, 0x3F, 0x15, SensorHealth.SetupRefused)
            && TryWriteChecked(FifoConfigRegister, MotionFrames) && TryWrite(CommandRegister, FlushCommand))
        {
            Starts++;
            Interrupted = true;
            GoTo(Sampling, SilenceLimitUs);
        }
    }

    private void Command(int command, int takesUs)
    {
        if (TryWrite(CommandRegister, command))
        {
            GoTo(Step + 1, takesUs);
        }
    }

    private void Drain()
    {
        if (!TryRead(LengthRegister, 2))
        {
            return;
        }

        int length = Bytes[0] | ((Bytes[1] & 7) << 8);
        int count = length + OverReadBytes < ReadBytes ? length + OverReadBytes : ReadBytes;
        if (length == 0)
        {
            CheckSilence();
        }
        else if (TryRead(DataRegister, count))
        {
            long endUs = Clock.NowUs();
            int timeAt = Parse(count);
            if (timeAt > 0)
            {
                // The chip's time, in 39 µs, was taken as its frame began. A byte takes 22.5 µs.
                NewestTick = Bytes[timeAt + 1] | (Bytes[timeAt + 2] << 8);
                NewestTickUs = endUs - ((count - timeAt) * 45 >> 1) - (Bytes[timeAt] * TickUs >> 8);
            }

            if (Motion.Count > 0 && Step == Sampling)
            {
                Succeed();
                DueUs = endUs + SilenceLimitUs;
            }
            else if (Step == Sampling)
            {
                CheckSilence();
            }
        }
    }

    // A chip that lost power answers, with everything suspended.
    private void CheckSilence()
    {
        if (Clock.NowUs() > DueUs && Expect(PowerRegister, 0x3F, 0x15, SensorHealth.BrownOut))
        {
            Fail(SensorHealth.BadData);
        }
    }

    /// <returns>Where the time frame's payload starts, or 0 when there is none. A frame cut short is sent again by the chip.</returns>
    private int Parse(int count)
    {
        byte[] bytes = Bytes;
        short[] offsets = AuxiliaryOffsets;
        int auxiliary = 0;
        int at = 0;
        int timeAt = 0;
        while (at < count)
        {
            int header = bytes[at++] & 0xFC;
            if (header == 0x90 && at + 8 <= count)
            {
                offsets[auxiliary++] = (short)at;
                at += 8;
            }
            else if (header > 0x80 && header < 0xA0)
            {
                int end = at + ((header & 0x10) >> 1) + ((header & 8) >> 3) * 6 + ((header & 4) >> 2) * 6;
                if (end > count)
                {
                    break;
                }

                if (header >= 0x90)
                {
                    offsets[auxiliary++] = (short)at;
                    at += 8;
                }

                TakeMotion(at, header);
                at = end;
            }
            else if (header == 0x40 || header == 0x48)
            {
                // Frames were lost, or a setting changed.
                Interrupted |= header == 0x40;
                at++;
            }
            else
            {
                timeAt = header == 0x44 && at + 3 <= count ? at : 0;
                if (header != 0x44 && header != 0x80)
                {
                    Fail(SensorHealth.BadData);
                    Motion.Count = 0;
                    auxiliary = 0;
                }

                break;
            }
        }

        AuxiliaryCount = auxiliary;
        return timeAt;
    }

    // Gyroscope and accelerometer may come in frames of their own. A sample is complete with the accelerometer's.
    private void TakeMotion(int at, int header)
    {
        byte[] bytes = Bytes;
        int[] values = Motion.Values;
        int i = Motion.Count * 6;
        if (i == values.Length)
        {
            Interrupted = true;
            return;
        }

        if ((header & 8) != 0)
        {
            values[i] = (short)(bytes[at] | (bytes[at + 1] << 8));
            values[i + 1] = (short)(bytes[at + 2] | (bytes[at + 3] << 8));
            values[i + 2] = (short)(bytes[at + 4] | (bytes[at + 5] << 8));
            _turning = i + 1;
            at += 6;
        }

        if ((header & 4) != 0)
        {
            if (_turning != i + 1)
            {
                RepeatTurn(values, i);
            }

            values[i + 3] = (short)(bytes[at] | (bytes[at + 1] << 8));
            values[i + 4] = (short)(bytes[at + 2] | (bytes[at + 3] << 8));
            values[i + 5] = (short)(bytes[at + 4] | (bytes[at + 5] << 8));
            Motion.Count++;
        }
    }

    // The gyroscope's latest values lie elsewhere in the block: they came with the last poll, or one is missing.
    private void RepeatTurn(int[] values, int i)
    {
        if (_turning > 0)
        {
            System.Array.Copy(values, _turning - 1, values, i, 3);
            _turning = i + 1;
        }
    }
}
