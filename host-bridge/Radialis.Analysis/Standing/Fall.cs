using Radialis.Core;

namespace Radialis.Analysis.Standing;

/// <summary>Where a fall's pressures come from.</summary>
internal enum FallBasis
{
    /// <summary>The device's estimate. It shows so little of a real fall that it can never rule one out.</summary>
    Estimate,

    /// <summary>A table of pressures that were measured beat by beat.</summary>
    Measured,
    Cuff,
}

/// <summary>
/// A fall below the resting level in mmHg, this long after standing up. <paramref name="Met"/> is false only where the
/// evidence could have shown the fall, and null where it cannot tell.
/// </summary>
internal sealed record Fall(
    FallBasis Basis,
    bool? Met = null,
    double? Sbp = null,
    double? Dbp = null,
    double? AtS = null
)
{
    /// <summary>A sustained fall that takes SBP under this counts, however small it is.</summary>
    public const double LowSbp = 90;

    private const double SustainedSbp = 20;
    private const double SustainedDbp = 10;

    /// <summary>One that was kept up. It is met or left open, since ruling it out takes more than one look.</summary>
    public static Fall Sustained(FallBasis basis, SbpDbp rest, SbpDbp standing, double atS)
    {
        double sbp = rest.Sbp - standing.Sbp;
        double dbp = rest.Dbp - standing.Dbp;
        bool becameLow = standing.Sbp < LowSbp && rest.Sbp >= LowSbp;
        bool isMet = sbp >= SustainedSbp || dbp >= SustainedDbp || becameLow;
        return new Fall(basis, isMet ? true : null, sbp, dbp, atS);
    }

    /// <summary>Of some sustained falls, the one furthest past its limit, or else the nearest to it.</summary>
    /// <returns>Null if there are none.</returns>
    public static Fall? Deepest(IEnumerable<Fall> falls)
    {
        static double ShareOfLimit(Fall fall) => Math.Max(fall.Sbp / SustainedSbp ?? 0, fall.Dbp / SustainedDbp ?? 0);

        return falls.MaxBy(fall => (fall.Met == true, ShareOfLimit(fall), fall.Sbp, fall.Dbp));
    }

    /// <summary>Any data can show a fall, but only enough of the right kind can show that there was none.</summary>
    public Fall RuledOutIf(bool isEnoughEvidence) =>
        Met is null && isEnoughEvidence && Basis != FallBasis.Estimate ? this with { Met = false } : this;
}
