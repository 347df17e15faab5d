namespace Radialis.Protocol;

/// <summary>
/// Consecutive samples of the ECG that a press of the button kept. Each record describes its whole strip, so any that
/// survive can be drawn. Samples that no record holds are a gap.
/// </summary>
public sealed class EcgStripRecord
{
    /// <summary>A sample further from 0 than this is at the end of the range: an electrode is off.</summary>
    public const int RailSteps = WaveBlock.EcgRailCounts >> DroppedBits;

    /// <summary>The device writes no more, so that two records fill a page of its flash.</summary>
    internal const int UsualSamples = 50;
    internal const int UsualSize = SamplesAt + UsualSamples * SampleBytes;

    /// <summary>The chip's 18 bits are kept as 16. The two that go are below its noise.</summary>
    internal const int DroppedBits = 2;

    private const int Form = 1;
    private const int SamplesAt = 20;
    private const int SampleBytes = 2;

    // Every form begins with the time and the form's number.
    private const int FormEnd = 7;

    /// <summary>When the button was pressed, since boot. All the records of a strip have the same.</summary>
    public long PressUs;

    /// <summary>The sample period in 1/256 µs. The device keeps measuring it, so a strip's last is the best.</summary>
    public int PeriodUsQ8;

    public int StepPicovolts;

    /// <summary>How many samples the strip has when it is whole.</summary>
    public int StripSamples;

    /// <summary>The press's place in the strip. It is negative if the chip was not yet sampling.</summary>
    public int PressSample;

    /// <summary>The place in the strip of this record's first sample.</summary>
    public int FirstSample;

    public int Count;

    /// <summary>The press that a strip's record belongs to, even if the record is of a later form.</summary>
    /// <returns>False when the record at the offset is not a strip's.</returns>
    public static bool TryReadPress(byte[] bytes, int offset, out long pressUs) =>
        Record.TryOpen(bytes, offset, RecordKind.EcgStrip, FormEnd, out _, out pressUs);

    /// <summary>One of the <see cref="Count"/> samples of the record at an offset, in steps.</summary>
    public static int SampleAt(byte[] bytes, int offset, int index)
    {
        int bit = (offset + SamplesAt + index * SampleBytes) * 8;
        return BitCursor.ReadSigned(bytes, ref bit, SampleBytes * 8);
    }

    /// <returns>False when the record at the offset is not a whole and possible one of this form.</returns>
    public bool TryRead(byte[] bytes, int offset)
    {
        if (
            !Record.TryOpen(bytes, offset, RecordKind.EcgStrip, SamplesAt, out int bit, out PressUs)
            || BitCursor.Read(bytes, ref bit, 6) != Form
        )
        {
            return false;
        }

        PeriodUsQ8 = BitCursor.Read(bytes, ref bit, 24);
        StepPicovolts = BitCursor.Read(bytes, ref bit, 24);
        StripSamples = BitCursor.Read(bytes, ref bit, 16);
        PressSample = BitCursor.ReadSigned(bytes, ref bit, 16);
        FirstSample = BitCursor.Read(bytes, ref bit, 16);
        Count = BitCursor.Read(bytes, ref bit, 8);

        int size = SamplesAt + Count * SampleBytes;
        bool holdsItsSamples = size <= Record.SizeAt(bytes, offset) && offset + size <= bytes.Length;
        return holdsItsSamples && PeriodUsQ8 > 0 && StepPicovolts > 0 && FirstSample + Count <= StripSamples;
    }

    /// <summary>Writes the record at the start of a buffer, with the ECG of <see cref="Count"/> pairs.</summary>
    /// <param name="bytes">The buffer.</param>
    /// <param name="pairs">Holds <see cref="SamplePair"/>s.</param>
    /// <param name="firstPair">The first to take.</param>
    /// <returns>The record's size.</returns>
    internal int Write(byte[] bytes, byte[] pairs, int firstPair)
    {
        int size = SamplesAt + Count * SampleBytes;
        int bit = Record.Begin(bytes, 0, RecordKind.EcgStrip, size, PressUs);
        bit = BitCursor.Write(bytes, bit, 6, Form);
        bit = BitCursor.Write(bytes, bit, 24, PeriodUsQ8);
        bit = BitCursor.Write(bytes, bit, 24, StepPicovolts);
        bit = BitCursor.Write(bytes, bit, 16, StripSamples);
        bit = BitCursor.Write(bytes, bit, 16, PressSample);
        bit = BitCursor.Write(bytes, bit, 16, FirstSample);
        BitCursor.Write(bytes, bit, 8, Count);

        // Each is SamplePair.Ecg without its lowest bits, as the tests check, but takes no call.
        int from = firstPair * SamplePair.Bytes + SamplePair.SlotBytes;
        for (int to = SamplesAt; to < size; to += SampleBytes)
        {
            int steps = ((pairs[from] << 16) | (pairs[from + 1] << 8) | pairs[from + 2]) >> DroppedBits;
            bytes[to] = (byte)steps;
            bytes[to + 1] = (byte)(steps >> 8);
            from += SamplePair.Bytes;
        }

        return size;
    }
}
