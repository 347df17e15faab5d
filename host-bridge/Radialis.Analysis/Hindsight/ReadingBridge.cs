using Radialis.Analysis.Readings;

namespace Radialis.Analysis.Hindsight;

/// <summary>
/// The readings' weighted values at any moment between two neighbouring readings. Level and drift each remember only
/// their last value, so all the readings reach such a moment through four terms: the level and the drift at either end.
/// </summary>
/// <param name="kriging">That the terms came from.</param>
/// <param name="values">For each term, the <see cref="LocalFit"/>'s values under its weights.</param>
/// <param name="explained">For each pair of terms, the covariance that the readings explain.</param>
internal sealed class ReadingBridge(LevelKriging kriging, double[][] values, double[][] explained)
{
    private const int Terms = 4;

    // After this many half-lives nothing is left of a drift.
    private const double ForgottenHalfLives = 16;

    /// <param name="sinceS">The time since the earlier reading.</param>
    /// <param name="untilS">The time until the later one.</param>
    /// <param name="weighted">Gets the values.</param>
    /// <returns>The variance of the level and drift, as a share of SBP, squared.</returns>
    public double Between(double sinceS, double untilS, Span<double> weighted)
    {
        double laterShare = sinceS / (sinceS + untilS);
        double earlierLeft = DriftLeft(sinceS);
        double laterLeft = DriftLeft(untilS);
        double unshared = 1 - (earlierLeft * earlierLeft * laterLeft * laterLeft);
        double earlierDrift = earlierLeft * (1 - (laterLeft * laterLeft)) / unshared;
        double laterDrift = laterLeft * (1 - (earlierLeft * earlierLeft)) / unshared;
        return Combine([1 - laterShare, laterShare, earlierDrift, laterDrift], weighted);
    }

    /// <summary>The same before the first reading or after the last, at some time from it.</summary>
    public double Beyond(double apartS, Span<double> weighted) =>
        Combine([1, 0, DriftLeft(apartS), 0], weighted) + LevelKriging.WanderVariance(apartS);

    private double DriftLeft(double apartS)
    {
        double halfLives = apartS / kriging.HalfLifeS;
        return halfLives < ForgottenHalfLives ? double.Exp2(-halfLives) : 0;
    }

    private double Combine(ReadOnlySpan<double> shares, Span<double> weighted)
    {
        weighted.Clear();
        double variance = kriging.DriftVariance + kriging.MomentVariance;
        for (int term = 0; term < Terms; term++)
        {
            double share = shares[term];
            if (share == 0)
            {
                continue;
            }

            double[] termValues = values[term];
            for (int value = 0; value < termValues.Length; value++)
            {
                weighted[value] += share * termValues[value];
            }

            double[] termExplained = explained[term];
            for (int other = 0; other < Terms; other++)
            {
                variance -= share * shares[other] * termExplained[other];
            }
        }

        return variance;
    }
}
