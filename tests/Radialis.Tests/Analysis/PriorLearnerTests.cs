using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;

namespace Radialis.Tests.Analysis;

public class PriorLearnerTests
{
    [Fact]
    public void A_slope_is_kept_only_if_every_population_gives_it_the_same_sign()
    {
        CalibrationPoint[][] one = Population(sessions: 8, slopeShares: [-0.005, 0, 0.008, 0.003, 0]);
        CalibrationPoint[][] other = Population(sessions: 8, slopeShares: [-0.005, 0, -0.006, 0.003, 0]);

        PressurePrior alone = PriorLearner.Learn([one]).Sbp;
        PressurePrior both = PriorLearner.Learn([one, other]).Sbp;

        Assert.Equal(0.008, alone.Slopes[Features.Crest], 0.001);
        Assert.Equal(0, both.Slopes[Features.Crest]);
        Assert.Equal(0.003, both.Slopes[Features.Rate], 0.001);

        // What is not followed is stated as error, and a wearer's readings can still teach it.
        Assert.InRange(both.SlopeSds[Features.Crest], 0.003, 0.009);
    }

    [Fact]
    public void A_population_counts_the_same_however_many_recordings_it_has()
    {
        CalibrationPoint[][] steep = Population(sessions: 4, slopeShares: [-0.008, 0, 0, 0, 0]);
        CalibrationPoint[][] shallow = Population(sessions: 4, slopeShares: [-0.004, 0, 0, 0, 0]);

        PressurePrior even = PriorLearner.Learn([steep, shallow]).SbpByArrival;
        PressurePrior uneven = PriorLearner
            .Learn([
                [.. steep, .. steep, .. steep],
                shallow,
            ])
            .SbpByArrival;

        Assert.InRange(even.Slopes[Features.Arrival], -0.007, -0.004);
        Assert.Equal(even.Slopes, uneven.Slopes);
        Assert.Equal(even.SlopeSds, uneven.SlopeSds);
    }

    private static CalibrationPoint[][] Population(int sessions, double[] slopeShares)
    {
        double[] usualValues = [250, 56, 180, 80, 300];
        var random = new SeededRandom(1);
        CalibrationPoint Window(int n)
        {
            double[] changes = [.. usualValues.Select(_ => random.Between(-7, 7))];
            double sbp = 130 * (1 + changes.Zip(slopeShares, (change, share) => change * share).Sum());
            double[] values = [.. usualValues.Zip(changes, (usual, change) => usual + change)];
            return new CalibrationPoint(new CuffReading(30 * n, sbp, sbp / 2), values);
        }

        return [.. Enumerable.Range(0, sessions).Select(_ => Enumerable.Range(0, 12).Select(Window).ToArray())];
    }
}
