using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;
using NodaTime;
using Radialis.Core;
using Radialis.Recordings.Text;

namespace Radialis.Recordings.Cuff;

/// <summary>Streams the blood-pressure records out of Apple Health's export.xml, or the export.zip that holds it.</summary>
internal static partial class AppleHealth
{
    private const string TypePrefix = "HKQuantityTypeIdentifierBloodPressure";

    public static bool Begins(string path) =>
        IsZip(path) || TextFile.Head(path, 200).TrimStart() is ['<', '?' or '!' or 'H', ..];

    public static List<DatedCuffReading> Read(string path, List<string> notes)
    {
        try
        {
            using ZipArchive? zip = IsZip(path) ? new ZipArchive(BinaryFile.Stream(path)) : null;
            using TextReader text =
                zip is null ? TextFile.Open(path)
                : zip.Entries.FirstOrDefault(entry =>
                    entry.Name.Equals("export.xml", StringComparison.OrdinalIgnoreCase)
                )
                    is { } export
                    ? new StreamReader(new Unpacking(export.Open(), BinaryFile.Length(path), path))
                : throw new ExplainedException(
                    $"{path} is a zip file with no export.xml. Unpack it and give the file of readings; save a spreadsheet as CSV."
                );
            return Pair(path, Halves(path, text), notes) is [_, ..] readings
                ? readings
                : throw new ExplainedException(
                    $"{path} has no blood-pressure records. Check that it is Apple Health's export.xml."
                );
        }
        catch (Exception error) when (error is XmlException or InvalidDataException)
        {
            throw new ExplainedException(
                $"{path} is damaged or cut short ({error.Message}). Export it from Apple Health again.",
                error
            );
        }
    }

    private static bool IsZip(string path) => BinaryFile.Head(path, 4) is [0x50, 0x4B, 3, 4];

    private static List<Half> Halves(string path, TextReader text)
    {
        // The inline DTD is of no use, and is not always well formed.
        int skippedLines = 0;
        using var xml = XmlReader.Create(
            SkipProlog(text, ref skippedLines),
            new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null }
        );
        var halves = new List<Half>();
        int group = 0;
        while (xml.Read())
        {
            int line = skippedLines + ((IXmlLineInfo)xml).LineNumber;
            group += xml is { NodeType: XmlNodeType.Element, Name: "Correlation" } ? 1 : 0;
            if (
                xml is { NodeType: XmlNodeType.Element, Name: "Record" }
                && xml["type"] is (TypePrefix + "Systolic" or TypePrefix + "Diastolic") and var type
            )
            {
                halves.Add(
                    DateTimeOffset.TryParseExact(
                        xml["startDate"],
                        "yyyy-MM-dd HH:mm:ss zzz",
                        CultureInfo.InvariantCulture,
                        DateTimeStyles.None,
                        out DateTimeOffset time
                    )
                    && new NumberParser().TryParse(xml["value"], out double value)
                    && !double.IsNaN(value)
                    && Units.Factor(xml["unit"] ?? "", "mmHg") is { } factor
                        ? new Half(
                            Instant.FromDateTimeOffset(time),
                            xml.Depth > 1 ? group : 0,
                            type == TypePrefix + "Systolic",
                            Math.Round(value * factor, 2),
                            line
                        )
                        : throw new ExplainedException(
                            $"{path} line {line}: a blood-pressure record has no readable date, value or unit. Export it from Apple Health again."
                        )
                );
            }
        }

        return halves;
    }

    private static PrefixedReader SkipProlog(TextReader text, ref int skippedLines)
    {
        char[] buffer = new char[1 << 18];
        string head = new(buffer, 0, text.ReadBlock(buffer));
        int root = Root().Match(head).Index;
        skippedLines = head.AsSpan(0, root).Count('\n');
        return new PrefixedReader(new StringReader(head[root..]), text);
    }

    /// <summary>Halves in one correlation belong together. Those at the top level repeat them, or are paired by their time.</summary>
    private static List<DatedCuffReading> Pair(string path, List<Half> halves, List<string> notes)
    {
        var readings = new List<DatedCuffReading>();
        HashSet<(Instant, bool, double)> correlated =
        [
            .. halves.Where(half => half.Group > 0).Select(half => (half.Time, half.IsSystolic, half.MmHg)),
        ];
        foreach (
            IGrouping<(Instant Time, int), Half> together in halves
                .Where(half => half.Group > 0 || !correlated.Contains((half.Time, half.IsSystolic, half.MmHg)))
                .GroupBy(half => (half.Time, half.Group))
        )
        {
            if (
                together.DistinctBy(half => (half.IsSystolic, half.MmHg)).OrderBy(half => half.IsSystolic).ToArray()
                is [{ IsSystolic: false } low, { IsSystolic: true } high]
            )
            {
                readings.Add(new DatedCuffReading(together.Key.Time, high.MmHg, low.MmHg, high.Line));
            }
            else
            {
                notes.Add(
                    $"{path} line {together.First().Line} is left out: it is not one systolic and one diastolic value. Type the reading in with --at."
                );
            }
        }

        return readings;
    }

    [GeneratedRegex(@"<HealthData[\s>]")]
    private static partial Regex Root();

    private sealed record Half(Instant Time, int Group, bool IsSystolic, double MmHg, int Line);

    private sealed class PrefixedReader(TextReader first, TextReader rest) : TextReader
    {
        public override int Read(char[] buffer, int index, int count) =>
            first.Read(buffer, index, count) is > 0 and var read ? read : rest.Read(buffer, index, count);
    }
}
