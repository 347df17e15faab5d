namespace Radialis.Protocol;

/// <summary>
/// Consecutive raw samples, as the chip gave them: the body of a <see cref="FrameType.Waves"/> frame.
/// </summary>
public sealed class WaveBlock
{
    public const int MaxSamples = 32;

    /// <summary>An ECG sample further from 0 than this is at the end of the range: an electrode is off.</summary>
    public const int EcgRailCounts = 131_000;

    /// <summary>With less light than this coming back, there is no skin on the sensor.</summary>
    public const int PpgDarkCounts = 8_000;

    /// <summary>With more light than this, the converter is at the end of its range.</summary>
    public const int PpgRailCounts = 524_000;

    private const int HeaderBytes = 16;

    /// <summary>The low 32 bits of the first sample's number. A jump means samples were lost.</summary>
    public int FirstSample;

    /// <summary>The first sample's time since boot.</summary>
    public long TimeUs;

    /// <summary>The sample period in 1/256 µs.</summary>
    public int PeriodUsQ8;

    public int LedMicroamps;
    public int Count;

    /// <summary>18-bit signed, 12.247 / 76 µV a count.</summary>
    public readonly int[] Ecg = new int[MaxSamples];

    /// <summary>19-bit light level, which falls as the pulse rises.</summary>
    public readonly int[] Ppg = new int[MaxSamples];

    public bool TryRead(Frame frame)
    {
        int count = (frame.BodyLength - HeaderBytes) / SamplePair.Bytes;
        if (frame.Type != FrameType.Waves || count < 1 || count > MaxSamples)
        {
            return false;
        }

        FirstSample = frame.Read(0, 4);
        TimeUs = frame.ReadLong(4, 6);
        PeriodUsQ8 = frame.Read(10, 3);
        LedMicroamps = frame.Read(13, 3);
        Count = count;
        for (int i = 0; i < count; i++)
        {
            long bothSlots = frame.ReadLong(HeaderBytes + i * SamplePair.Bytes, SamplePair.Bytes);
            Ppg[i] = FromBigEndian((int)bothSlots) & SamplePair.PpgMask;
            int ecgBits = FromBigEndian((int)(bothSlots >> (8 * SamplePair.SlotBytes)));
            Ecg[i] = ecgBits << SamplePair.EcgSignShift >> SamplePair.EcgSignShift;
        }

        return true;
    }

    /// <summary>The samples are <see cref="SamplePair"/>s.</summary>
    internal static void Write(
        Frame frame,
        int firstSample,
        long timeUs,
        int periodUsQ8,
        int ledMicroamps,
        byte[] pairs,
        int count
    )
    {
        frame.Begin(FrameType.Waves, token: 0);
        frame.Append(firstSample, 4);
        frame.Append(timeUs, 6);
        frame.Append(periodUsQ8, 3);
        frame.Append(ledMicroamps, 3);
        frame.Append(pairs, 0, count * SamplePair.Bytes);
    }

    private static int FromBigEndian(int threeBytes) =>
        ((threeBytes & 0xFF) << 16) | (threeBytes & 0xFF00) | ((threeBytes >> 16) & 0xFF);
}
