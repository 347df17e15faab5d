using System.Globalization;
using Radialis.Core;
using Radialis.Recordings.Text;

namespace Radialis.Recordings.Wfdb;

/// <summary>One part of a multi-segment record.</summary>
internal sealed record WfdbSegment(string Name, long Frames)
{
    public bool IsGap => Name == WfdbHeader.NullName;
}

/// <summary>
/// A WFDB <c>.hea</c> file: a record line, and then either signal lines or segment lines. <paramref name="RateHz"/>
/// counts frames, and <paramref name="Frames"/> is 0 when the header does not give the length.
/// </summary>
internal sealed record WfdbHeader(
    string Path,
    double RateHz,
    long Frames,
    IReadOnlyList<WfdbSignal> Signals,
    IReadOnlyList<WfdbSegment> Segments
)
{
    /// <summary>Stands for a segment or a signal file that does not exist.</summary>
    public const string NullName = "~";

    private const int MostChars = 4 << 20;
    private const int MostLines = 200_000;
    private const int MostFieldsInLine = 40;
    private const double SmallestNumber = 1e-30;
    private const double LargestNumber = 1e30;
    private const double DefaultRateHz = 250;

    public static WfdbHeader Read(string path)
    {
        string[][] lines = ReadFields(path);
        RecordLine record = ParseRecordLine(path, lines.FirstOrDefault() ?? []);
        bool isMultiSegment = record.SegmentCount is not null;
        double promisedLines = record.SegmentCount ?? record.SignalCount;
        if (promisedLines < 1 || promisedLines >= lines.Length)
        {
            string what = isMultiSegment ? "segments" : "signals";
            throw Bad(path, $"it promises {promisedLines} {what} and describes {lines.Length - 1}");
        }

        string[][] body = lines[1..((int)promisedLines + 1)];
        WfdbSignal[] signals = [];
        WfdbSegment[] segments = [];
        if (isMultiSegment)
        {
            segments = [.. body.Select(fields => ParseSegmentLine(path, fields, record.RateHz))];
        }
        else
        {
            signals = [.. body.Select((fields, index) => WfdbSignal.Parse(path, fields, number: index + 1))];
        }

        double frames = Math.Max(record.Frames, segments.Sum(segment => segment.Frames));
        int mostPerFrame = signals.Select(signal => signal.SamplesPerFrame).DefaultIfEmpty(1).Max();
        RequireWithinLimits(path, frames * mostPerFrame, record.RateHz * mostPerFrame);
        return new WfdbHeader(path, record.RateHz, (long)record.Frames, signals, segments);
    }

    public static ExplainedException Bad(string path, string cause) =>
        new($"{path} is not a usable WFDB header: {cause}. Check it against the original, or download it again.");

    public static void RequireWithinLimits(string path, double samples, double rateHz)
    {
        if (!Limits.Allow(samples, rateHz))
        {
            throw Bad(path, $"it claims {samples} samples at {rateHz} Hz, and {Limits.Summary}");
        }
    }

    public static void RequireInFolder(string path, string fileName)
    {
        if (fileName.IndexOfAny(['/', '\\', ':', '\0']) >= 0 || fileName is "." or "..")
        {
            throw Bad(path, "it names a file outside the header's folder");
        }
    }

    public static double ParseNumber(string path, string text, string what)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (isNumber && (value == 0 || Math.Abs(value) is > SmallestNumber and < LargestNumber))
        {
            return value;
        }

        throw Bad(path, $"'{text}' is not a {what}");
    }

    /// <summary>The paths of this header and its signal files, whether those exist or not.</summary>
    public IEnumerable<string> Files()
    {
        IEnumerable<string> signalFiles = Signals.Where(signal => signal.HasFile).Select(signal => signal.FileName);
        return signalFiles.Select(PathBeside).Distinct().Prepend(Path);
    }

    public string[] Descriptions() => [.. Signals.Select(signal => signal.Description)];

    /// <summary>The path of a file this header names, which must be there.</summary>
    public string Locate(string fileName)
    {
        string filePath = PathBeside(fileName);
        if (!File.Exists(filePath))
        {
            throw new ExplainedException(
                $"{Path} needs {fileName}, which is not beside it. Put all the record's files in one folder."
            );
        }

        return filePath;
    }

    /// <summary>The words of each line that is neither empty nor a comment.</summary>
    private static string[][] ReadFields(string path)
    {
        string text = TextFile.Head(path, MostChars);
        if (text.Length >= MostChars)
        {
            throw Bad(path, "it is over 4 MB");
        }

        string[] lines = text.Split(
            ['\r', '\n'],
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
        );
        return [.. lines.Where(line => line[0] != '#').Take(MostLines).Select(SplitAtWhiteSpace)];
    }

    private static string[] SplitAtWhiteSpace(string line) =>
        line.Split(default(char[]), MostFieldsInLine, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Reads <c>name[/segments] signals [frequency[/counter frequency] [frames]]</c>.</summary>
    private static RecordLine ParseRecordLine(string path, string[] fields)
    {
        bool hasSignalCount = int.TryParse(fields.ElementAtOrDefault(1), out int signalCount);
        if (!hasSignalCount || signalCount is < 1 or > Limits.MostChannels)
        {
            throw Bad(
                path,
                $"its first line should give the record's name and from 1 to {Limits.MostChannels} signals"
            );
        }

        double rateHz = fields.Length > 2 ? ParseNumber(path, fields[2].Split('/')[0], "sample rate") : DefaultRateHz;
        double frames = fields.Length > 3 ? ParseNumber(path, fields[3], "length") : 0;
        RequireWithinLimits(path, frames, rateHz);

        string[] nameParts = fields[0].Split('/');
        double? segmentCount = nameParts.Length > 1 ? ParseNumber(path, nameParts[^1], "number of segments") : null;
        return new RecordLine(segmentCount, signalCount, rateHz, frames);
    }

    /// <summary>Reads <c>name frames</c>.</summary>
    private static WfdbSegment ParseSegmentLine(string path, string[] fields, double rateHz)
    {
        double frames = ParseNumber(path, fields.ElementAtOrDefault(1) ?? "", "segment's length");
        RequireWithinLimits(path, frames, rateHz);
        RequireInFolder(path, fields[0]);
        return new WfdbSegment(fields[0], (long)frames);
    }

    private string PathBeside(string fileName) =>
        System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path) ?? "", fileName);

    /// <summary>The first line's numbers as written. A record of one segment has no segment count.</summary>
    private readonly record struct RecordLine(double? SegmentCount, int SignalCount, double RateHz, double Frames);
}
