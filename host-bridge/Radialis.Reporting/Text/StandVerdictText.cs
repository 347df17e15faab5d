using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Store.Calibration;

namespace Radialis.Reporting.Text;

/// <summary>A stand-up's verdict, in the same words wherever it is shown.</summary>
internal static class StandVerdictText
{
    public const string EstimateIsBlind =
        "The device's estimate shows little or none of a real fall, so only cuff readings can rule one out.";

    private const double FastRiseBpm = 30;
    private const string SeeDoctor = "Get up slowly, and show this to a doctor.";

    /// <summary>For a table's cell.</summary>
    public static string Brief(StandUp result) =>
        result.Reason switch
        {
            StandReason.CuffFall => $"FALL of {Depth(result)}, by the cuff",
            StandReason.MeasuredFall => $"FALL of {Depth(result)}",
            StandReason.EstimatedFall => $"POSSIBLE FALL, estimated at {Depth(result)}",
            StandReason.CuffWithinLimits => "within the limits, by the cuff",
            StandReason.MeasuredWithinLimits => "within the limits",
            StandReason.TooFewBeats => "cannot tell: too few beats",
            StandReason.EstimateOnly => "cannot tell: no cuff readings",
            StandReason.DidNotRise => "cannot tell: did not get up",
            StandReason.DidNotStayUp => "cannot tell: did not stay up",
            StandReason.TooShort => "cannot tell: under 3 min",
            StandReason.ReadingsMissing => "cannot tell: readings missing",
            StandReason.LowPressure => $"cannot tell: SBP UNDER {Fall.LowSbp}",
            StandReason.LargeRise => "cannot tell: a large rise",
            _ => "cannot tell: not seen to get up",
        };

    /// <summary>The verdict, and then whatever else the wearer should know.</summary>
    public static List<string> Sentences(StandUp result)
    {
        List<string> sentences = [Verdict(result)];
        if (result.Rose == false && result.Reason != StandReason.DidNotRise)
        {
            sentences.Add("The device saw no movement at the time of getting up.");
        }

        if (result.Cuff.ShowsLowPressure())
        {
            sentences.Add($"SBP was under {Fall.LowSbp} while upright. Sit or lie down if you feel faint.");
        }

        if (result.HeartRateRise >= FastRiseBpm)
        {
            sentences.Add(
                $"The heart rate rose by {result.HeartRateRise:F0} a minute. "
                    + $"If you were standing still, {FastRiseBpm} or more is worth showing a doctor."
            );
        }

        if (VeryHighAdvice(result.Cuff) is { } advice)
        {
            sentences.Add(advice);
        }

        return sentences;
    }

    /// <summary>As in "the 1-minute reading".</summary>
    public static string Name(StandPoint point) =>
        point switch
        {
            StandPoint.Lying => "lying",
            StandPoint.OneMinute => "1-minute",
            StandPoint.ThreeMinutes => "3-minute",
            _ => "final",
        };

    private static string Verdict(StandUp result) =>
        result.Reason switch
        {
            StandReason.CuffFall => $"Pressure fell by {Depth(result)} mmHg on standing, by the cuff. "
                + $"That is past the limit. {SeeDoctor}",
            StandReason.MeasuredFall => $"Pressure fell by {Depth(result)} mmHg on standing. That is past the limit.",
            StandReason.EstimatedFall => $"Pressure may have fallen. The estimate fell by {Depth(result)} mmHg, "
                + $"which is past the limit, but it cannot tell how far pressure really fell. {SeeDoctor}",
            StandReason.CuffWithinLimits => "By the cuff, pressure stayed within the limits at 1 and 3 minutes. "
                + "A cuff misses a brief fall on rising, and another day may differ. Tell a doctor if you feel faint.",
            StandReason.MeasuredWithinLimits => "Pressure stayed within the limits on standing.",
            _ => $"Cannot tell whether pressure fell. {WhyNot(result)}",
        };

    private static string WhyNot(StandUp result) =>
        result.Reason switch
        {
            StandReason.TooFewBeats => "Too few beats have a pressure.",
            StandReason.EstimateOnly => EstimateIsBlind,
            StandReason.DidNotRise => "The wrist kept still at the time of getting up, so it seems that nobody stood.",
            StandReason.DidNotStayUp =>
                "You did not stand to the end. If that was because you felt faint, tell a doctor.",
            StandReason.TooShort => "Ruling a fall out takes 3 minutes of standing.",
            StandReason.ReadingsMissing => $"Ruling a fall out takes three cuff readings. Missing: {Missing(result)}.",
            StandReason.LowPressure =>
                "It was low, and is not known to have been higher before. Show this to a doctor.",
            StandReason.LargeRise => "A standing reading is far above the lying one. "
                + "Check both for a slip, and if they are right, show them to a doctor.",
            _ => "The readings count only if you stood, and the device did not see you get up.",
        };

    private static string Depth(StandUp result)
    {
        Fall? fall = result.FallShown();
        return $"{Table.Figure(fall?.Sbp, 0)}/{Table.Figure(fall?.Dbp, 0)}";
    }

    private static string Missing(StandUp result)
    {
        List<StandPoint> needed = StandReadings.PointsOf(StandUp.ClassicS);
        return string.Join(", ", needed.Where(point => result.Cuff.At(point) is null).Select(Name));
    }

    private static string? VeryHighAdvice(StandReadings cuff)
    {
        IEnumerable<SbpDbp> taken = StandReadings.Points.Select(cuff.At).OfType<SbpDbp>();
        return taken
            .Select(reading => ReadingAdvice.IfVeryHigh(new CuffReading(0, reading.Sbp, reading.Dbp)))
            .FirstOrDefault(advice => advice is not null);
    }
}
