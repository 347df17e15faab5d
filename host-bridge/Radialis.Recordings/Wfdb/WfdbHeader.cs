using System.Globalization;
using System.Text.RegularExpressions;
using Radialis.Core;
using Radialis.Recordings.Text;

namespace Radialis.Recordings.Wfdb;

/// <summary>One signal line of a header. A physical value is (stored − baseline) / gain.</summary>
internal sealed record WfdbSignal(
    string File,
    int Format,
    int PerFrame,
    int SkewFrames,
    long Offset,
    double Gain,
    double Baseline,
    double Initial,
    string Unit,
    string Name
);

/// <summary>One part of a multi-segment record. The name <c>~</c> is a gap.</summary>
internal sealed record WfdbSegment(string Name, long Frames);

/// <summary>A WFDB <c>.hea</c> file, with either signals or segments. <paramref name="Frames"/> is 0 when it does not give the length.</summary>
internal sealed partial record WfdbHeader(
    string Path,
    double RateHz,
    long Frames,
    IReadOnlyList<WfdbSignal> Signals,
    IReadOnlyList<WfdbSegment> Segments
)
{
    private const int MostChars = 4 << 20;
    private const double DefaultRateHz = 250;
    private const double DefaultGain = 200;

    public static WfdbHeader Read(string path)
    {
        string text = TextFile.Head(path, MostChars);
        string[][] lines =
        [
            .. (text.Length < MostChars ? text : throw Bad(path, "it is over 4 MB"))
                .Split(['\r', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Where(line => line[0] != '#')
                .Take(200_000)
                .Select(line => line.Split((char[]?)null, 40, StringSplitOptions.RemoveEmptyEntries)),
        ];
        if (
            lines is not [[string name, string signals, .. string[] rest], ..]
            || !int.TryParse(signals, out int count)
            || count is < 1 or > Limits.MostChannels
        )
        {
            throw Bad(
                path,
                $"its first line should give the record's name and from 1 to {Limits.MostChannels} signals"
            );
        }

        double rateHz = rest.Length > 0 ? Number(path, rest[0].Split('/')[0], "sample rate") : DefaultRateHz;
        double frames = rest.Length > 1 ? Number(path, rest[1], "length") : 0;
        RequireWithinLimits(path, frames, rateHz);
        string[] nameParts = name.Split('/');
        double promised = nameParts.Length > 1 ? Number(path, nameParts[^1], "number of segments") : count;
        if (promised < 1 || promised >= lines.Length)
        {
            throw Bad(
                path,
                $"it promises {promised} {(nameParts.Length > 1 ? "segments" : "signals")} and describes {lines.Length - 1}"
            );
        }

        string[][] body = lines[1..((int)promised + 1)];
        var header =
            nameParts.Length > 1
                ? new WfdbHeader(
                    path,
                    rateHz,
                    (long)frames,
                    [],
                    [.. body.Select(fields => ReadSegment(path, fields, rateHz))]
                )
                : new WfdbHeader(
                    path,
                    rateHz,
                    (long)frames,
                    [.. body.Select((fields, index) => ReadSignal(path, fields, index))],
                    []
                );
        int perFrame = header.Signals.Select(signal => signal.PerFrame).DefaultIfEmpty(1).Max();
        RequireWithinLimits(
            path,
            Math.Max(frames, header.Segments.Sum(segment => segment.Frames)) * perFrame,
            rateHz * perFrame
        );
        return header;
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

    /// <summary>The path of a file this header names, which must be there.</summary>
    public string Beside(string file) =>
        System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path) ?? "", file) is var beside && File.Exists(beside)
            ? beside
            : throw new ExplainedException(
                $"{Path} needs {file}, which is not beside it. Put all the record's files in one folder."
            );

    private static WfdbSegment ReadSegment(string path, string[] fields, double rateHz)
    {
        double frames = Number(path, fields.ElementAtOrDefault(1) ?? "", "segment's length");
        RequireWithinLimits(path, frames, rateHz);
        return new WfdbSegment(InFolder(path, fields[0]), (long)frames);
    }

    private static WfdbSignal ReadSignal(string path, string[] fields, int index)
    {
        Match format = FormatField().Match(fields.ElementAtOrDefault(1) ?? "");
        Match gain = GainField().Match(fields.ElementAtOrDefault(2) ?? "0");
        if (!format.Success || !gain.Success)
        {
            throw Bad(path, $"signal {index + 1} has no readable format and gain");
        }

        long Part(string name) =>
            format.Groups[name].Success ? long.Parse(format.Groups[name].Value, CultureInfo.InvariantCulture) : 0;
        double unitsPerValue = Number(path, gain.Groups["gain"].Value, "gain");
        string zero = fields.ElementAtOrDefault(4) ?? "0";
        return new WfdbSignal(
            InFolder(path, fields[0]),
            (int)Part("code"),
            (int)Math.Max(Part("spread"), 1),
            (int)Part("skew"),
            Part("offset"),
            unitsPerValue == 0 ? DefaultGain : unitsPerValue,
            Number(path, gain.Groups["baseline"].Success ? gain.Groups["baseline"].Value : zero, "baseline"),
            Number(path, fields.ElementAtOrDefault(5) ?? zero, "first value"),
            gain.Groups["unit"].Success ? gain.Groups["unit"].Value : "mV",
            fields.Length > 8 ? string.Join(' ', fields[8..]) : $"signal {index + 1}"
        );
    }

    private static string InFolder(string path, string file) =>
        file.IndexOfAny(['/', '\\', ':', '\0']) >= 0 || file is "." or ".."
            ? throw Bad(path, "it names a file outside the header's folder")
            : file;

    private static double Number(string path, string text, string what) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && (value == 0 || Math.Abs(value) is > 1e-30 and < 1e30)
            ? value
            : throw Bad(path, $"'{text}' is not a {what}");

    [GeneratedRegex(
        @"^(?<code>[0-9]{1,3})(x(?<spread>[0-9]{1,4}))?(:(?<skew>[0-9]{1,9}))?(\+(?<offset>[0-9]{1,15}))?$"
    )]
    private static partial Regex FormatField();

    [GeneratedRegex(@"^(?<gain>[^(/]+)(\((?<baseline>[^)]+)\))?(/(?<unit>.*))?$")]
    private static partial Regex GainField();
}
