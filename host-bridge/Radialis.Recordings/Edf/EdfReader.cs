using System.Buffers;
using System.Globalization;
using Microsoft.Win32.SafeHandles;
using Radialis.Core;

namespace Radialis.Recordings.Edf;

/// <summary>Reads EDF, EDF+ and BDF. The time between the records of a discontinuous file is a gap.</summary>
internal static class EdfReader
{
    // Onsets are written as text, and some recorders round them.
    private const double OnsetToleranceS = 0.002;

    public static Source Open(string path)
    {
        EdfHeader header = EdfHeader.Read(path);
        EdfSignal[] signals = [.. header.Signals.Where(signal => !signal.IsAnnotations)];
        if (signals.Length == 0)
        {
            throw new ExplainedException($"{path} holds only annotations. Give the file with the signals.");
        }

        var notes = new List<string>();
        long held = (BinaryFile.Length(path) - header.DataOffset) / header.RecordBytes;
        Limits.CheckLength(path, held, header.Records, "data records", notes);
        List<Run> runs = FindRuns(path, header, header.Records > 0 ? Math.Min(held, header.Records) : held);
        Channel OpenSignal(EdfSignal signal)
        {
            if (!signal.HasScale)
            {
                notes.Add(
                    $"'{signal.Label}' has the same minimum and maximum, so it has no scale. Its stored numbers are taken as they stand."
                );
            }

            var stored = new RecordChannel(path, header, signal, held);
            double lengthS = runs[^1].OnsetS + (runs[^1].Count * header.RecordS);
            List<Piece> pieces = Limits.Allow(lengthS * stored.RateHz, stored.RateHz)
                ?
                [
                    .. runs.Select(run => new Piece(
                        (long)Math.Round(run.OnsetS * stored.RateHz),
                        run.Count * signal.PerRecord,
                        stored,
                        run.First * signal.PerRecord
                    )),
                ]
                : throw EdfHeader.Bad(path, $"it spans {lengthS} s, and {Limits.Summary}");
            return new PiecedChannel(
                stored.Name,
                stored.Unit,
                stored.RateHz,
                pieces[^1].First + pieces[^1].Count,
                pieces
            );
        }

        string format =
            (header.SampleBytes == 3 ? "BDF" : "EDF")
            + (
                header.IsDiscontinuous ? "+, discontinuous"
                : signals.Length < header.Signals.Count ? "+"
                : ""
            );
        return new Source(format, [.. signals.Select(signal => signal.Label)], indices =>
            [.. indices.Select(index => OpenSignal(signals[index]))]
        )
        {
            Paths = [path],
            Notes = notes,
        };
    }

    /// <summary>Each record's annotations begin with its onset, as in <c>+12.5</c> and then byte 20.</summary>
    private static List<Run> FindRuns(string path, EdfHeader header, long records)
    {
        if (!header.IsDiscontinuous)
        {
            return [new Run(0, records, 0)];
        }

        EdfSignal annotations = header.Signals.FirstOrDefault(signal => signal.IsAnnotations)
            ?? throw EdfHeader.Bad(path, "it is discontinuous, and gives no times for its records");
        using SafeFileHandle file = BinaryFile.Open(path);
        byte[] text = new byte[Math.Min((long)annotations.PerRecord * header.SampleBytes, 64)];
        var runs = new List<Run>();
        double firstS = 0;
        for (long record = 0; record < records; record++)
        {
            RandomAccess.Read(file, text, header.DataOffset + (record * header.RecordBytes) + annotations.Offset);
            bool known = double.TryParse(
                text.AsSpan(0, Math.Max(text.AsSpan().IndexOfAny<byte>(20, 21), 0)),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double onsetS
            );
            firstS = record == 0 ? onsetS : firstS;
            double lateS = onsetS - firstS - (record == 0 ? 0 : runs[^1].OnsetS + (runs[^1].Count * header.RecordS));
            if (!known || !(lateS >= -OnsetToleranceS))
            {
                throw EdfHeader.Bad(path, $"record {record + 1} has no time, or begins before the one before it ends");
            }

            if (record == 0 || lateS > OnsetToleranceS)
            {
                runs.Add(new Run(record, 0, onsetS - firstS));
            }

            runs[^1] = runs[^1] with { Count = runs[^1].Count + 1 };
        }

        return runs;
    }

    /// <summary>Records that follow one another with no time between.</summary>
    private readonly record struct Run(long First, long Count, double OnsetS);

    /// <summary>One signal's samples in all records, end to end.</summary>
    private sealed class RecordChannel(string path, EdfHeader header, EdfSignal signal, long records)
        : Channel(
            signal.Label,
            signal.HasScale ? signal.Unit : "",
            signal.PerRecord / header.RecordS,
            records * signal.PerRecord
        )
    {
        protected override void ReadInside(long first, Span<double> values)
        {
            double gain = (signal.PhysicalMax - signal.PhysicalMin) / (signal.DigitalMax - signal.DigitalMin);
            int width = header.SampleBytes;
            using SafeFileHandle file = BinaryFile.Open(path);
            byte[] bytes = ArrayPool<byte>.Shared.Rent(Math.Min(values.Length, signal.PerRecord) * width);
            while (!values.IsEmpty)
            {
                (long record, long within) = Math.DivRem(first, signal.PerRecord);
                int count = (int)Math.Min(values.Length, signal.PerRecord - within);
                RandomAccess.Read(
                    file,
                    bytes.AsSpan(0, count * width),
                    header.DataOffset + (record * header.RecordBytes) + signal.Offset + (within * width)
                );
                for (int i = 0, at = 0; i < count; i++, at += width)
                {
                    int stored =
                        bytes[at]
                        | (
                            width == 2 ? (sbyte)bytes[at + 1] << 8 : (bytes[at + 1] << 8) | ((sbyte)bytes[at + 2] << 16)
                        );
                    values[i] = signal.HasScale ? signal.PhysicalMin + ((stored - signal.DigitalMin) * gain) : stored;
                }

                first += count;
                values = values[count..];
            }

            ArrayPool<byte>.Shared.Return(bytes);
        }
    }
}
