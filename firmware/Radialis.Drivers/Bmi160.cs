using System;
using Radialis.Protocol;

namespace Radialis.Drivers;

/// <summary>
/// The BMI160: gyroscope and accelerometer at 25 Hz, and a chip on its auxiliary bus at 50 Hz, through one FIFO.
/// Time is counted in the chip's ticks of 10 ms.
/// </summary>
internal sealed class Bmi160 : I2cDriver
{
    public const int TickUs = 10_000;
    public const int TicksPerMotion = 4;
    public const int TicksPerAuxiliary = 2;
    public const int MostAuxiliaryFrames = 28;

    // Half a second of frames. After a stall the rest waits in the FIFO, which holds 1.3 s.
    private const int ReadBytes = 390;
    private const int MostMotionFrames = 14;

    // A byte comes each 1.33 ms, or a little sooner. Beyond them: a frame that arrives during the read, and the time frame.
    private const int ByteUs = 1300;
    private const int OverReadBytes = 36;
    private const int SilenceLimitUs = 1_200_000;

    private const int PowerRegister = 0x03;
    private const int DataRegister = 0x24;
    private const int FifoConfigRegister = 0x47;
    private const int CommandRegister = 0x7E;
    private const int ResetCommand = 0xB6;
    private const int FlushCommand = 0xB0;
    private const int MotionFrames = 0xD2;
    private const int AuxiliaryFrames = 0x20;

    private static readonly byte[] Setup =
    {
        0x40,
        0x26, // accelerometer at 25 Hz
        0x41,
        0x08, // ±8 g
        0x42,
        0x26, // gyroscope at 25 Hz
        0x43,
        0x00, // ±2000 °/s, since a raised hand passes 500
        0x44,
        0x07, // auxiliary chip at 50 Hz
        0x6B,
        0x20, // auxiliary bus on
    };

    // A frame's payload, by the three bits of its header that say what it holds.
    private static readonly byte[] FrameBytes = { 0, 6, 6, 12, 8, 14, 14, 20 };

    private bool _keepsAuxiliary;
    private long _turn;
    private long _emptiedUs;

    public Bmi160(IRegisterBus bus, IClock clock)
        : base(bus, clock, ReadBytes + 2) { }

    /// <summary>The last poll's samples, of the gyroscope and then the accelerometer. The caller gives them their time.</summary>
    public readonly AxesBlock Motion = new(2, MostMotionFrames);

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
    public bool TryKeepAuxiliary(bool keep) =>
        TryWrite(FifoConfigRegister, (_keepsAuxiliary = keep) ? MotionFrames | AuxiliaryFrames : MotionFrames);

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
        else if (
            Step == 4
            && Expect(PowerRegister, 0x3F, 0x15, SensorHealth.SetupRefused)
            && TryWriteChecked(FifoConfigRegister, MotionFrames)
            && TryWrite(CommandRegister, FlushCommand)
        )
        {
            Starts++;
            _keepsAuxiliary = false;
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

    // Reading past the last frame is harmless, so the time since the last poll says how much to read, and saves asking.
    private void Drain()
    {
        long expected = (Clock.NowUs() - _emptiedUs) / ByteUs + OverReadBytes;
        int count = expected < ReadBytes ? (int)expected : ReadBytes;

        // Frames are smaller without the auxiliary chip, and no more must be taken than there is room for.
        count = _keepsAuxiliary || count < MostMotionFrames * 13 ? count : MostMotionFrames * 13;
        if (!TryRead(DataRegister, count))
        {
            return;
        }

        long endUs = Clock.NowUs();
        int timeAt = Parse(count);
        _emptiedUs = timeAt > 0 ? endUs : 0;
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
        long[] words = Motion.Words;
        int auxiliary = 0;
        int motion = 0;
        int at = 0;
        int header = 0;
        while (at < count)
        {
            header = bytes[at++] & 0xFC;

            // Nearly always a full frame and then one of the auxiliary chip alone.
            if (
                header == 0x9C
                && at + 29 <= count
                && bytes[at + 20] == 0x90
                && auxiliary < MostAuxiliaryFrames - 1
                && motion < 2 * MostMotionFrames
            )
            {
                offsets[auxiliary] = (short)at;
                offsets[auxiliary + 1] = (short)(at + 21);
                words[motion] = BitConverter.ToInt64(bytes, at + 8);
                words[motion + 1] = BitConverter.ToInt64(bytes, at + 14);
                auxiliary += 2;
                motion += 2;
                at += 29;
                continue;
            }

            if (header == 0x40 || header == 0x48)
            {
                // Frames were lost, or a setting changed.
                Interrupted |= header == 0x40;
                at++;
                continue;
            }

            if (
                header <= 0x80
                || header >= 0xA0
                || at + FrameBytes[(header >> 2) & 7] > count
                || auxiliary == MostAuxiliaryFrames
                || motion == 2 * MostMotionFrames
            )
            {
                break;
            }

            if (header >= 0x90)
            {
                offsets[auxiliary++] = (short)at;
                at += 8;
            }

            // Gyroscope and accelerometer may come in frames of their own. A sample is complete with the accelerometer's.
            if ((header & 8) != 0)
            {
                _turn = BitConverter.ToInt64(bytes, at);
                at += 6;
            }

            if ((header & 4) != 0)
            {
                words[motion] = _turn;
                words[motion + 1] = BitConverter.ToInt64(bytes, at);
                motion += 2;
                at += 6;
            }
        }

        bool known =
            (header >= 0x80 && header < 0xA0)
            || header == 0x40
            || header == 0x44
            || header == 0x48
            || Fail(SensorHealth.BadData);
        AuxiliaryCount = known ? auxiliary : 0;
        Motion.Count = known ? motion >> 1 : 0;
        return header == 0x44 && at + 3 <= count ? at : 0;
    }
}
