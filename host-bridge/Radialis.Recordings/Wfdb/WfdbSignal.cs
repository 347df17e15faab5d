using System.Globalization;
using System.Text.RegularExpressions;

namespace Radialis.Recordings.Wfdb;

/// <summary>One signal line of a header. A physical value is (stored − baseline) / gain.</summary>
internal sealed partial record WfdbSignal(
    string FileName,
    WfdbFormat Format,
    int SamplesPerFrame,
    int SkewFrames,
    long ByteOffset,
    double AdcGain,
    double Baseline,
    double InitialValue,
    string Unit,
    string Description
)
{
    // The fields of the line that are read. The ADC resolution, the checksum and the block size are not.
    private const int FileNameField = 0;
    private const int FormatField = 1;
    private const int AdcGainField = 2;
    private const int AdcZeroField = 4;
    private const int InitialValueField = 5;
    private const int DescriptionField = 8;

    private const double DefaultAdcGain = 200;
    private const string DefaultUnit = "mV";

    public bool HasFile => FileName != WfdbHeader.NullName;

    /// <param name="headerPath">For messages.</param>
    /// <param name="fields">The line's words.</param>
    /// <param name="number">The signal's, from 1.</param>
    public static WfdbSignal Parse(string headerPath, string[] fields, int number)
    {
        Match format = FormatPattern().Match(fields.ElementAtOrDefault(FormatField) ?? "");
        Match gain = AdcGainPattern().Match(fields.ElementAtOrDefault(AdcGainField) ?? "0");
        if (!format.Success || !gain.Success)
        {
            throw WfdbHeader.Bad(headerPath, $"signal {number} has no readable format and gain");
        }

        long FormatPart(string name) => long.Parse(Captured(format, name) ?? "0", CultureInfo.InvariantCulture);

        double adcGain = WfdbHeader.ParseNumber(headerPath, gain.Groups["gain"].Value, "gain");
        string adcZero = fields.ElementAtOrDefault(AdcZeroField) ?? "0";
        string baseline = Captured(gain, "baseline") ?? adcZero;
        string initialValue = fields.ElementAtOrDefault(InitialValueField) ?? adcZero;
        bool hasDescription = fields.Length > DescriptionField;
        WfdbHeader.RequireInFolder(headerPath, fields[FileNameField]);
        return new WfdbSignal(
            FileName: fields[FileNameField],
            Format: (WfdbFormat)FormatPart("format"),
            SamplesPerFrame: (int)Math.Max(FormatPart("samplesPerFrame"), 1),
            SkewFrames: (int)FormatPart("skew"),
            ByteOffset: FormatPart("byteOffset"),
            AdcGain: adcGain == 0 ? DefaultAdcGain : adcGain,
            Baseline: WfdbHeader.ParseNumber(headerPath, baseline, "baseline"),
            InitialValue: WfdbHeader.ParseNumber(headerPath, initialValue, "first value"),
            Unit: Captured(gain, "unit") ?? DefaultUnit,
            Description: hasDescription ? string.Join(' ', fields[DescriptionField..]) : $"signal {number}"
        );
    }

    private static string? Captured(Match match, string group) =>
        match.Groups[group].Success ? match.Groups[group].Value : null;

    [GeneratedRegex(
        """
            # As in 16x2:3+512. The digits are limited so that no number overflows.
            ^ (?<format> [0-9]{1,3} )
            ( x (?<samplesPerFrame> [0-9]{1,4} ) )?
            ( : (?<skew> [0-9]{1,9} ) )?
            ( \+ (?<byteOffset> [0-9]{1,15} ) )? $
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex FormatPattern();

    [GeneratedRegex(
        """
            # As in 200(1024)/mV.
            ^ (?<gain> [^(/]+ )
            ( \( (?<baseline> [^)]+ ) \) )?
            ( / (?<unit> .* ) )? $
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex AdcGainPattern();
}
