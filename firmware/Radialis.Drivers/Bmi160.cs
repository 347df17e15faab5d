using System;
using Radialis.Protocol;
using static Radialis.Drivers.Registers.Bmi160Registers;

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
    public const int NoTick = -1;

    // The states between Down and Sampling, each named for the command that the chip is carrying out.
    private const int Resetting = 1;
    private const int StartingAccel = 2;
    private const int StartingGyro = 3;
    private const int StartingAuxiliary = 4;

    // The three start commands take at most 3.8, 80 and 0.5 ms, and 0.3 more if everything was suspended.
    private const int ResetUs = 10_000;
    private const int AccelStartUs = 5000;
    private const int GyroStartUs = 81_000;
    private const int AuxiliaryStartUs = 1000;

    private const int SilenceLimitUs = 1_200_000;
    private const int MotionFifo = FifoGyroBit | FifoAccelBit | FifoHeadersBit | FifoTimeFrameBit;

    // Half a second of frames. After a stall the rest waits in the FIFO, which holds 1.3 s.
    private const int MostReadBytes = 390;
    private const int MostMotionFrames = 14;
    private const int MostMotionWords = 2 * MostMotionFrames;
    private const int MostMotionOnlyBytes = MostMotionFrames * (1 + 2 * AxesBytes);

    // Six bytes of axes are fetched as one long, which may reach this far past the last frame.
    private const int SpareBytes = 2;

    // The FIFO gains a byte each 1.33 ms, or a little sooner.
    private const int FifoByteUs = 1300;

    // Room for a frame that arrives during the read, and for the time frame.
    private const int OverReadBytes = 36;

    // A byte takes 22.5 µs on the wire.
    private const int WireByteUsQ1 = 45;

    // A full frame's payload, and a whole frame of the auxiliary chip alone.
    private const int UsualRunBytes = FullPayloadBytes + 1 + AuxiliaryBytes;
    private const int NoTimeFrame = 0;

    // A data frame's payload, by the three bits of its header that say what it holds.
    private static readonly byte[] PayloadBytes = { 0, 6, 6, 12, 8, 14, 14, 20 };

    private bool _keepsAuxiliary;
    private long _gyroWord;

    // When a read last reached the end of the FIFO, or 0 if the last one did not.
    private long _emptiedUs;

    public Bmi160(IRegisterBus bus, IClock clock)
        : base(bus, clock, MostReadBytes + SpareBytes) { }

    /// <summary>
    /// The last poll's samples, of the gyroscope and then the accelerometer. The caller gives them their time.
    /// </summary>
    public readonly AxesBlock Motion = new(sensors: 2, MostMotionFrames);

    /// <summary>
    /// Where in <see cref="I2cDriver.Bytes"/> each of the last poll's 8-byte auxiliary samples starts.
    /// </summary>
    public readonly short[] AuxiliaryOffsets = new short[MostAuxiliaryFrames];
    public int AuxiliaryCount;

    /// <summary>
    /// The low 16 bits of the newest tick's number, or <see cref="NoTick"/> when the poll did not reach the end of the
    /// FIFO.
    /// </summary>
    public int NewestTick;

    /// <summary>When that tick fell.</summary>
    public long NewestTickUs;

    /// <summary>Counts the set-ups, each of which leaves the auxiliary chip unsampled.</summary>
    public int Starts;

    public void Poll()
    {
        Motion.Count = 0;
        AuxiliaryCount = 0;
        NewestTick = NoTick;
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

    /// <summary>Whether the FIFO takes in what is read from the auxiliary chip.</summary>
    public bool TryKeepAuxiliary(bool keep)
    {
        _keepsAuxiliary = keep;
        return TryWrite(FifoConfigRegister, keep ? MotionFifo | FifoAuxiliaryBit : MotionFifo);
    }

    /// <summary>A reset leaves everything suspended, until a poll sets it up again.</summary>
    public void Stop()
    {
        Bus.TryWrite(CommandRegister, ResetCommand);
        GoTo(Down, 0);
    }

    // A command sent while the last one runs is dropped, so each has a state of its own.
    private void SetUp()
    {
        switch (State)
        {
            case Down when Expect(ChipIdRegister, ChipId, SensorHealth.WrongChip):
                Command(ResetCommand, Resetting, ResetUs);
                break;
            case Resetting:
                Command(AccelOnCommand, StartingAccel, AccelStartUs);
                break;
            case StartingAccel when TryConfigure():
                Command(GyroOnCommand, StartingGyro, GyroStartUs);
                break;
            case StartingGyro:
                Command(AuxiliaryOnCommand, StartingAuxiliary, AuxiliaryStartUs);
                break;
            case StartingAuxiliary when ExpectAllRunning(SensorHealth.SetupRefused):
                StartSampling();
                break;
        }
    }

    private void Command(int command, int nextState, int takesUs)
    {
        if (TryWrite(CommandRegister, command))
        {
            GoTo(nextState, takesUs);
        }
    }

    // The gyroscope has its widest range, since a raised hand passes 500 °/s.
    private bool TryConfigure() =>
        TryWriteChecked(AccelConfigRegister, NormalFilter | Rate25Hz)
        && TryWriteChecked(AccelRangeRegister, Range8G)
        && TryWriteChecked(GyroConfigRegister, NormalFilter | Rate25Hz)
        && TryWriteChecked(GyroRangeRegister, Range2000Dps)
        && TryWriteChecked(AuxiliaryRateRegister, Rate50Hz)
        && TryWriteChecked(InterfaceRegister, AuxiliaryBusOn);

    private bool ExpectAllRunning(SensorHealth otherwise) =>
        ExpectBits(PowerStatusRegister, PowerModesMask, AllInNormalMode, otherwise);

    private void StartSampling()
    {
        if (TryWriteChecked(FifoConfigRegister, MotionFifo) && TryWrite(CommandRegister, FlushFifoCommand))
        {
            Starts++;
            _keepsAuxiliary = false;
            Interrupted = true;
            GoTo(Sampling, SilenceLimitUs);
        }
    }

    private void Drain()
    {
        // Reading past the last frame is harmless, so the time since the last poll says how much to read. That saves
        // asking the chip.
        long expectedBytes = (Clock.NowUs() - _emptiedUs) / FifoByteUs + OverReadBytes;

        // Frames are smaller without the auxiliary chip, and no more must be taken than there is room for.
        int mostBytes = _keepsAuxiliary ? MostReadBytes : MostMotionOnlyBytes;
        int count = expectedBytes < mostBytes ? (int)expectedBytes : mostBytes;
        if (!TryRead(FifoDataRegister, count))
        {
            return;
        }

        long endUs = Clock.NowUs();
        int timeAt = Parse(count);
        _emptiedUs = timeAt == NoTimeFrame ? 0 : endUs;
        if (timeAt != NoTimeFrame)
        {
            // The chip took its time as that frame began. The lowest byte counts 256ths of a tick.
            byte[] bytes = Bytes;
            int sinceTimeFrameUs = (count - timeAt) * WireByteUsQ1 >> 1;
            int intoTickUs = bytes[timeAt] * TickUs >> 8;
            NewestTick = bytes[timeAt + 1] | (bytes[timeAt + 2] << 8);
            NewestTickUs = endUs - sinceTimeFrameUs - intoTickUs;
        }

        if (Motion.Count > 0)
        {
            Succeed();
            DueUs = endUs + SilenceLimitUs;
        }
        else if (State == Sampling)
        {
            CheckSilence();
        }
    }

    // A chip that lost power answers, with everything suspended.
    private void CheckSilence()
    {
        if (Clock.NowUs() > DueUs && ExpectAllRunning(SensorHealth.BrownOut))
        {
            Fail(SensorHealth.BadData);
        }
    }

    /// <summary>Takes the whole frames from what was read. The chip sends a frame that was cut short again.</summary>
    /// <returns>Where the time frame's payload starts, or <see cref="NoTimeFrame"/>.</returns>
    private int Parse(int count)
    {
        byte[] bytes = Bytes;
        short[] offsets = AuxiliaryOffsets;
        long[] words = Motion.Words;
        int auxiliaryCount = 0;
        int wordCount = 0;
        int at = 0;
        int header = 0;
        while (at < count)
        {
            header = bytes[at++] & HeaderMask;

            // Nearly always a full frame is followed by one of the auxiliary chip alone. Taking both at once saves
            // 2,500 units a second over taking each by itself, as PlainFifo.ParseMotion does in the tests.
            if (
                header == FullHeader
                && at + UsualRunBytes <= count
                && bytes[at + FullPayloadBytes] == AuxiliaryOnlyHeader
                && auxiliaryCount < MostAuxiliaryFrames - 1
                && wordCount < MostMotionWords
            )
            {
                offsets[auxiliaryCount] = (short)at;
                offsets[auxiliaryCount + 1] = (short)(at + (FullPayloadBytes + 1));
                words[wordCount] = BitConverter.ToInt64(bytes, at + AuxiliaryBytes);
                words[wordCount + 1] = BitConverter.ToInt64(bytes, at + (AuxiliaryBytes + AxesBytes));
                auxiliaryCount += 2;
                wordCount += 2;
                at += UsualRunBytes;
                continue;
            }

            if (header is LostFramesHeader or SettingChangedHeader)
            {
                Interrupted |= header == LostFramesHeader;
                at++;
                continue;
            }

            bool isWholeDataFrame =
                header is > EndHeader and <= FullHeader && at + PayloadBytes[(header - DataHeader) >> 2] <= count;
            if (!isWholeDataFrame || auxiliaryCount == MostAuxiliaryFrames || wordCount == MostMotionWords)
            {
                break;
            }

            if ((header & HasAuxiliaryBit) != 0)
            {
                offsets[auxiliaryCount++] = (short)at;
                at += AuxiliaryBytes;
            }

            // Gyroscope and accelerometer may come in frames of their own. A sample is complete with the
            // accelerometer's.
            if ((header & HasGyroBit) != 0)
            {
                _gyroWord = BitConverter.ToInt64(bytes, at);
                at += AxesBytes;
            }

            if ((header & HasAccelBit) != 0)
            {
                words[wordCount] = _gyroWord;
                words[wordCount + 1] = BitConverter.ToInt64(bytes, at);
                wordCount += 2;
                at += AxesBytes;
            }
        }

        if (header is not (TimeHeader or LostFramesHeader or SettingChangedHeader or (>= DataHeader and <= FullHeader)))
        {
            Fail(SensorHealth.BadData);
            return NoTimeFrame;
        }

        AuxiliaryCount = auxiliaryCount;
        Motion.Count = wordCount >> 1;
        return header == TimeHeader && at + TimeBytes <= count ? at : NoTimeFrame;
    }
}
