using System.Text.Json;

namespace Radialis.Analysis.Pressure;

/// <summary>What is expected of one pressure before the wearer's own readings say more. All are shares of the pressure.</summary>
/// <param name="Slopes">For each unit of each feature.</param>
/// <param name="SlopeSds">How much people differ in those.</param>
/// <param name="BaseSd">The error just after a reading.</param>
/// <param name="DriftSd">What is added to it, in quadrature, as the reading ages.</param>
internal sealed record PressurePrior(double[] Slopes, double[] SlopeSds, double BaseSd, double DriftSd);

/// <summary>The population's behaviour, on all features and on arrival time alone.</summary>
internal sealed record Prior(
    double HalfLifeS,
    PressurePrior Sbp,
    PressurePrior Dbp,
    PressurePrior SbpByArrival,
    PressurePrior DbpByArrival
)
{
    /// <summary>For a wearer whose pressure changes so many times more with arrival time than the population's.</summary>
    public Prior Scaled(double ratio)
    {
        PressurePrior Scale(PressurePrior prior) =>
            prior with
            {
                Slopes = [ratio * prior.Slopes[0], .. prior.Slopes[1..]],
            };
        return new Prior(HalfLifeS, Scale(Sbp), Scale(Dbp), Scale(SbpByArrival), Scale(DbpByArrival));
    }
}

/// <summary>A prior that owes nothing to the patient with these records.</summary>
internal sealed record HeldOutPrior(string[] Records, Prior Prior);

/// <summary>What <c>radialis learn-prior</c> writes: the prior, and one without each patient, for scoring that patient.</summary>
internal sealed record PriorFile(string Credit, Prior Prior, IReadOnlyList<HeldOutPrior> HeldOut)
{
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    public static PriorFile Shipped { get; } = Load();

    /// <summary>The prior to score these records with: never one that has seen them.</summary>
    public Prior Without(IEnumerable<string> records) =>
        HeldOut.FirstOrDefault(held => held.Records.Intersect(records).Any())?.Prior ?? Prior;

    /// <summary>A line for each prior, so that a change reads well.</summary>
    public string ToJson() =>
        $"{{\n\"credit\":{JsonSerializer.Serialize(Credit, Json)},\n\"prior\":{JsonSerializer.Serialize(Prior, Json)},\n\"held_out\":[\n"
        + $"{string.Join(",\n", HeldOut.Select(held => JsonSerializer.Serialize(held, Json)))}\n]}}\n";

    private static PriorFile Load()
    {
        using Stream? stream = typeof(PriorFile).Assembly.GetManifestResourceStream("prior.json");
        return (stream is null ? null : JsonSerializer.Deserialize<PriorFile>(stream, Json))
            ?? throw new InvalidOperationException("The prior was not built in.");
    }
}
