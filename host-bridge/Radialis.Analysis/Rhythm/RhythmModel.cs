using System.Text.Json;
using Radialis.Core;

namespace Radialis.Analysis.Rhythm;

internal enum RhythmVerdict
{
    /// <summary>Too few sound beats, or too close to call.</summary>
    Unreadable,
    Regular,
    Irregular,
}

/// <summary>A logistic regression that scores a half minute: the higher, the more surely irregular.</summary>
/// <param name="Credit">Whose recordings it was learned from.</param>
/// <param name="Intercept">In log odds.</param>
/// <param name="Weights">In the order of <see cref="RhythmFeatures.Names"/>.</param>
/// <param name="RegularBelow">A score from this to the next is too close to call.</param>
/// <param name="IrregularAbove">Few records of a normal rhythm score more.</param>
/// <param name="ClearAbove">Most records of fibrillation score more. An episode must.</param>
internal sealed record RhythmModel(
    string Credit,
    double Intercept,
    double[] Weights,
    double RegularBelow,
    double IrregularAbove,
    double ClearAbove
)
{
    // The most that one of the regular patterns scores: odds of 1 in 50.
    private const double PatternScore = -4;

    // The least that frequent early beats score: odds of 50 to 1.
    private const double EarlyBeatsScore = 4;

    // Fewer seconds of intervals than this draw a score towards one that is too close to call.
    private const double FullEvidenceS = 24;
    private const double UndecidedScore = -1;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        NewLine = "\n",
    };

    public static RhythmModel Shipped { get; } = Load();

    public double Score(Tachogram tachogram)
    {
        double[] features = RhythmFeatures.Of(tachogram);
        double score = Intercept;
        for (int i = 0; i < features.Length; i++)
        {
            score += Weights[i] * features[i];
        }

        // Little evidence says little either way.
        double weightOfEvidence = Math.Sqrt(Math.Min(tachogram.Seconds / FullEvidenceS, 1));
        if (FrequentEarlyBeats.AreIn(tachogram))
        {
            return double.Lerp(UndecidedScore, Math.Max(score, EarlyBeatsScore), weightOfEvidence);
        }

        score = double.Lerp(UndecidedScore, score, weightOfEvidence);
        return score > PatternScore && RegularPatterns.AnyFits(tachogram) ? PatternScore : score;
    }

    /// <param name="score">Null if there were too few sound beats for one.</param>
    public RhythmVerdict Judge(double? score)
    {
        if (score > IrregularAbove)
        {
            return RhythmVerdict.Irregular;
        }

        return score < RegularBelow ? RhythmVerdict.Regular : RhythmVerdict.Unreadable;
    }

    /// <param name="span">The half minute.</param>
    /// <param name="tachogram">Null if it has too few sound beats.</param>
    public HalfMinute Judge(TimeRange span, Tachogram? tachogram)
    {
        double? score = tachogram is null ? null : Score(tachogram);
        return new HalfMinute(span, Judge(score), score, tachogram?.HeartRate, tachogram?.IsByPulse ?? false);
    }

    public string ToJson() => JsonSerializer.Serialize(this, Json) + "\n";

    private static RhythmModel Load()
    {
        using Stream? stream = typeof(RhythmModel).Assembly.GetManifestResourceStream("rhythm.json");
        RhythmModel? model = stream is null ? null : JsonSerializer.Deserialize<RhythmModel>(stream, Json);
        return model ?? throw new InvalidOperationException("The rhythm model was not built in.");
    }
}
