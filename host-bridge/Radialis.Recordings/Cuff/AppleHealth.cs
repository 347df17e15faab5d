using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;
using NodaTime;
using Radialis.Core;
using Radialis.Recordings.Text;

namespace Radialis.Recordings.Cuff;

/// <summary>
/// Streams the blood-pressure records out of Apple Health's export.xml, or the export.zip that holds it. A record has
/// one pressure, so a reading is made of two.
/// </summary>
internal static partial class AppleHealth
{
    private const string SystolicType = "HKQuantityTypeIdentifierBloodPressureSystolic";
    private const string DiastolicType = "HKQuantityTypeIdentifierBloodPressureDiastolic";
    private const int NoCorrelation = 0;

    private static ReadOnlySpan<byte> ZipMagic => "PK\u0003\u0004"u8;

    /// <summary>Whether a file is a zip, or begins with an XML declaration, a DOCTYPE or HealthData.</summary>
    public static bool Begins(string path) =>
        IsZip(path) || TextFile.Head(path, 200).TrimStart() is ['<', '?' or '!' or 'H', ..];

    public static List<DatedCuffReading> Read(string path, List<string> notes)
    {
        try
        {
            using ZipArchive? zip = IsZip(path) ? new ZipArchive(BinaryFile.Stream(path)) : null;
            using TextReader text = zip is null ? TextFile.Open(path) : OpenExport(zip, path);
            List<DatedCuffReading> readings = MatchRecords(path, ReadRecords(path, text), notes);
            if (readings.Count == 0)
            {
                throw new ExplainedException(
                    $"{path} has no blood-pressure records. Check that it is Apple Health's export.xml."
                );
            }

            return readings;
        }
        catch (Exception error) when (error is XmlException or InvalidDataException)
        {
            throw new ExplainedException(
                $"{path} is damaged or cut short ({error.Message}). Export it from Apple Health again.",
                error
            );
        }
    }

    private static bool IsZip(string path) => ZipMagic.SequenceEqual(BinaryFile.Head(path, ZipMagic.Length));

    private static StreamReader OpenExport(ZipArchive zip, string path)
    {
        static bool IsExport(ZipArchiveEntry entry) =>
            entry.Name.Equals("export.xml", StringComparison.OrdinalIgnoreCase);

        ZipArchiveEntry? export = zip.Entries.FirstOrDefault(IsExport);
        if (export is null)
        {
            throw new ExplainedException(
                $"{path} is a zip file with no export.xml. "
                    + "Unpack it and give the file of readings; save a spreadsheet as CSV."
            );
        }

        return new StreamReader(new Unpacking(export.Open(), BinaryFile.Length(path), path));
    }

    private static List<PressureRecord> ReadRecords(string path, TextReader text)
    {
        var fromRoot = new PrologSkipper(text);
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null };
        using var xml = XmlReader.Create(fromRoot, settings);
        var records = new List<PressureRecord>();
        int correlations = 0;
        while (xml.Read())
        {
            if (xml.NodeType != XmlNodeType.Element)
            {
                continue;
            }

            if (xml.Name == "Correlation")
            {
                correlations++;
            }
            else if (xml.Name == "Record" && xml["type"] is SystolicType or DiastolicType)
            {
                int line = fromRoot.SkippedLines + ((IXmlLineInfo)xml).LineNumber;
                bool isNested = xml.Depth > 1;
                records.Add(ParseRecord(xml, path, line, correlation: isNested ? correlations : NoCorrelation));
            }
        }

        return records;
    }

    private static PressureRecord ParseRecord(XmlReader xml, string path, int line, int correlation)
    {
        bool hasTime = DateTimeOffset.TryParseExact(
            xml["startDate"],
            "yyyy-MM-dd HH:mm:ss zzz",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateTimeOffset time
        );
        bool hasValue = new NumberParser().TryParse(xml["value"], out double value) && !double.IsNaN(value);
        double? mmHgPerUnit = Units.Factor(xml["unit"] ?? "", "mmHg");
        if (!hasTime || !hasValue || mmHgPerUnit is null)
        {
            throw new ExplainedException(
                $"{path} line {line}: a blood-pressure record has no readable date, value or unit. "
                    + "Export it from Apple Health again."
            );
        }

        var pressure = new Pressure(
            Instant.FromDateTimeOffset(time),
            IsSystolic: xml["type"] == SystolicType,
            MmHg: Math.Round(value * mmHgPerUnit.Value, 2)
        );
        return new PressureRecord(pressure, correlation, line);
    }

    /// <summary>
    /// The records in one correlation belong together. Those at the top level either repeat them, or are matched by
    /// their time.
    /// </summary>
    private static List<DatedCuffReading> MatchRecords(string path, List<PressureRecord> records, List<string> notes)
    {
        HashSet<Pressure> correlated =
        [
            .. records.Where(record => record.IsCorrelated).Select(record => record.Pressure),
        ];
        var groups = records
            .Where(record => record.IsCorrelated || !correlated.Contains(record.Pressure))
            .GroupBy(record => (record.Pressure.Time, record.Correlation));

        var readings = new List<DatedCuffReading>();
        foreach (IEnumerable<PressureRecord> group in groups)
        {
            PressureRecord[] distinct = [.. group.DistinctBy(record => record.Pressure)];
            PressureRecord[] systolics = Array.FindAll(distinct, record => record.Pressure.IsSystolic);
            PressureRecord[] diastolics = Array.FindAll(distinct, record => !record.Pressure.IsSystolic);
            if (systolics is [var systolic] && diastolics is [var diastolic])
            {
                Instant time = systolic.Pressure.Time;
                readings.Add(
                    new DatedCuffReading(time, systolic.Pressure.MmHg, diastolic.Pressure.MmHg, systolic.Line)
                );
            }
            else
            {
                notes.Add(
                    $"{path} line {distinct[0].Line} is left out: it is not one systolic and one diastolic value. "
                        + "Type the reading in with --at."
                );
            }
        }

        return readings;
    }

    [GeneratedRegex(@"<HealthData[\s>]")]
    private static partial Regex RootElement();

    private readonly record struct Pressure(Instant Time, bool IsSystolic, double MmHg);

    /// <summary>One Record element. <paramref name="Correlation"/> numbers the one that it is in, from 1.</summary>
    private sealed record PressureRecord(Pressure Pressure, int Correlation, int Line)
    {
        public bool IsCorrelated => Correlation != NoCorrelation;
    }

    /// <summary>The text from the root element on. The inline DTD is of no use, and not always well formed.</summary>
    private sealed class PrologSkipper : TextReader
    {
        private const int LongestPrologChars = 1 << 18;

        private readonly StringReader _restOfHead;
        private readonly TextReader _afterHead;

        public PrologSkipper(TextReader text)
        {
            char[] buffer = new char[LongestPrologChars];
            int charsRead = text.ReadBlock(buffer);
            string head = new(buffer, 0, charsRead);

            // With no match this is 0, and nothing is skipped.
            int rootStart = RootElement().Match(head).Index;
            SkippedLines = head.AsSpan(0, rootStart).Count('\n');
            _restOfHead = new StringReader(head[rootStart..]);
            _afterHead = text;
        }

        public int SkippedLines { get; }

        public override int Read(char[] buffer, int index, int count)
        {
            int charsRead = _restOfHead.Read(buffer, index, count);
            return charsRead > 0 ? charsRead : _afterHead.Read(buffer, index, count);
        }
    }
}
