using Radialis.Analysis.Days;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Reporting.Text;

/// <summary>A range's ambulatory figures in words, for the Day view and the report.</summary>
internal static class DayText
{
    public const string DipCaveat = "Cuffless estimates tend to understate the night's dip.";

    /// <summary>What must be said of beats that no real device took from this wearer, or null.</summary>
    public static string? Caveat(History history, TimeRange range) => Caveat(history.SourcesIn(range));

    /// <summary>The same for any of <see cref="Sources"/>.</summary>
    public static string? Caveat(string[] sources)
    {
        if (sources.Contains(Sources.Simulated))
        {
            return "Simulated data: no evidence of accuracy";
        }

        return sources.Contains(Sources.Replay) ? "A replayed recording" : null;
    }

    /// <summary>Where the pressures come from.</summary>
    public static string Describe(PressureBasis basis) =>
        basis switch
        {
            PressureBasis.Hindsight => "Pressures are estimated from all the cuff readings, earlier and later.",
            PressureBasis.AsLogged => "Pressures are as the device logged them, and no later cuff reading counts.",
            _ => "This store has never had a cuff reading that it could use for this wearer, "
                + "so pressures are as the device logged them.",
        };

    /// <summary>Why a range that has beats has no pressure, and what would give it one.</summary>
    public static string WhyNoPressure(History history)
    {
        if (history.Basis == PressureBasis.AsLogged)
        {
            return "The device logged no pressure in this time.";
        }

        if (history.Readings.All.Exists(reading => reading.IsUsed))
        {
            return "No minute of this time had a pulse that the cuff readings apply to.";
        }

        return history.Readings.All.Count == 0
            ? "There is no pressure without a cuff reading, and the store has none."
            : "There is no pressure without a cuff reading, and none of those stored can be used yet.";
    }

    /// <summary>The dip's class, or what is lacking for one.</summary>
    public static string DescribeDip(Ambulatory day) =>
        day.Dip switch
        {
            null => $"needs {Ambulatory.FewestAwake} awake and {Ambulatory.FewestAsleep} asleep readings, "
                + $"and has {day.Awake?.Readings ?? 0} and {day.Asleep?.Readings ?? 0}",
            DipClass.Reverse => "no fall, or a rise",
            DipClass.NonDipper => "under 10 %",
            DipClass.Dipper => "from 10 to 20 %",
            _ => "over 20 %",
        };

    public static string Describe(GapReason reason) =>
        reason switch
        {
            GapReason.NotWorn => "Not worn, or off",
            GapReason.Moving => "Moving",
            GapReason.NoEcg => "No ECG",
            GapReason.NoPulse => "No pulse signal",
            GapReason.Uncalibrated => "Not calibrated",
            _ => "Poor signal",
        };

    /// <summary>Says whether the data are enough for an ambulatory record, and if not, why.</summary>
    public static string Enough(Ambulatory day)
    {
        if (day.Shortfalls.Count > 0)
        {
            return $"These are too few data for an ambulatory record: {string.Join("; ", day.Shortfalls)}.";
        }

        return "There are enough data for an ambulatory record: "
            + $"{day.Hours:F0} hours, in which {day.SuccessPercent:F0} % of readings succeeded.";
    }
}
