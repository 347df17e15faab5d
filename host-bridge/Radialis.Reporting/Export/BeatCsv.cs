using System.Buffers;
using System.Globalization;
using NodaTime;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Reporting.Export;

/// <summary>Writes beats as CSV. Columns are only ever added, at the end.</summary>
internal sealed class BeatCsv(TextWriter writer)
{
    public const string Columns =
        "seq,time_s,r_s,foot_s,rr_ms,pat_ms,sbp,dbp,map,sbp_sd,dbp_sd,arm,quality,flags,"
        + "pulse_interval_ms,rise_ms,crest_ms,width_ms,amplitude_pct,height_cm,estimated_from,force_ut,notch_ms,incisura";

    public const string StoredColumns = Columns + ",time,time_quality,boot,device,wearer,source";

    /// <summary>Added when pressures are estimated again: what the device said at the time.</summary>
    public const string OriginalColumns = ",device_sbp,device_dbp";

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    private readonly Dictionary<Enum, string> _names = [];

    /// <summary>Quotes as needed, and keeps a spreadsheet from taking the text for a formula.</summary>
    public static string Cell(string text)
    {
        string inert =
            text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? "'" + text : text;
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

    /// <summary>Writes a row of <see cref="StoredColumns"/>.</summary>
    public void Write(
        StoredBeat stored,
        StoredDevice device,
        string wearer,
        TimeLine timeLine,
        StoreReestimator? reestimator = null
    )
    {
        (OffsetDateTime? time, TimeQuality quality) = timeLine.At(stored.Beat.Boot, stored.TimeUs);
        WriteMeasurements(
            reestimator?.Estimate(device, stored, time is { } known ? Utc.Seconds(known.ToInstant()) : null)
                ?? stored.Beat
        );
        Text(IsoTime.Format(time) ?? "");
        Text(Name(quality));
        Number(stored.Beat.Boot, "F0");
        Text(Cell(device.Name));
        Text(Cell(wearer));
        Text(device.Source);
        if (reestimator is not null)
        {
            Number(stored.Beat.Sbp, "F2");
            Number(stored.Beat.Dbp, "F2");
        }

        writer.Write('\n');
    }

    private void WriteMeasurements(Beat beat)
    {
        writer.Write(beat.Seq.ToString(CultureInfo.InvariantCulture));
        Number(beat.TimeS, "F5");
        Number(beat.RS, "F5");
        Number(beat.FootS, "F5");
        Number(beat.RrMs, "F2");
        Number(beat.PatMs, "F1");
        Number(beat.Sbp, "F2");
        Number(beat.Dbp, "F2");
        Number(beat.Map, "F2");
        Number(beat.SbpSd, "F1");
        Number(beat.DbpSd, "F1");
        Text(Name(beat.Arm));
        Number(beat.Quality, "F0");
        Text(beat.Flags == BeatFlags.None ? "" : Name(beat.Flags));
        Number(beat.PulseIntervalMs, "F2");
        Number(beat.RiseMs, "F0");
        Number(beat.CrestMs, "F0");
        Number(beat.WidthMs, "F0");
        Number(beat.AmplitudePercent, "F3");
        Number(beat.HeightCm, "F0");
        Text(beat.Sources == PressureSources.None ? "" : Name(beat.Sources));
        Number(beat.Force?.AmplitudeMicrotesla, "F0");
        Number(beat.Force?.NotchMs, "F0");
        Number(beat.Incisura, "F1");
    }

    private string Name(Enum value) =>
        _names.TryGetValue(value, out string? name) ? name : _names[value] = EnumText.Spell(value);

    private void Text(string text)
    {
        writer.Write(',');
        writer.Write(text);
    }

    private void Number(double? value, string format)
    {
        writer.Write(',');
        Span<char> digits = stackalloc char[128];
        if (value is { } known && known.TryFormat(digits, out int length, format, CultureInfo.InvariantCulture))
        {
            writer.Write(digits[..length]);
        }
    }
}
