namespace Radialis.Protocol;

/// <summary>Evenly spaced samples of three-axis sensors. A long holds x, y and z, signed and 16 bits each from its lowest; its top 16 mean nothing.</summary>
internal sealed class AxesBlock
{
    public AxesBlock(int sensors, int capacity)
    {
        Sensors = sensors;
        Words = new long[sensors * capacity];
    }

    /// <summary>Sample after sample.</summary>
    public readonly long[] Words;

    /// <summary>Words in a sample.</summary>
    public readonly int Sensors;
    public int Count;

    /// <summary>The first sample's time since boot.</summary>
    public long TimeUs;
    public int PeriodUsQ8;

    public static int Axis(long word, int axis) => (short)(word >> (16 * axis));

    /// <summary>Writes as many samples as fit, from one on, as a <see cref="TraceBlock"/> would.</summary>
    /// <returns>The first sample not written.</returns>
    public int Write(Frame frame, Streams stream, int first)
    {
        int until = TraceBlock.Begin(frame, stream, 3 * Sensors, first, Count, TimeUs, PeriodUsQ8);
        for (int i = first * Sensors; i < until * Sensors; i++)
        {
            long word = Words[i];
            frame.Append(((long)(short)(word >> 16) << 24) + ((short)word & 0xFFFFFF), 6);
            frame.Append((short)(word >> 32), 3);
        }

        return until;
    }
}
