using Radialis.Analysis.Standing;
using Radialis.Bridge.Guidance;
using Radialis.Simulator.Physiology;
using Radialis.Store.Days;
using Xunit.Abstractions;

namespace Radialis.Tests.Device;

/// <summary>
/// The simulated wearer hides a fall on standing at least as well as real people do. Each stands up twice, with and
/// without the fall, so that the wander of their pressure cancels.
/// </summary>
public class SimulatedFallTests(ITestOutputHelper output)
{
    private const double FallMmHg = 26;

    // A little under what the estimate shows of the real falls in docs/accuracy.md.
    private const double RealShare = 0.15;

    // Real falls often read as a rise, but not as a large one.
    private const double LeastShare = -0.3;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Arrival_time_hardly_moves_so_no_likely_prior_can_see_the_fall(bool armHangs)
    {
        ArmPose arm = armHangs ? ArmPose.Hanging : ArmPose.Level;

        // About twice the slope that is learned from recordings.
        const double SteepMmHgPerMs = 1.2;
        var shares = new List<double>();
        for (int seed = 1; seed <= 40; seed++)
        {
            (double Sbp, double ArrivalMs) steady = TrueStanding(seed, arm, fallMmHg: 0);
            (double Sbp, double ArrivalMs) fallen = TrueStanding(seed, arm, FallMmHg);

            Assert.InRange(steady.Sbp - fallen.Sbp, FallMmHg, FallMmHg + 4);
            shares.Add(SteepMmHgPerMs * (fallen.ArrivalMs - steady.ArrivalMs) / (steady.Sbp - fallen.Sbp));
        }

        output.WriteLine($"From {shares.Min():P0} to {shares.Max():P0}, and {shares.Average():P0} on average");
        Assert.InRange(shares.Average(), LeastShare, RealShare);
    }

    [Fact]
    public void The_estimate_shows_no_more_of_the_fall_than_it_does_of_real_ones()
    {
        int[] seeds = [1, 2, 3];

        double shownMmHg = seeds.Average(seed => EstimatedFallMmHg(seed, FallMmHg) - EstimatedFallMmHg(seed, 0));

        output.WriteLine($"The estimate shows {shownMmHg:F1} of {FallMmHg} mmHg");
        Assert.InRange(shownMmHg / FallMmHg, LeastShare, RealShare);
    }

    private static (double Sbp, double ArrivalMs) TrueStanding(int seed, ArmPose arm, double fallMmHg)
    {
        Routine routine = new Routine(Stance.Lying).Do(new Act(10, Stance.Standing, arm));
        var limb = new Limb(routine, SimulatedWearer.ArmCm);
        var circulation = new Circulation(seed, startHour: 8, limb) { OrthostaticFallMmHg = fallMmHg };
        TrueBeat[] beats = [.. Enumerable.Range(0, 200).Select(_ => circulation.Next())];

        TrueBeat[] settled = beats[100..];
        return (settled.Average(beat => beat.Sbp), 1000 * settled.Average(beat => beat.ArrivalS));
    }

    private static double EstimatedFallMmHg(int seed, double fallMmHg)
    {
        using Living living = new Living(seed: seed).Calibrated();
        living.Wearer.Circulation.OrthostaticFallMmHg = fallMmHg;

        StandOutcome outcome = living.Coach.StandTest(lyingS: 70, standingS: 120);

        StandUp result = new StandUps(History.Of(living.Database, wearer: null)).Analyse(outcome.Test);
        Assert.Equal(StandVerdict.CannotTell, result.Verdict);
        return (result.Rest.Sbp - result.Curve.Where(beat => beat.TimeS > 60).Average(beat => beat.Sbp))!.Value;
    }
}
