using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Radialis.Core;

namespace Radialis.Recordings.Edf;

/// <summary>
/// One signal of an EDF file. <paramref name="ByteOffset"/> is where its samples begin in a data record.
/// </summary>
internal sealed record EdfSignal(
    string Label,
    string PhysicalDimension,
    double PhysicalMinimum,
    double PhysicalMaximum,
    double DigitalMinimum,
    double DigitalMaximum,
    int SamplesPerRecord,
    long ByteOffset = 0
)
{
    public bool IsAnnotations => Label is EdfAnnotations.EdfLabel or EdfAnnotations.BdfLabel;

    public bool HasScale => PhysicalMinimum != PhysicalMaximum && DigitalMinimum != DigitalMaximum;
}

/// <summary>
/// The header of an EDF or EDF+ file, or of BDF, their 24-bit form. <paramref name="DataRecords"/> is −1 while a
/// recorder is writing.
/// </summary>
internal sealed record EdfHeader(
    int SampleBytes,
    bool IsDiscontinuous,
    long DataRecords,
    double RecordDurationS,
    IReadOnlyList<EdfSignal> Signals
)
{
    public const int EdfSampleBytes = 2;
    public const int BdfSampleBytes = 3;

    private const byte BdfFirstByte = 0xFF;

    // The start of the reserved field, where EDF+ writes EDF+C or EDF+D.
    private static readonly EdfField Continuity = EdfField.Reserved with { Width = 5 };

    public long HeaderBytes => EdfField.BlockBytes * (Signals.Count + 1);

    public long RecordBytes => Signals[^1].ByteOffset + ((long)Signals[^1].SamplesPerRecord * SampleBytes);

    /// <summary>Whether a file begins as EDF does. Text may begin with the same version, but has line ends.</summary>
    public static bool Begins(string path)
    {
        byte[] head = BinaryFile.Head(path, EdfField.BlockBytes);
        return head.Length == EdfField.BlockBytes && HasVersion(head) && !head.AsSpan().ContainsAny("\r\n"u8);
    }

    public static EdfHeader Read(string path)
    {
        byte[] head = BinaryFile.Head(path, EdfField.BlockBytes * (Limits.MostChannels + 1));
        if (head.Length < EdfField.BlockBytes || !HasVersion(head))
        {
            bool isGzipped = head.AsSpan().StartsWith(BinaryFile.GzipMagic);
            throw Bad(path, isGzipped ? "it is gzipped, and must be unpacked first" : "it does not begin as one does");
        }

        return new Parser(path, head).ReadHeader();
    }

    public static ExplainedException Bad(string path, string cause) =>
        new($"{path} is not a usable EDF file: {cause}. Check it against the original, or export it again.");

    /// <summary>Where a signal's samples in one data record begin in the file.</summary>
    public long PositionOf(EdfSignal signal, long record) => HeaderBytes + (record * RecordBytes) + signal.ByteOffset;

    private static bool HasVersion(ReadOnlySpan<byte> head) =>
        head.StartsWith("0       "u8) || (head[0] == BdfFirstByte && head[1..].StartsWith("BIOSEMI"u8));

    private sealed class Parser(string path, byte[] head)
    {
        private const double LargestNumber = 1e30;

        public EdfHeader ReadHeader()
        {
            int signalCount = ReadSignalCount();
            int sampleBytes = head[0] == BdfFirstByte ? BdfSampleBytes : EdfSampleBytes;
            double records = Number(EdfField.DataRecords, "number of records");
            double recordS = Number(EdfField.RecordDuration, "record's length");

            var signals = new List<EdfSignal>();
            long byteOffset = 0;
            for (int index = 0; index < signalCount; index++)
            {
                EdfSignal signal = ReadSignal(index, signalCount, byteOffset, records, recordS);
                signals.Add(signal);
                byteOffset += (long)signal.SamplesPerRecord * sampleBytes;
            }

            bool isDiscontinuous = Text(Continuity) is "EDF+D" or "BDF+D";
            return new EdfHeader(sampleBytes, isDiscontinuous, (long)records, recordS, signals);
        }

        private int ReadSignalCount()
        {
            double claimed = Number(EdfField.SignalCount, "number of signals");
            if (claimed is < 1 or > Limits.MostChannels || head.Length < EdfField.BlockBytes * (claimed + 1))
            {
                throw Bad(path, $"it claims {claimed} signals, and does not describe from 1 to {Limits.MostChannels}");
            }

            return (int)claimed;
        }

        private EdfSignal ReadSignal(int index, int signalCount, long byteOffset, double records, double recordS)
        {
            EdfField Field(EdfField field) => field.OfSignal(index, signalCount);

            double samples = Number(Field(EdfField.SamplesPerRecord), "number of samples");
            var signal = new EdfSignal(
                Label: Text(Field(EdfField.Label)),
                PhysicalDimension: Text(Field(EdfField.PhysicalDimension)),
                PhysicalMinimum: Number(Field(EdfField.PhysicalMinimum), "minimum"),
                PhysicalMaximum: Number(Field(EdfField.PhysicalMaximum), "maximum"),
                DigitalMinimum: Number(Field(EdfField.DigitalMinimum), "minimum"),
                DigitalMaximum: Number(Field(EdfField.DigitalMaximum), "maximum"),
                SamplesPerRecord: (int)samples,
                ByteOffset: byteOffset
            );

            double rateHz = signal.SamplesPerRecord / recordS;
            bool withinLimits = signal.IsAnnotations || Limits.Allow(samples * Math.Max(records, 1), rateHz);
            if (samples is < 1 or > Limits.MostSamples || !withinLimits)
            {
                throw Bad(
                    path,
                    $"it claims {records} records of {recordS} s with {samples} samples each, and {Limits.Summary}"
                );
            }

            return signal;
        }

        // The standard asks for ASCII, but files have both UTF-8 and Latin-1.
        private string Text(EdfField field)
        {
            ReadOnlySpan<byte> bytes = head.AsSpan(field.Offset, field.Width);
            Encoding encoding = Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1;
            return encoding.GetString(bytes).Trim(' ', '\0');
        }

        private double Number(EdfField field, string what)
        {
            string text = Text(field);
            string pointed = text.Replace(',', '.');
            bool isNumber = double.TryParse(
                pointed,
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double value
            );
            if (isNumber && Math.Abs(value) < LargestNumber)
            {
                return value;
            }

            throw Bad(path, $"'{text}' is not a {what}");
        }
    }
}
