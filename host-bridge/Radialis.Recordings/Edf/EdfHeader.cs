using System.Globalization;
using System.Text;
using Radialis.Core;

namespace Radialis.Recordings.Edf;

/// <summary>One signal of an EDF file. <paramref name="Offset"/> is where its samples begin in a record, in bytes.</summary>
internal sealed record EdfSignal(
    string Label,
    string Unit,
    double PhysicalMin,
    double PhysicalMax,
    double DigitalMin,
    double DigitalMax,
    int PerRecord,
    long Offset
)
{
    public bool IsAnnotations => Label is "EDF Annotations" or "BDF Annotations";

    public bool HasScale => PhysicalMin != PhysicalMax && DigitalMin != DigitalMax;
}

/// <summary>The header of an EDF or EDF+ file, or of their 24-bit kin, BDF. <paramref name="Records"/> is −1 while a recorder is writing.</summary>
internal sealed record EdfHeader(
    int SampleBytes,
    bool IsDiscontinuous,
    long Records,
    double RecordS,
    IReadOnlyList<EdfSignal> Signals
)
{
    private const int BlockBytes = 256;

    public long DataOffset => BlockBytes * (Signals.Count + 1);

    public long RecordBytes => Signals[^1].Offset + ((long)Signals[^1].PerRecord * SampleBytes);

    public static bool Begins(string path) =>
        BinaryFile.Head(path, BlockBytes) is { Length: BlockBytes } head
        && HasMark(head)
        && !head.AsSpan().ContainsAny("\r\n"u8);

    public static EdfHeader Read(string path)
    {
        byte[] head = BinaryFile.Head(path, BlockBytes * (Limits.MostChannels + 1));
        if (head.Length < BlockBytes || !HasMark(head))
        {
            throw Bad(
                path,
                head is [0x1F, 0x8B, ..] ? "it is gzipped, and must be unpacked first" : "it does not begin as one does"
            );
        }

        string Text(int at, int width) =>
            (System.Text.Unicode.Utf8.IsValid(head.AsSpan(at, width)) ? Encoding.UTF8 : Encoding.Latin1)
                .GetString(head, at, width)
                .Trim(' ', '\0');
        double Number(string text, string what) =>
            double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && Math.Abs(value) < 1e30
                ? value
                : throw Bad(path, $"'{text}' is not a {what}");

        double claimed = Number(Text(252, 4), "number of signals");
        int count =
            claimed is >= 1 and <= Limits.MostChannels && head.Length >= BlockBytes * (claimed + 1)
                ? (int)claimed
                : throw Bad(
                    path,
                    $"it claims {claimed} signals, and does not describe from 1 to {Limits.MostChannels}"
                );
        int sampleBytes = head[0] == 0xFF ? 3 : 2;
        (double records, double recordS) = (
            Number(Text(236, 8), "number of records"),
            Number(Text(244, 8), "record's length")
        );
        var signals = new List<EdfSignal>();
        for (long i = 0, offset = 0; i < count; offset += (long)signals[^1].PerRecord * sampleBytes, i++)
        {
            // Each field is given for all signals before the next field.
            string Field(int before, int width) => Text(BlockBytes + (before * count) + ((int)i * width), width);
            double perRecord = Number(Field(216, 8), "number of samples");
            var signal = new EdfSignal(
                Field(0, 16),
                Field(96, 8),
                Number(Field(104, 8), "minimum"),
                Number(Field(112, 8), "maximum"),
                Number(Field(120, 8), "minimum"),
                Number(Field(128, 8), "maximum"),
                (int)perRecord,
                offset
            );
            signals.Add(
                perRecord is >= 1 and <= Limits.MostSamples
                && (signal.IsAnnotations || Limits.Allow(perRecord * Math.Max(records, 1), signal.PerRecord / recordS))
                    ? signal
                    : throw Bad(
                        path,
                        $"it claims {records} records of {recordS} s with {perRecord} samples each, and {Limits.Summary}"
                    )
            );
        }

        return new EdfHeader(sampleBytes, Text(192, 5) is "EDF+D" or "BDF+D", (long)records, recordS, signals);
    }

    public static ExplainedException Bad(string path, string cause) =>
        new($"{path} is not a usable EDF file: {cause}. Check it against the original, or export it again.");

    private static bool HasMark(ReadOnlySpan<byte> head) =>
        head.StartsWith("0       "u8) || (head[0] == 0xFF && head[1..].StartsWith("BIOSEMI"u8));
}
