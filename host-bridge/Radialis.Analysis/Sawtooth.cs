using MathNet.Numerics.Statistics;

namespace Radialis.Analysis;

/// <summary>
/// Finds the sawtooth that some bedside monitors put on their PPG's delay: it climbs 32 ms in about 100 s and drops back.
/// The Viterbi algorithm follows its phase, second by second, and each path carries its own estimate of the true arrival time.
/// </summary>
internal static class Sawtooth
{
    private const double HeightMs = 32;
    private const int PeriodS = 100;
    private const int ShortestS = 150;

    // How far the true arrival time may jump in a gap, in ms².
    private const double UnknownVariance = 100;

    // Costs are in log likelihood. After a gap the phase may be anything; otherwise that is a last resort.
    private const double GapJumpCost = 4;
    private const double JumpCost = 22;

    // How fast the true arrival time may wander, in ms² a second. Each is tried, with a sawtooth and without,
    // so that a quick real change is not taken for a tooth.
    private static readonly double[] WanderVariances = [0.12, 1, 8];

    // Phase steps and their costs: on time, a slow or fast tooth, and one or two 8 s blocks cut from the recording.
    private static readonly (int Step, double Cost)[] Moves = [(1, 0), (0, 3.5), (2, 3.5), (9, 5), (17, 7)];

    /// <param name="lagsMs">The mean lag in each second, or NaN.</param>
    /// <param name="gaps">Whether each second follows a gap.</param>
    /// <returns>The sawtooth's part of each second's lag, centred on 0; all 0 when there is none.</returns>
    public static double[] Find(double[] lagsMs, bool[] gaps)
    {
        double[] known = [.. lagsMs.Where(double.IsFinite)];
        if (known.Length < ShortestS / 2 || lagsMs.Length < ShortestS)
        {
            return new double[lagsMs.Length];
        }

        double noiseMs = Math.Max(1.05 * known.Zip(known.Skip(2), (a, b) => Math.Abs(a - b)).Median(), 1.5);
        double startMs = known.Take(10).Median();
        (double wander, (double[] teeth, double cost)) = WanderVariances
            .Select(trial => (trial, Fit: Follow(lagsMs, gaps, startMs, noiseMs, PeriodS, trial)))
            .MinBy(one => one.Fit.Cost);
        if (WanderVariances.Any(trial => Follow(lagsMs, gaps, startMs, noiseMs, 1, trial).Cost <= cost))
        {
            return new double[lagsMs.Length];
        }

        // Backwards and upside down it is the same sawtooth. Each pass makes its own mistakes, so their mean errs less than any.
        double[] Backwards(double trial) =>
            [
                .. Follow(
                    [.. lagsMs.Reverse().Select(ms => -ms)],
                    [.. gaps.Skip(1).Reverse().Prepend(false)],
                    -known.TakeLast(10).Median(),
                    noiseMs,
                    PeriodS,
                    trial
                )
                    .Teeth.Reverse()
                    .Select(ms => -ms),
            ];
        double[][] passes =
        [
            teeth,
            Backwards(wander),
            Follow(lagsMs, gaps, startMs, noiseMs, PeriodS, wander / 3).Teeth,
            Backwards(wander / 3),
        ];
        return [.. teeth.Select((_, second) => passes.Average(pass => pass[second]))];
    }

    private static (double[] Teeth, double Cost) Follow(
        double[] lagsMs,
        bool[] gaps,
        double startMs,
        double noiseMs,
        int phases,
        double wander
    )
    {
        double ToothMs(int phase) => HeightMs * (((phase + 0.5) / phases) - 0.5);
        Path[] paths =
        [
            .. Enumerable.Range(0, phases).Select(phase => new Path(0, startMs - ToothMs(phase), UnknownVariance)),
        ];
        var next = new Path[phases];
        byte[,] cameFrom = new byte[lagsMs.Length, phases];
        for (int second = 0; second < lagsMs.Length; second++)
        {
            int best = Best(paths);
            for (int phase = 0; phase < phases; phase++)
            {
                (int from, double cost) = (best, paths[best].Cost + (gaps[second] ? GapJumpCost : JumpCost));
                foreach ((int step, double moveCost) in Moves)
                {
                    int source = (phase + (step * (phases - 1))) % phases;
                    (from, cost) =
                        paths[source].Cost + moveCost < cost ? (source, paths[source].Cost + moveCost) : (from, cost);
                }

                cameFrom[second, phase] = (byte)from;
                next[phase] = new Path(
                    cost,
                    paths[from].LevelMs,
                    paths[from].Variance + wander + (gaps[second] ? UnknownVariance : 0)
                ).After(lagsMs[second] - ToothMs(phase), noiseMs * noiseMs);
            }

            (paths, next) = (next, paths);
        }

        double[] teeth = new double[lagsMs.Length];
        for (int second = lagsMs.Length - 1, phase = Best(paths); second >= 0; phase = cameFrom[second--, phase])
        {
            teeth[second] = ToothMs(phase);
        }

        return (teeth, paths[Best(paths)].Cost);
    }

    private static int Best(Path[] paths) => Enumerable.Range(0, paths.Length).MinBy(phase => paths[phase].Cost);

    private readonly record struct Path(double Cost, double LevelMs, double Variance)
    {
        /// <summary>A Kalman step with Student's t for the noise, so that a mispaired beat costs little and moves nothing.</summary>
        public Path After(double seenMs, double noiseVariance)
        {
            if (double.IsNaN(seenMs))
            {
                return this;
            }

            double errorMs = seenMs - LevelMs;
            double surprise = 1 + (errorMs * errorMs / (Variance + noiseVariance) / 4);
            double gain = Variance / (Variance + (noiseVariance * surprise / 1.25));
            return new Path(
                Cost + (2.5 * Math.Log(surprise)) + (0.5 * Math.Log(Variance + noiseVariance)),
                LevelMs + (gain * errorMs),
                Variance * (1 - gain)
            );
        }
    }
}
