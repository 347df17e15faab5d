using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>
/// What is expected of one pressure before the wearer's own readings say more. All are shares of the pressure.
/// </summary>
/// <param name="Slopes">For each unit of each feature.</param>
/// <param name="SlopeSds">How much people differ in those.</param>
/// <param name="BaseSd">The error just after a reading.</param>
/// <param name="DriftSd">What is added to it, in quadrature, as the reading ages.</param>
internal sealed record PressurePrior(double[] Slopes, double[] SlopeSds, double BaseSd, double DriftSd)
{
    /// <summary>What not knowing a wearer's slopes adds to the variance, after these changes of the features.</summary>
    public double SlopeVariance(double[] changes)
    {
        double variance = 0;
        for (int feature = 0; feature < changes.Length; feature++)
        {
            double error = SlopeSds[feature] * changes[feature];
            variance += error * error;
        }

        return variance;
    }
}

/// <summary>The population's behaviour, on all features and on arrival time alone.</summary>
internal sealed record Prior(
    double HalfLifeS,
    PressurePrior Sbp,
    PressurePrior Dbp,
    PressurePrior SbpByArrival,
    PressurePrior DbpByArrival
)
{
    /// <summary>Only the default model uses every feature.</summary>
    public (PressurePrior Sbp, PressurePrior Dbp) For(ModelKind kind) =>
        kind == ModelKind.Radialis ? (Sbp, Dbp) : (SbpByArrival, DbpByArrival);

    /// <summary>
    /// For a wearer whose pressure changes so many times more with arrival time than the population's.
    /// </summary>
    public Prior Scaled(double ratio)
    {
        PressurePrior Scale(PressurePrior prior)
        {
            double[] slopes = [.. prior.Slopes];
            slopes[Features.Arrival] *= ratio;
            return prior with { Slopes = slopes };
        }

        return new Prior(HalfLifeS, Scale(Sbp), Scale(Dbp), Scale(SbpByArrival), Scale(DbpByArrival));
    }
}
