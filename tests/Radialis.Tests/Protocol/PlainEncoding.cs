using Radialis.Protocol;

namespace Radialis.Tests.Protocol;

/// <summary>
/// The plain forms of what the protocol does faster for the interpreter. They follow docs/protocol.md.
/// </summary>
internal static class PlainEncoding
{
    /// <summary>CRC-32, a bit at a time.</summary>
    public static int Checksum(IEnumerable<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in bytes)
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc & 1) == 0 ? crc >> 1 : (crc >> 1) ^ 0xEDB88320;
            }
        }

        return (int)~crc;
    }

    /// <summary>A beat record, a field at a time.</summary>
    public static byte[] Beat(BeatRecord beat)
    {
        bool byForce = beat.Flags.HasFlag(BeatFlags.ForcePulse);
        var bits = new Bits();
        bits.Add((int)RecordKind.Beat, width: 8);
        bits.Add(BeatRecord.Size - 2, width: 8);
        bits.Add((beat.TimeUs + 125) / 250, width: 34);
        bits.AddMeasurement(beat.IntervalUs, step: 250, width: 14);
        bits.AddMeasurement(beat.FootUs, step: 100, width: 13);
        bits.AddMeasurement(beat.SbpQ2, step: 1, width: 11);
        bits.AddMeasurement(beat.DbpQ2, step: 1, width: 10);
        bits.Add(Math.Min((beat.SbpSdQ2 + 1) / 2, 127), width: 7);
        bits.Add(Math.Min((beat.DbpSdQ2 + 1) / 2, 63), width: 6);
        bits.Add(beat.Quality, width: 7);
        bits.Add((int)beat.Flags, width: 15);
        bits.Add((int)beat.Sources, width: 2);
        bits.Add((int)beat.Arm, width: 2);
        bits.Add(Math.Clamp((int)Math.Round(beat.HeightCm / 3.0), -31, 31), width: 6);
        bits.AddMeasurement(beat.RiseUs, step: 2000, width: 7);
        bits.AddMeasurement(beat.CrestUs, step: 2000, width: 8);
        if (byForce)
        {
            bits.AddMeasurement(beat.NotchUs, step: 4000, width: 8);
            bits.Add(beat.ForceLevelQ6, width: 8);
        }
        else
        {
            bits.AddMeasurement(beat.WidthUs, step: 4000, width: 8);
            bits.AddMeasurement(beat.AmplitudeLog, step: 1, width: 8);
        }

        bits.AddMeasurement(beat.ForceAmplitudeLog, step: 1, width: 8);
        bits.Add(beat.ForceMeanQ6 == 0 ? 0 : Math.Clamp(beat.ForceMeanQ6 - 12, 1, 31), width: 5);
        bits.Add(beat.ForceNotchQ5, width: 5);
        return bits.ToBytes();
    }

    /// <summary>The body of a Traces frame, a value at a time.</summary>
    public static byte[] Trace(
        Streams stream,
        int valuesPerSample,
        long timeUs,
        int periodUsQ8,
        IEnumerable<int> values
    )
    {
        var bits = new Bits();
        bits.Add((int)stream, width: 8);
        bits.Add(valuesPerSample, width: 8);
        bits.Add(timeUs, width: 48);
        bits.Add(periodUsQ8, width: 32);
        foreach (int value in values)
        {
            bits.Add(value, width: 24);
        }

        return bits.ToBytes();
    }

    /// <summary>Fills each byte from its lowest bit.</summary>
    private sealed class Bits
    {
        private readonly List<bool> _bits = [];

        public void Add(long value, int width)
        {
            for (int bit = 0; bit < width; bit++)
            {
                _bits.Add(((value >> bit) & 1) != 0);
            }
        }

        /// <summary>In whole steps, or as 0, for unknown, if that does not fit.</summary>
        public void AddMeasurement(int value, int step, int width)
        {
            int steps = (value + (step / 2)) / step;
            Add(steps >= 0 && steps < 1 << width ? steps : 0, width);
        }

        public byte[] ToBytes()
        {
            byte[] bytes = new byte[_bits.Count / 8];
            new System.Collections.BitArray(_bits.ToArray()).CopyTo(bytes, 0);
            return bytes;
        }
    }
}
