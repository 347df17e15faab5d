using Radialis.Analysis;
using Radialis.Simulator;

namespace Radialis.Tests.Analysis;

public class PulseLagTests
{
    [Theory]
    [InlineData(-0.02, 0)]
    [InlineData(0.08, 0)]
    [InlineData(0.22, 0)]
    [InlineData(0.52, 0.27)]
    [InlineData(1.15, 0.9)]
    public void The_lag_is_found_across_beats_and_only_an_unnatural_one_is_a_delay(double lagS, double delayS)
    {
        var random = new SeededRandom(1);
        double[] peaksS = new double[300];
        double timeS = 0;
        for (int i = 0; i < peaksS.Length; i++)
        {
            timeS += 0.5 + (0.01 * random.Noise());
            peaksS[i] = timeS;
        }

        IEnumerable<double> peaksWithPulseS = peaksS.Where((_, i) => i % 17 != 0);
        double[] feetS = [.. peaksWithPulseS.Select(peakS => peakS + lagS + (0.002 * random.Noise()))];

        Assert.Equal(delayS, PulseLag.MonitorDelayS(PulseLag.Find(peaksS, feetS)), 0.002);
        Assert.Null(PulseLag.Find(peaksS, feetS: []));
    }

    [Theory]
    [InlineData(100, true)]
    [InlineData(82, true)]
    [InlineData(0, false)]
    public void A_sawtooth_is_taken_out_and_real_change_is_left_in(int periodS, bool present)
    {
        // Both the true arrival time and the tooth's phase jump in a gap.
        const int GapS = 500;
        static double ArrivalMs(int second) => 250 + (12 * Math.Sin(second / 90.0)) + (second >= GapS ? 25 : 0);
        double ToothMs(int second)
        {
            int shifted = second + (second >= GapS ? 60 : 17);
            return present ? 32 * ((((shifted % periodS) + 0.5) / periodS) - 0.5) : 0;
        }

        var random = new SeededRandom(2);
        double LagMs(int second) =>
            second % 13 == 0 ? double.NaN : ArrivalMs(second) + ToothMs(second) + (3 * random.Noise());
        IEnumerable<int> seconds = Enumerable.Range(0, 900);

        double[] teethMs = Sawtooth.Find([.. seconds.Select(LagMs)], [.. seconds.Select(second => second == GapS)]);

        double meanErrorMs = seconds.Average(second => Math.Abs(teethMs[second] - ToothMs(second)));
        Assert.InRange(meanErrorMs, 0, present ? 2 : 0);
    }
}
