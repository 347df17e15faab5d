using System.Globalization;
using System.Text.RegularExpressions;
using Radialis.Recordings.Text;

namespace Radialis.Recordings.Wfdb;

/// <summary>One signal line of a header. A physical value is (stored − baseline) / gain.</summary>
internal sealed record WfdbSignal(string File, int Format, long ByteOffset, double Gain, double Baseline, string Unit, string Name);

/// <summary>A WFDB <c>.hea</c> file. <paramref name="Frames"/> is 0 when it does not give the length.</summary>
internal sealed partial record WfdbHeader(double RateHz, long Frames, IReadOnlyList<WfdbSignal> Signals)
{
    private const int MostSignals = 256;
    private const int MostBytes = 1 << 20;
    private const double DefaultRateHz = 250;
    private const double DefaultGain = 200;

    public static WfdbHeader Read(string path)
    {
        using TextReader reader = TextFile.Open(path);
        char[] text = new char[MostBytes];
        string[][] lines = [.. new string(text, 0, reader.ReadBlock(text))
            .Split(['\r', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Where(line => line[0] != '#')
            .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))];
        if (lines is not [[string name, string signals, .. string[] rest], ..] || !int.TryParse(signals, out int count) || count is < 1 or > MostSignals)
        {
            throw Bad(path, $"its first line should give the record's name and from 1 to {MostSignals} signals");
        }

        if (name.Contains('/', StringComparison.Ordinal))
        {
            throw new ExplainedException($"{path} is a multi-segment record, which cannot be read whole. Give the header of one of its segments.");
        }

        if (lines.Length <= count)
        {
            throw Bad(path, $"it promises {count} signals and describes {lines.Length - 1}");
        }

        double rateHz = rest.Length > 0 ? Number(path, rest[0].Split('/')[0], "sample rate") : DefaultRateHz;
        double frames = rest.Length > 1 ? Number(path, rest[1], "length") : 0;
        if (rateHz is < Recording.LowestRateHz or > Recording.HighestRateHz || frames < 0 || frames / rateHz > Recording.LongestS)
        {
            throw Bad(path, $"it claims {frames} samples at {rateHz} Hz, and the limits are {Recording.LowestRateHz} to {Recording.HighestRateHz} Hz and 31 days");
        }

        return new WfdbHeader(rateHz, (long)frames, [.. lines.Skip(1).Take(count).Select((fields, index) => ReadSignal(path, fields, index))]);
    }

    private static WfdbSignal ReadSignal(string path, string[] fields, int index)
    {
        Match format = FormatField().Match(fields.ElementAtOrDefault(1) ?? "");
        Match gain = GainField().Match(fields.ElementAtOrDefault(2) ?? "0");
        if (!format.Success || !gain.Success)
        {
            throw Bad(path, $"signal {index + 1} has no readable format and gain");
        }

        int code = int.Parse(format.Groups["code"].Value, CultureInfo.InvariantCulture);
        if (code is not (16 or 212) || format.Groups["spread"].Value is not ("" or "1") || format.Groups["skew"].Value is not ("" or "0"))
        {
            throw new ExplainedException($"{path} stores signal {index + 1} in format {fields[1]}; only 16 and 212 can be read. Convert it with WFDB's xform, or to CSV.");
        }

        if (fields[0].IndexOfAny(['/', '\\', ':', '\0']) >= 0 || fields[0] is "." or "..")
        {
            throw Bad(path, $"signal {index + 1} names a file outside the header's folder");
        }

        double unitsPerValue = Number(path, gain.Groups["gain"].Value, "gain");
        string baseline = gain.Groups["baseline"].Success ? gain.Groups["baseline"].Value : fields.ElementAtOrDefault(4) ?? "0";
        return new WfdbSignal(
            fields[0],
            code,
            format.Groups["offset"].Success ? long.Parse(format.Groups["offset"].Value, CultureInfo.InvariantCulture) : 0,
            unitsPerValue == 0 ? DefaultGain : unitsPerValue,
            Number(path, baseline, "baseline"),
            gain.Groups["unit"].Success ? gain.Groups["unit"].Value : "mV",
            fields.Length > 8 ? string.Join(' ', fields[8..]) : $"signal {index + 1}");
    }

    private static double Number(string path, string text, string what) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw Bad(path, $"'{text}' is not a {what}");

    private static ExplainedException Bad(string path, string cause) =>
        new($"{path} is not a usable WFDB header: {cause}. Check it against the original, or download it again.");

    [GeneratedRegex(@"^(?<code>[0-9]{1,3})(x(?<spread>[0-9]+))?(:(?<skew>[0-9]+))?(\+(?<offset>[0-9]{1,15}))?$")]
    private static partial Regex FormatField();

    [GeneratedRegex(@"^(?<gain>[^(/]+)(\((?<baseline>[^)]+)\))?(/(?<unit>.*))?$")]
    private static partial Regex GainField();
}
