using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>
/// Fits any of the models to known pressures: a few cuff readings, or hundreds of beats of an arterial line.
/// </summary>
internal sealed record ModelFitter(ModelKind Kind, Prior Prior, double BodyHeightCm = ModelFitter.UsualHeightCm)
{
    /// <summary>Older readings than these add little, and a fit's cost grows with the cube of their number.</summary>
    public const int MostReadings = 40;

    public const string Implausible = "together with the earlier readings it gives pressures that no person could have";

    public const double UsualHeightCm = 175;

    /// <summary>With this many points, a published model is fitted as it was published, to the data alone.</summary>
    public const int PlentifulPoints = 25;

    // Judgement: a blood column is not a change of the whole body's pressure, and leaves the heart's own delay alone.
    private const double RaiseSlopeSdShare = 0.5;

    /// <summary>The wearer's own response to height, from a guided arm raise.</summary>
    public HeightResponse? Raise { get; init; }

    /// <summary>The default model with the prior that ships.</summary>
    public static ModelFitter Default => new(ModelKind.Radialis, PriorFile.Shipped.Prior);

    /// <param name="points">At least one, in time order.</param>
    /// <param name="anchor">The one to be most exact at. By default the last.</param>
    public PressureModel Fit(IReadOnlyList<CalibrationPoint> points, CalibrationPoint? anchor = null)
    {
        anchor ??= points[^1];
        HeightResponse response = ResponseAt(anchor.Reading);
        CalibrationPoint[] levelled =
        [
            .. points
                .Where(point => point.IsComparableWith(anchor))
                .Select(point => point.AtHeight(anchor.HeightCm, response)),
        ];

        // Only the default model can do without an arrival time.
        ModelKind kind = anchor.HasArrival ? Kind : ModelKind.Radialis;
        Prior prior = Raise is null ? Prior : Prior.Scaled(SlopeRatio(Raise, anchor.Reading));
        PressureModel model = new AnchoredFit(kind, prior.SuitedTo(levelled), BodyHeightCm, levelled, anchor).Model();
        return model with { Anchor = anchor, Response = response };
    }

    /// <summary>The measured response to height, or else the one that the population's slope implies.</summary>
    public HeightResponse ResponseAt(CuffReading reading) =>
        Raise ?? Hydrostatics.Assumed(Prior.SbpByArrival.Slopes[Features.Arrival] * reading.Sbp);

    /// <summary>
    /// The known blood column of an arm raise gives a slope in mmHg for each ms. It is one noisy sight of how the
    /// wearer differs from the population, and is weighed against that as such.
    /// </summary>
    private double SlopeRatio(HeightResponse raise, CuffReading reading)
    {
        double sbpSlopeShare = Prior.SbpByArrival.Slopes[Features.Arrival];
        double dbpSlopeShare = Prior.DbpByArrival.Slopes[Features.Arrival];
        double usualMapMmHgPerMs = -((sbpSlopeShare * reading.Sbp) + (2 * dbpSlopeShare * reading.Dbp)) / 3;
        double measuredRatio = Hydrostatics.MmHgPerMs(raise) / usualMapMmHgPerMs;

        double populationVariance = Math.Pow(Prior.SbpByArrival.SlopeSds[Features.Arrival] / sbpSlopeShare, 2);
        double raiseWeight = populationVariance / (populationVariance + (RaiseSlopeSdShare * RaiseSlopeSdShare));
        return Math.Pow(measuredRatio, raiseWeight);
    }
}
