using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>One pressure's change from a window that is taken as the cuff reading to another of its session.</summary>
/// <param name="StartMmHg">The reading.</param>
/// <param name="Share">The change, as a share of the reading.</param>
/// <param name="AgeS">The time between the two.</param>
/// <param name="Changes">Of each feature.</param>
internal sealed record Forecast(double StartMmHg, double Share, double AgeS, double[] Changes)
{
    /// <summary>What the slope on arrival time is multiplied by after this reading.</summary>
    public double Gain { get; init; } = 1;

    /// <summary>Of the pulse at this reading.</summary>
    public double Clarity { get; init; } = 1;

    public static Forecast Of(CalibrationPoint from, CalibrationPoint to, Func<SbpDbp, double> pressure)
    {
        double startMmHg = pressure(new SbpDbp(from.Reading.Sbp, from.Reading.Dbp));
        double endMmHg = pressure(new SbpDbp(to.Reading.Sbp, to.Reading.Dbp));
        return new Forecast(
            startMmHg,
            Share: (endMmHg / startMmHg) - 1,
            AgeS: Math.Abs(to.Reading.TimeS - from.Reading.TimeS),
            Changes: CalibrationPoint.Changes(to.FeatureValues, from.FeatureValues)
        )
        {
            Gain = pressure(ArrivalGain.Of(from)),
            Clarity = ArrivalGain.Clarity(from.Noise),
        };
    }

    /// <summary>As a published model sees it: arrival time alone, with one slope for everyone.</summary>
    public Forecast ByArrivalAlone() => new(StartMmHg, Share, AgeS, [Changes[Features.Arrival]]);

    /// <summary>What a feature's slope multiplies.</summary>
    public double Input(int feature) => feature == Features.Arrival ? Gain * Changes[feature] : Changes[feature];

    /// <summary>What the variance of a feature's slope multiplies.</summary>
    public double SquaredChange(int feature) =>
        PressurePrior.VarianceShare(feature, Clarity) * Changes[feature] * Changes[feature];

    /// <returns>The share that these slopes leave unexplained.</returns>
    public double Error(double[] slopes)
    {
        double error = Share;
        for (int feature = 0; feature < Changes.Length; feature++)
        {
            error -= slopes[feature] * Input(feature);
        }

        return error;
    }
}
