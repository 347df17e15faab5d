using System.Buffers;
using Microsoft.Win32.SafeHandles;
using Radialis.Core;

namespace Radialis.Recordings.Edf;

/// <summary>Reads EDF, EDF+ and BDF. The time between the records of a discontinuous file is a gap.</summary>
internal static class EdfReader
{
    // Onsets are written as text, and some recorders round them.
    private const double OnsetToleranceS = 0.002;

    private const int LongestOnsetBytes = 64;

    public static Source Open(string path)
    {
        EdfHeader header = EdfHeader.Read(path);
        EdfSignal[] signals = [.. header.Signals.Where(signal => !signal.IsAnnotations)];
        if (signals.Length == 0)
        {
            throw new ExplainedException($"{path} holds only annotations. Give the file with the signals.");
        }

        var notes = new List<string>();
        long heldRecords = (BinaryFile.Length(path) - header.HeaderBytes) / header.RecordBytes;
        Limits.CheckLength(path, heldRecords, header.DataRecords, "data records", notes);
        long records = header.DataRecords > 0 ? Math.Min(heldRecords, header.DataRecords) : heldRecords;
        List<Run> runs = header.IsDiscontinuous
            ? FindRuns(path, header, records)
            : [new Run(FirstRecord: 0, records, OnsetS: 0)];

        Channel OpenSignal(EdfSignal signal)
        {
            if (!signal.HasScale)
            {
                notes.Add(
                    $"'{signal.Label}' has the same minimum and maximum, so it has no scale. "
                        + "Its stored numbers are taken as they stand."
                );
            }

            var stored = new RecordChannel(path, header, signal, heldRecords);
            double lengthS = runs[^1].EndS(header);
            if (!Limits.Allow(lengthS * stored.RateHz, stored.RateHz))
            {
                throw EdfHeader.Bad(path, $"it spans {lengthS} s, and {Limits.Summary}");
            }

            return PlaceRuns(stored, runs, signal.SamplesPerRecord);
        }

        Channel?[] OpenSignals(int[] indices) => [.. indices.Select(index => OpenSignal(signals[index]))];

        string[] labels = [.. signals.Select(signal => signal.Label)];
        return new Source(FormatName(header), labels, OpenSignals) { Paths = [path], Notes = notes };
    }

    private static string FormatName(EdfHeader header)
    {
        string family = header.SampleBytes == EdfHeader.BdfSampleBytes ? "BDF" : "EDF";
        if (header.IsDiscontinuous)
        {
            return $"{family}+, discontinuous";
        }

        return header.Signals.Any(signal => signal.IsAnnotations) ? $"{family}+" : family;
    }

    /// <summary>Groups a discontinuous file's records by the onsets that their annotations begin with.</summary>
    private static List<Run> FindRuns(string path, EdfHeader header, long records)
    {
        EdfSignal annotations = header.Signals.FirstOrDefault(signal => signal.IsAnnotations)
            ?? throw EdfHeader.Bad(path, "it is discontinuous, and gives no times for its records");
        using SafeFileHandle file = BinaryFile.Open(path);
        byte[] text = new byte[Math.Min((long)annotations.SamplesPerRecord * header.SampleBytes, LongestOnsetBytes)];
        var runs = new List<Run>();
        double firstOnsetS = 0;
        for (long record = 0; record < records; record++)
        {
            RandomAccess.Read(file, text, header.PositionOf(annotations, record));
            bool hasOnset = EdfAnnotations.TryParseOnset(text, out double onsetS);
            if (record == 0)
            {
                firstOnsetS = onsetS;
            }

            double sinceFirstS = onsetS - firstOnsetS;
            double lateS = sinceFirstS - (record == 0 ? 0 : runs[^1].EndS(header));
            if (!hasOnset || !(lateS >= -OnsetToleranceS))
            {
                throw EdfHeader.Bad(path, $"record {record + 1} has no time, or begins before the one before it ends");
            }

            if (record == 0 || lateS > OnsetToleranceS)
            {
                runs.Add(new Run(FirstRecord: record, Records: 1, OnsetS: sinceFirstS));
            }
            else
            {
                runs[^1] = runs[^1] with { Records = runs[^1].Records + 1 };
            }
        }

        return runs;
    }

    /// <summary>Moves each run's samples to its onset, which leaves gaps between them.</summary>
    private static PiecedChannel PlaceRuns(Channel stored, List<Run> runs, int samplesPerRecord)
    {
        List<Piece> pieces = runs.ConvertAll(run => new Piece(
            First: (long)Math.Round(run.OnsetS * stored.RateHz),
            Count: run.Records * samplesPerRecord,
            Origin: stored,
            FirstInOrigin: run.FirstRecord * samplesPerRecord
        ));
        return new PiecedChannel(stored.Name, stored.Unit, stored.RateHz, length: pieces[^1].End, pieces);
    }

    /// <summary>Records that follow one another with no time between. The first run's onset is 0.</summary>
    private readonly record struct Run(long FirstRecord, long Records, double OnsetS)
    {
        public double EndS(EdfHeader header) => OnsetS + (Records * header.RecordDurationS);
    }

    /// <summary>One signal's samples in all records, end to end.</summary>
    private sealed class RecordChannel(string path, EdfHeader header, EdfSignal signal, long records)
        : Channel(
            name: signal.Label,
            unit: signal.HasScale ? signal.PhysicalDimension : "",
            rateHz: signal.SamplesPerRecord / header.RecordDurationS,
            length: records * signal.SamplesPerRecord
        )
    {
        protected override void ReadInside(long first, Span<double> values)
        {
            int sampleBytes = header.SampleBytes;
            using SafeFileHandle file = BinaryFile.Open(path);
            byte[] bytes = ArrayPool<byte>.Shared.Rent(Math.Min(values.Length, signal.SamplesPerRecord) * sampleBytes);
            while (!values.IsEmpty)
            {
                (long record, long firstInRecord) = Math.DivRem(first, signal.SamplesPerRecord);
                int count = (int)Math.Min(values.Length, signal.SamplesPerRecord - firstInRecord);
                long position = header.PositionOf(signal, record) + (firstInRecord * sampleBytes);
                RandomAccess.Read(file, bytes.AsSpan(0, count * sampleBytes), position);
                Decode(bytes, values[..count]);
                first += count;
                values = values[count..];
            }

            ArrayPool<byte>.Shared.Return(bytes);
        }

        private void Decode(byte[] bytes, Span<double> values)
        {
            double physicalRange = signal.PhysicalMaximum - signal.PhysicalMinimum;
            double gain = physicalRange / (signal.DigitalMaximum - signal.DigitalMinimum);
            int sampleBytes = header.SampleBytes;
            bool hasScale = signal.HasScale;
            for (int i = 0; i < values.Length; i++)
            {
                // Two's complement, with the lowest byte first.
                int at = i * sampleBytes;
                int digital =
                    sampleBytes == EdfHeader.EdfSampleBytes
                        ? bytes[at] | ((sbyte)bytes[at + 1] << 8)
                        : bytes[at] | (bytes[at + 1] << 8) | ((sbyte)bytes[at + 2] << 16);
                values[i] = hasScale ? signal.PhysicalMinimum + ((digital - signal.DigitalMinimum) * gain) : digital;
            }
        }
    }
}
