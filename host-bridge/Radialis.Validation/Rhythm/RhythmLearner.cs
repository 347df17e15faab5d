using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Radialis.Analysis.Rhythm;

namespace Radialis.Validation.Rhythm;

/// <summary>Learns the rhythm model's weights and limits from labelled records.</summary>
internal static class RhythmLearner
{
    private const string Credit =
        "Learned from records of the PhysioNet/Computing in Cardiology Challenge 2017, as labelled by its "
        + "organisers. Clifford GD, Liu C, Moody B, et al. doi:10.22489/CinC.2017.065-469. ODC-By 1.0.";

    // Many of the other rhythms are truly irregular, so they count for less as examples of a regular one.
    private const double OtherWeight = 0.15;
    private const double Ridge = 0.1;
    private const int NewtonSteps = 12;

    // The shares of each class that the limits are set by.
    private const double NormalCalledIrregular = 0.015;
    private const double OtherCalledIrregular = 0.17;
    private const double NormalCalledRegular = 0.955;
    private const double FibrillationCalledRegular = 0.02;
    private const double FibrillationNotClear = 0.3;

    private const int Folds = 10;

    public static RhythmModel Learn(IReadOnlyList<LabelledRhythm> records)
    {
        Vector<double> weights = FitWeights(records).Map(weight => Math.Round(weight, 3));
        var model = new RhythmModel(Credit, weights[0], [.. weights.Skip(1)], 0, 0, 0);

        ILookup<RhythmClass, double?> scores = records.ToLookup(record => record.Class, record => record.Score(model));
        double Quantile(RhythmClass label, double share) => Math.Round(scores[label].Quantile(share), 3);

        double irregularAbove = Math.Max(
            Quantile(RhythmClass.Normal, 1 - NormalCalledIrregular),
            Quantile(RhythmClass.Other, 1 - OtherCalledIrregular)
        );
        double regularBelow = Math.Max(
            Quantile(RhythmClass.Normal, NormalCalledRegular),
            Quantile(RhythmClass.Fibrillation, FibrillationCalledRegular)
        );
        return model with
        {
            RegularBelow = Math.Min(regularBelow, irregularAbove),
            IrregularAbove = irregularAbove,
            ClearAbove = Math.Max(Quantile(RhythmClass.Fibrillation, FibrillationNotClear), irregularAbove),
        };
    }

    /// <summary>Judges each record by weights and limits that were learned without its tenth of the records.</summary>
    /// <param name="records">Each class is dealt evenly among the tenths.</param>
    /// <param name="seed">Of the shuffle before dealing.</param>
    public static List<(RhythmClass Class, RhythmVerdict Verdict)> CrossValidate(LabelledRhythm[] records, int seed)
    {
        LabelledRhythm[] shuffled = [.. records];
        new Random(seed).Shuffle(shuffled);
        LabelledRhythm[] dealt = [.. shuffled.OrderBy(record => record.Class)];

        List<(RhythmClass, RhythmVerdict)> verdicts = [];
        for (int fold = 0; fold < Folds; fold++)
        {
            RhythmModel model = Learn([.. dealt.Where((_, index) => index % Folds != fold)]);
            IEnumerable<LabelledRhythm> heldOut = dealt.Where((_, index) => index % Folds == fold);
            verdicts.AddRange(heldOut.Select(record => (record.Class, record.Rhythm.Judge(model).Verdict)));
        }

        return verdicts;
    }

    /// <summary>Logistic regression by Newton's method. The first weight is the intercept.</summary>
    private static Vector<double> FitWeights(IReadOnlyList<LabelledRhythm> records)
    {
        LabelledRhythm[] examples =
        [
            .. records.Where(record => record is { Class: not RhythmClass.Noisy, Features: not null }),
        ];
        Matrix<double> inputs = CreateMatrix.DenseOfRows(examples.Select(record => record.Features!.Prepend(1)));
        Vector<double> Column(Func<RhythmClass, double> value) =>
            CreateVector.DenseOfEnumerable(examples.Select(record => value(record.Class)));

        Vector<double> targets = Column(label => label == RhythmClass.Fibrillation ? 1 : 0);
        Vector<double> importances = Column(label => label == RhythmClass.Other ? OtherWeight : 1);
        Matrix<double> penalty = CreateMatrix.DenseDiagonal(inputs.ColumnCount, Ridge);
        penalty[0, 0] = 0;

        Vector<double> weights = CreateVector.Dense<double>(inputs.ColumnCount);
        for (int step = 0; step < NewtonSteps; step++)
        {
            Vector<double> chances = (inputs * weights).Map(SpecialFunctions.Logistic);
            Vector<double> variances = chances.Map(chance => chance * (1 - chance)).PointwiseMultiply(importances);
            Vector<double> errors = (targets - chances).PointwiseMultiply(importances);
            Matrix<double> curvature = inputs.TransposeThisAndMultiply(
                CreateMatrix.Diagonal(variances.ToArray()) * inputs
            );
            weights += (curvature + penalty).Solve(inputs.TransposeThisAndMultiply(errors) - (penalty * weights));
        }

        return weights;
    }
}
