using Radialis.Analysis.Pressure;
using Radialis.Core;

namespace Radialis.Store;

/// <summary>
/// What was measured during a reading, as <see cref="CalibrationPoint"/> has it. The names are stored.
/// </summary>
internal sealed record StoredFeatures(
    double[] Values,
    double HeightCm,
    bool ByForce,
    double ForceLog,
    double ForceMeanShare,
    PulseNoise? Noise = null
)
{
    public static StoredFeatures Of(CalibrationPoint point) =>
        new(point.FeatureValues, point.HeightCm, point.ByForce, point.ForceLog, point.ForceMeanShare, point.Noise);

    public CalibrationPoint ToPoint(CuffReading reading) =>
        new(reading, Values)
        {
            HeightCm = HeightCm,
            ByForce = ByForce,
            ForceLog = ForceLog,
            ForceMeanShare = ForceMeanShare,
            Noise = Noise,
        };
}
