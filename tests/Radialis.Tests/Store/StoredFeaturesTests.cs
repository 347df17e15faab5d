using System.Text.Json;
using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;

namespace Radialis.Tests.Store;

public class StoredFeaturesTests
{
    private const string FirstFields =
        """ "Values":[250,56,180,75,300],"HeightCm":0,"ByForce":false,"ForceLog":0,"ForceMeanShare":0 """;

    [Fact]
    public void A_reading_keeps_its_noise_and_one_stored_without_any_gets_a_usual_slope()
    {
        CalibrationPoint older = Read($"{{{FirstFields}}}");
        CalibrationPoint noisy = Read($$"""{{{FirstFields}},"Noise":{"JitterMs":9.5,"Quality":96} }""");

        CalibrationPoint storedAgain = Read(JsonSerializer.Serialize(StoredFeatures.Of(noisy)));

        Assert.Equal(new PulseNoise(JitterMs: 9.5, Quality: 96), storedAgain.Noise);
        Assert.InRange(ModelFitter.Default.Fit([older]).Sbp.Slopes[Features.Arrival], -0.8, -0.4);
    }

    private static CalibrationPoint Read(string json) =>
        JsonSerializer.Deserialize<StoredFeatures>(json)!.ToPoint(new CuffReading(0, 120, 75));
}
