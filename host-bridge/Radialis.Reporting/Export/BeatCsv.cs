using System.Buffers;
using System.Globalization;
using NodaTime;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;

namespace Radialis.Reporting.Export;

/// <summary>Writes beats as CSV. Columns are only ever added, at the end.</summary>
internal sealed class BeatCsv(TextWriter writer)
{
    public const string Columns =
        "seq,time_s,r_s,foot_s,rr_ms,pat_ms,sbp,dbp,map,sbp_sd,dbp_sd,arm,quality,flags,"
        + "pulse_interval_ms,rise_ms,crest_ms,width_ms,amplitude_pct,height_cm,estimated_from,"
        + "force_ut,notch_ms,incisura";

    public const string StoredColumns = Columns + ",time,time_quality,boot,device,wearer,source";

    /// <summary>Added when pressures are estimated again: what the device said at the time.</summary>
    public const string OriginalColumns = ",device_sbp,device_dbp";

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    private readonly Dictionary<Enum, string> _spellings = [];

    /// <summary>Quotes as needed, and keeps a spreadsheet from taking the text for a formula.</summary>
    public static string Cell(string text)
    {
        string inert = LooksLikeFormula(text) ? "'" + text : text;
        return inert.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : inert;
    }

    /// <summary>Writes a row of <see cref="Columns"/>.</summary>
    public void Write(Beat beat)
    {
        WriteMeasurements(beat);
        writer.Write('\n');
    }

    /// <summary>Writes a row of <see cref="Columns"/> and <see cref="OriginalColumns"/>.</summary>
    public void Write(RevisedBeat beat)
    {
        WriteMeasurements(beat.Shown);
        WriteOriginal(beat.Logged.Beat);
        writer.Write('\n');
    }

    /// <summary>
    /// Writes a row of <see cref="StoredColumns"/>. Given the beat with another pressure, it writes that, and adds
    /// <see cref="OriginalColumns"/>.
    /// </summary>
    public void Write(StoredBeat stored, StoredDevice device, string wearer, TimeLine timeLine, Beat? revised = null)
    {
        (OffsetDateTime? time, TimeQuality quality) = timeLine.At(stored.Beat.Boot, stored.TimeUs);
        WriteMeasurements(revised ?? stored.Beat);
        WriteText(IsoTime.Format(time) ?? "");
        WriteText(Spell(quality));
        WriteNumber(stored.Beat.Boot, "F0");
        WriteText(Cell(device.Name));
        WriteText(Cell(wearer));
        WriteText(device.Source);
        if (revised is not null)
        {
            WriteOriginal(stored.Beat);
        }

        writer.Write('\n');
    }

    private static bool LooksLikeFormula(string text) =>
        text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..];

    private void WriteMeasurements(Beat beat)
    {
        writer.Write(beat.Seq.ToString(CultureInfo.InvariantCulture));
        WriteNumber(beat.TimeS, "F5");
        WriteNumber(beat.RS, "F5");
        WriteNumber(beat.FootS, "F5");
        WriteNumber(beat.RrMs, "F2");
        WriteNumber(beat.PatMs, "F1");
        WriteNumber(beat.Sbp, "F2");
        WriteNumber(beat.Dbp, "F2");
        WriteNumber(beat.Map, "F2");
        WriteNumber(beat.SbpSd, "F1");
        WriteNumber(beat.DbpSd, "F1");
        WriteText(Spell(beat.Arm));
        WriteNumber(beat.Quality, "F0");
        WriteText(beat.Flags == BeatFlags.None ? "" : Spell(beat.Flags));
        WriteNumber(beat.PulseIntervalMs, "F2");
        WriteNumber(beat.RiseMs, "F0");
        WriteNumber(beat.CrestMs, "F0");
        WriteNumber(beat.WidthMs, "F0");
        WriteNumber(beat.AmplitudePercent, "F3");
        WriteNumber(beat.HeightCm, "F0");
        WriteText(beat.Sources == PressureSources.None ? "" : Spell(beat.Sources));
        WriteNumber(beat.Force?.AmplitudeMicrotesla, "F0");
        WriteNumber(beat.Force?.NotchMs, "F0");
        WriteNumber(beat.Incisura, "F1");
    }

    private void WriteOriginal(Beat logged)
    {
        WriteNumber(logged.Sbp, "F2");
        WriteNumber(logged.Dbp, "F2");
    }

    // Spelling is slow, and a few values recur on every row.
    private string Spell(Enum value)
    {
        if (!_spellings.TryGetValue(value, out string? spelling))
        {
            spelling = EnumText.Spell(value);
            _spellings[value] = spelling;
        }

        return spelling;
    }

    /// <summary>Writes a cell with the comma before it.</summary>
    private void WriteText(string text)
    {
        writer.Write(',');
        writer.Write(text);
    }

    /// <summary>Writes a cell with the comma before it, and makes no string on the way.</summary>
    private void WriteNumber(double? value, string format)
    {
        writer.Write(',');
        Span<char> digits = stackalloc char[128];
        if (value is { } number && number.TryFormat(digits, out int length, format, CultureInfo.InvariantCulture))
        {
            writer.Write(digits[..length]);
        }
    }
}
