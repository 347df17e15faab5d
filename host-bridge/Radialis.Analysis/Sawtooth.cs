using MathNet.Numerics.Statistics;

namespace Radialis.Analysis;

/// <summary>
/// Finds the sawtooth that some bedside monitors put on their PPG's delay: it climbs 32 ms in about 100 s and drops
/// back. The Viterbi algorithm follows its phase, second by second, and each path carries its own estimate of the true
/// arrival time.
/// </summary>
internal static class Sawtooth
{
    private const double HeightMs = 32;
    private const int PeriodS = 100;
    private const int ShortestS = 150;

    // A tooth of one phase is flat.
    private const int PhasesWithoutSawtooth = 1;

    // A pass starts from the median of this many lags.
    private const int StartingLags = 10;

    // The SD of normal noise is this many times the median difference between two of its values.
    private const double SdPerMedianDifference = 1.05;
    private const double LeastNoiseMs = 1.5;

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
        double[] measuredMs = [.. lagsMs.Where(double.IsFinite)];
        if (measuredMs.Length < ShortestS / 2 || lagsMs.Length < ShortestS)
        {
            return new double[lagsMs.Length];
        }

        var forwards = new Series(lagsMs, gaps, measuredMs.Take(StartingLags).Median(), NoiseMs(measuredMs));
        Pass best = WanderVariances.Select(wander => Follow(forwards, PeriodS, wander)).MinBy(pass => pass.Cost);
        if (WanderVariances.Any(wander => Follow(forwards, PhasesWithoutSawtooth, wander).Cost <= best.Cost))
        {
            return new double[lagsMs.Length];
        }

        // Backwards and upside down it is the same sawtooth.
        Series backwards = forwards with
        {
            LagsMs = Mirrored(lagsMs),
            Gaps = [false, .. gaps.Skip(1).Reverse()],
            StartMs = -measuredMs.TakeLast(StartingLags).Median(),
        };

        // Each pass makes its own mistakes, so their mean errs less than any.
        double slowerWander = best.WanderVariance / 3;
        double[][] teethByPass =
        [
            best.TeethMs,
            Mirrored(Follow(backwards, PeriodS, best.WanderVariance).TeethMs),
            Follow(forwards, PeriodS, slowerWander).TeethMs,
            Mirrored(Follow(backwards, PeriodS, slowerWander).TeethMs),
        ];
        return [.. lagsMs.Select((_, second) => teethByPass.Average(teethMs => teethMs[second]))];
    }

    private static double NoiseMs(double[] measuredMs)
    {
        double medianDifferenceMs = measuredMs.Zip(measuredMs.Skip(2), (a, b) => Math.Abs(a - b)).Median();
        return Math.Max(SdPerMedianDifference * medianDifferenceMs, LeastNoiseMs);
    }

    /// <summary>Backwards and upside down.</summary>
    private static double[] Mirrored(double[] valuesMs) => [.. valuesMs.Reverse().Select(ms => -ms)];

    /// <summary>One Viterbi pass. It keeps the cheapest path into each phase, then traces the best one back.</summary>
    private static Pass Follow(Series series, int phases, double wanderVariance)
    {
        var paths = new Path[phases];
        for (int phase = 0; phase < phases; phase++)
        {
            paths[phase] = new Path(Cost: 0, series.StartMs - ToothMs(phase, phases), UnknownVariance);
        }

        double noiseVariance = series.NoiseMs * series.NoiseMs;
        var nextPaths = new Path[phases];
        byte[,] cameFrom = new byte[series.LagsMs.Length, phases];
        for (int second = 0; second < series.LagsMs.Length; second++)
        {
            bool followsGap = series.Gaps[second];
            double gapVariance = followsGap ? UnknownVariance : 0;
            int cheapest = CheapestPhase(paths);
            var jump = new Entry(cheapest, paths[cheapest].Cost + (followsGap ? GapJumpCost : JumpCost));
            for (int phase = 0; phase < phases; phase++)
            {
                Entry entry = CheapestEntry(paths, phase, jump);
                cameFrom[second, phase] = (byte)entry.FromPhase;

                Path source = paths[entry.FromPhase];
                var expected = new Path(entry.Cost, source.LevelMs, source.Variance + wanderVariance + gapVariance);
                nextPaths[phase] = expected.After(series.LagsMs[second] - ToothMs(phase, phases), noiseVariance);
            }

            (paths, nextPaths) = (nextPaths, paths);
        }

        int lastPhase = CheapestPhase(paths);
        return new Pass(TraceBack(cameFrom, lastPhase), paths[lastPhase].Cost, wanderVariance);
    }

    /// <summary>The cheapest way into a phase: one of the usual moves, or else the jump.</summary>
    private static Entry CheapestEntry(Path[] paths, int phase, Entry jump)
    {
        Entry cheapest = jump;
        foreach ((int step, double moveCost) in Moves)
        {
            // The phase less the step, written so that it is never negative.
            int fromPhase = (phase + (step * (paths.Length - 1))) % paths.Length;
            double cost = paths[fromPhase].Cost + moveCost;
            if (cost < cheapest.Cost)
            {
                cheapest = new Entry(fromPhase, cost);
            }
        }

        return cheapest;
    }

    private static double[] TraceBack(byte[,] cameFrom, int lastPhase)
    {
        double[] teethMs = new double[cameFrom.GetLength(0)];
        int phases = cameFrom.GetLength(1);
        int phase = lastPhase;
        for (int second = teethMs.Length - 1; second >= 0; second--)
        {
            teethMs[second] = ToothMs(phase, phases);
            phase = cameFrom[second, phase];
        }

        return teethMs;
    }

    private static double ToothMs(int phase, int phases) => HeightMs * (((phase + 0.5) / phases) - 0.5);

    private static int CheapestPhase(Path[] paths) =>
        Enumerable.Range(0, paths.Length).MinBy(phase => paths[phase].Cost);

    /// <summary>The lags to follow, with their level at the start and the SD of their noise.</summary>
    private sealed record Series(double[] LagsMs, bool[] Gaps, double StartMs, double NoiseMs);

    private readonly record struct Pass(double[] TeethMs, double Cost, double WanderVariance);

    /// <summary>A way into a phase, and the whole path's cost once it has come that way.</summary>
    private readonly record struct Entry(int FromPhase, double Cost);

    /// <summary>A path's cost so far, and its estimate of the true arrival time.</summary>
    private readonly record struct Path(double Cost, double LevelMs, double Variance)
    {
        private const double DegreesOfFreedom = 4;

        /// <summary>
        /// A Kalman step with Student's t for the noise, so that a mismatched beat costs little and moves nothing.
        /// </summary>
        public Path After(double seenMs, double noiseVariance)
        {
            if (double.IsNaN(seenMs))
            {
                return this;
            }

            double errorMs = seenMs - LevelMs;
            double errorVariance = Variance + noiseVariance;
            double surprise = 1 + (errorMs * errorMs / errorVariance / DegreesOfFreedom);
            double cost = Cost + ((DegreesOfFreedom + 1) / 2 * Math.Log(surprise)) + (0.5 * Math.Log(errorVariance));

            double widenedNoiseVariance = noiseVariance * surprise / ((DegreesOfFreedom + 1) / DegreesOfFreedom);
            double gain = Variance / (Variance + widenedNoiseVariance);
            return new Path(cost, LevelMs + (gain * errorMs), Variance * (1 - gain));
        }
    }
}
