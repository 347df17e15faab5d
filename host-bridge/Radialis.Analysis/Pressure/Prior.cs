using System.Text.Json.Serialization;
using Radialis.Core;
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
    /// <summary>The share of the wearer's changes of pulse that is real.</summary>
    [JsonIgnore]
    public double Clarity { get; init; } = 1;

    /// <summary>
    /// A noisy pulse's shape jumps for no reason, so it adds less to the error. A change of arrival time or heart rate
    /// always counts in full, above all when the estimate does not follow it.
    /// </summary>
    public static double VarianceShare(int feature, double clarity) =>
        feature is Features.Arrival or Features.Rate ? 1 : clarity;

    /// <summary>What not knowing a wearer's slopes adds to the variance, after these changes of the features.</summary>
    public double SlopeVariance(double[] changes)
    {
        double variance = 0;
        for (int feature = 0; feature < changes.Length; feature++)
        {
            double error = SlopeSds[feature] * changes[feature];
            variance += VarianceShare(feature, Clarity) * error * error;
        }

        return variance;
    }

    public PressurePrior WithArrivalSlopeTimes(double ratio)
    {
        double[] slopes = [.. Slopes];
        slopes[Features.Arrival] *= ratio;
        return this with { Slopes = slopes };
    }
}

/// <summary>
/// The population's behaviour, on all features and on arrival time alone. The slopes on arrival time in
/// <see cref="Sbp"/> and <see cref="Dbp"/> are for an <see cref="ArrivalGain"/> of 1.
/// </summary>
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
    public Prior Scaled(double ratio) =>
        new(
            HalfLifeS,
            Sbp.WithArrivalSlopeTimes(ratio),
            Dbp.WithArrivalSlopeTimes(ratio),
            SbpByArrival.WithArrivalSlopeTimes(ratio),
            DbpByArrival.WithArrivalSlopeTimes(ratio)
        );

    /// <summary>For the wearer who gave these readings.</summary>
    public Prior SuitedTo(IReadOnlyList<CalibrationPoint> points)
    {
        SbpDbp gain = ArrivalGain.Of(points);
        double clarity = ArrivalGain.Clarity(points);
        return this with
        {
            Sbp = Sbp.WithArrivalSlopeTimes(gain.Sbp) with { Clarity = clarity },
            Dbp = Dbp.WithArrivalSlopeTimes(gain.Dbp) with { Clarity = clarity },
        };
    }
}
