using System.Text.Json;

namespace Radialis.Analysis.Pressure;

/// <summary>A prior that owes nothing to the patient with these records.</summary>
internal sealed record HeldOutPrior(string[] Records, Prior Prior);

/// <summary>
/// What <c>radialis learn-prior</c> writes: the prior, and one without each patient, for scoring that patient.
/// </summary>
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
    public string ToJson()
    {
        string[] lines =
        [
            "{",
            $"\"credit\":{JsonSerializer.Serialize(Credit, Json)},",
            $"\"prior\":{JsonSerializer.Serialize(Prior, Json)},",
            "\"held_out\":[",
            string.Join(",\n", HeldOut.Select(held => JsonSerializer.Serialize(held, Json))),
            "]}",
        ];
        return string.Join('\n', lines) + "\n";
    }

    private static PriorFile Load()
    {
        using Stream? stream = typeof(PriorFile).Assembly.GetManifestResourceStream("prior.json");
        PriorFile? file = stream is null ? null : JsonSerializer.Deserialize<PriorFile>(stream, Json);
        return file ?? throw new InvalidOperationException("The prior was not built in.");
    }
}
