using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>One pressure's fitted terms, in mmHg. <see cref="PressureTerms"/> says what each does.</summary>
internal sealed record FittedTerms(
    double Level,
    double Transient,
    double[] Slopes,
    double[] SlopeSds,
    double BaseSd,
    double DriftSd,
    double DailySd
)
{
    /// <summary>
    /// Bends the change of arrival time before its slope applies. It passes through 0 with a slope of 1.
    /// </summary>
    public Func<double, double> Bend { get; init; } = changeMs => changeMs;

    /// <summary>With a further error at every age.</summary>
    public FittedTerms Widened(double sdMmHg) => this with { BaseSd = double.Hypot(BaseSd, sdMmHg) };

    public double At(double[] changes, double transientLeft)
    {
        double changeMmHg = 0;
        for (int feature = 0; feature < changes.Length; feature++)
        {
            double change = feature == Features.Arrival ? Bend(changes[feature]) : changes[feature];
            changeMmHg += Slopes[feature] * change;
        }

        return Level + (transientLeft * Transient) + changeMmHg;
    }
}

/// <summary>A fitted model in floating point, anchored at one reading.</summary>
internal sealed record PressureModel(
    double AnchorTimeS,
    double[] Reference,
    double HalfLifeS,
    FittedTerms Sbp,
    FittedTerms Dbp
)
{
    public const double UsualRangeMs = 200;

    /// <summary>How far arrival time may fall from the reference before the model is not to be believed.</summary>
    public double BelowMs { get; init; } = UsualRangeMs;

    /// <summary>How far it may rise.</summary>
    public double AboveMs { get; init; } = UsualRangeMs;

    /// <summary>The reading it is anchored at, with the arm's height and the force pulse then.</summary>
    public CalibrationPoint? Anchor { get; init; }

    public HeightResponse Response { get; init; } = new(SlopeMs: 0, CurveMs: 0, SdShare: 0);

    public (double Sbp, double Dbp) At(double[] values, double ageS)
    {
        double[] changes = CalibrationPoint.Changes(values, Reference);
        double transientLeft = Math.Pow(2, -ageS / HalfLifeS);
        return (Sbp.At(changes, transientLeft), Dbp.At(changes, transientLeft));
    }

    /// <summary>The same model in the device's form.</summary>
    public CalibrationRecord ToRecord(long timeUs, double ageS) => FixedPointForm.Of(this, timeUs, ageS);
}
