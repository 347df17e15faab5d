using Radialis.Core;

namespace Radialis.Analysis.Standing;

/// <summary>What happened to pressure and heart rate on standing up. It describes, and diagnoses nothing.</summary>
/// <param name="Rest">The beats' medians in the minute before.</param>
/// <param name="Initial">The deepest point of the first 15 s: met past 40 systolic or 20 diastolic.</param>
/// <param name="Classic">The deepest reading, or whole minute, up to 3 min: met from 20 or 10.</param>
/// <param name="Delayed">The same after 3 min, where there was no classic fall.</param>
/// <param name="HeartRateRise">The most that was kept up for a minute.</param>
/// <param name="Ratio">Beats a minute gained for each mmHg lost at 3 min, after a measured classic fall.</param>
/// <param name="Curve">Timed from standing up.</param>
/// <param name="Reason">What the verdict rests on.</param>
internal sealed record StandUp(
    CurvePoint Rest,
    Fall Initial,
    Fall Classic,
    Fall Delayed,
    double? HeartRateRise,
    double? Ratio,
    IReadOnlyList<CurvePoint> Curve,
    StandReason Reason
)
{
    /// <summary>How much before a stand-up is looked at.</summary>
    public const double RestS = 65;

    public const double ClassicS = 180;

    // Judgement: few people's SBP rises this far on standing, and two swapped digits often do it.
    private const double LargeRiseSbp = 30;

    public StandVerdict Verdict =>
        Reason switch
        {
            StandReason.CuffFall or StandReason.MeasuredFall => StandVerdict.Fall,
            StandReason.EstimatedFall => StandVerdict.PossibleFall,
            StandReason.CuffWithinLimits or StandReason.MeasuredWithinLimits => StandVerdict.NoFall,
            _ => StandVerdict.CannotTell,
        };

    public StandReadings Cuff { get; init; } = StandReadings.None;

    /// <inheritdoc cref="WristResponse.Rose"/>
    public bool? Rose { get; init; }

    /// <inheritdoc cref="StandTest.Stood"/>
    public bool? Stood { get; init; }

    /// <inheritdoc cref="WristResponse.ForcePulseChangePercent"/>
    public double? ForcePulseChangePercent { get; init; }

    /// <summary>From pressures that were measured beat by beat, which can rule a fall out.</summary>
    /// <param name="beats">In time order.</param>
    /// <param name="standing">From when the person began to get up, for as long as they stayed up.</param>
    public static StandUp OfMeasured(IEnumerable<CurvePoint> beats, TimeRange standing)
    {
        var curve = new StandCurve(beats, FallBasis.Measured, standing);
        Fall initial = curve.InitialFall();
        Fall classic = curve.ClassicFall();
        Fall delayed = classic.Met == true ? new Fall(FallBasis.Measured, Met: false) : curve.DelayedFall();
        double? ratio = RisePerFall(curve, classic, lostMmHg: curve.Rest.Sbp - curve.AtThreeMinutes.Sbp);

        bool isRuledOut = initial.Met == false && classic.Met == false;
        StandReason otherwise = isRuledOut ? StandReason.MeasuredWithinLimits : StandReason.TooFewBeats;
        StandReason reason = ReasonOfFall(classic, delayed, initial) ?? otherwise;
        return new StandUp(curve.Rest, initial, classic, delayed, curve.HeartRateRise, ratio, curve.Points, reason);
    }

    /// <summary>From the device's beats. Only the test's cuff readings can rule a fall out.</summary>
    /// <param name="beats">In time order.</param>
    /// <param name="test">A stand-up that was not guided is one without readings.</param>
    /// <param name="wrist">What the device measured besides.</param>
    public static StandUp OfEstimated(IEnumerable<CurvePoint> beats, StandTest test, WristResponse wrist = default)
    {
        var curve = new StandCurve(beats, FallBasis.Estimate, test.Standing);
        StandReadings cuff = test.Cuff;
        StandReason? doubt = DoubtAbout(test, wrist.Rose);
        ILookup<bool, Fall> cuffFalls = cuff.Falls(test.Standing.Seconds).ToLookup(fall => IsClassic(fall.AtS));

        Fall initial = curve.InitialFall();
        Fall classic = Weigh(Fall.Deepest(cuffFalls[true])?.RuledOutIf(doubt is null), curve.ClassicFall());
        Fall delayed = classic is { Met: true, Basis: FallBasis.Cuff }
            ? new Fall(FallBasis.Cuff)
            : Weigh(Fall.Deepest(cuffFalls[false])?.RuledOutIf(doubt is null), curve.DelayedFall());
        double? ratio = RisePerFall(curve, classic, lostMmHg: cuff.Lying?.Sbp - cuff.ThreeMinutes?.Sbp);

        StandReason reason = ReasonOfFall(classic, delayed, initial) ?? doubt ?? StandReason.CuffWithinLimits;
        return new StandUp(curve.Rest, initial, classic, delayed, curve.HeartRateRise, ratio, curve.Points, reason)
        {
            Cuff = cuff,
            Rose = wrist.Rose,
            Stood = test.Stood,
            ForcePulseChangePercent = wrist.ForcePulseChangePercent,
        };
    }

    /// <summary>The fall that the verdict tells of, or null if none is past its limit.</summary>
    public Fall? FallShown() => Surest(Classic, Delayed, Initial);

    // Times are stored to the millisecond, and their differences are not exact.
    private static bool IsClassic(double? atS) => atS < ClassicS + 1;

    /// <returns>Why the readings cannot rule a fall out, or null if they can.</returns>
    private static StandReason? DoubtAbout(StandTest test, bool? rose)
    {
        StandReadings cuff = test.Cuff;
        bool hasAllThree = cuff is { Lying: not null, OneMinute: not null, ThreeMinutes: not null };
        return test switch
        {
            _ when cuff.ShowsLowPressure() => StandReason.LowPressure,
            _ when rose == false => StandReason.DidNotRise,
            { Stood: false } => StandReason.DidNotStayUp,
            _ when cuff == StandReadings.None => StandReason.EstimateOnly,
            _ when test.Standing.Seconds < ClassicS - 1 => StandReason.TooShort,
            _ when !hasAllThree => StandReason.ReadingsMissing,
            _ when cuff.Upright().Any(upright => upright.Sbp - cuff.Lying?.Sbp >= LargeRiseSbp) =>
                StandReason.LargeRise,
            _ when rose is null && test.Stood is null => StandReason.RiseNotSeen,
            _ => null,
        };
    }

    /// <summary>The cuff wins. Only where it settles nothing does an estimate past the limit stand.</summary>
    private static Fall Weigh(Fall? byCuff, Fall estimated) =>
        byCuff is null || (byCuff.Met is null && estimated.Met == true) ? estimated : byCuff;

    private static Fall? Surest(params Fall[] falls) =>
        falls.Where(fall => fall.Met == true).MinBy(fall => fall.Basis == FallBasis.Estimate);

    private static StandReason? ReasonOfFall(params Fall[] falls) =>
        Surest(falls)?.Basis switch
        {
            FallBasis.Cuff => StandReason.CuffFall,
            FallBasis.Measured => StandReason.MeasuredFall,
            FallBasis.Estimate => StandReason.EstimatedFall,
            _ => null,
        };

    // An estimate understates the fall, and so would make the heart's answer to it look better than it was.
    private static double? RisePerFall(StandCurve curve, Fall classic, double? lostMmHg)
    {
        bool wasMeasured = classic is { Met: true, Basis: not FallBasis.Estimate };
        return wasMeasured && lostMmHg > 0 ? (curve.AtThreeMinutes.HeartRate - curve.Rest.HeartRate) / lostMmHg : null;
    }
}
