using Radialis.Analysis.Rhythm;

namespace Radialis.Validation.Rhythm;

/// <summary>The verdicts on one class of records, in per cent of all its records.</summary>
internal sealed record ClassShares(double Irregular, double Regular)
{
    // One split's figures vary by about a point, so several are averaged.
    private const int Splits = 5;

    public double WithVerdict => Irregular + Regular;

    public double IrregularOfVerdicts => 100 * Irregular / WithVerdict;

    public static Dictionary<RhythmClass, ClassShares> CrossValidated(LabelledRhythm[] records)
    {
        static ClassShares Of(IEnumerable<RhythmVerdict> verdicts) =>
            new(
                verdicts.Average(verdict => verdict == RhythmVerdict.Irregular ? 100.0 : 0),
                verdicts.Average(verdict => verdict == RhythmVerdict.Regular ? 100.0 : 0)
            );

        return Enumerable
            .Range(1, Splits)
            .SelectMany(seed => RhythmLearner.CrossValidate(records, seed))
            .GroupBy(judged => judged.Class, judged => judged.Verdict)
            .ToDictionary(verdicts => verdicts.Key, Of);
    }
}
