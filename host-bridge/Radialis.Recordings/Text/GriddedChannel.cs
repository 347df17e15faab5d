using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>Timed samples put on an even grid. A position is a time in steps of that grid.</summary>
internal sealed class GriddedChannel : PiecedChannel, IDisposable
{
    // A step this many times the usual one is a gap; anything less is rounding or jitter.
    private const double GapSteps = 2.5;

    // A step this many times the usual one has probably lost a sample.
    private const double LongSteps = 1.75;

    // The usual step is the median among the first samples.
    private const int SamplesForUsualStep = 10_000;

    // How far a rounded time may lie from its point on the grid, in steps.
    private const double GridTolerance = 0.4;

    private readonly SpoolFile _spool;

    private GriddedChannel(TimedSamples samples, double rateHz, SpoolFile spool, List<Piece> runs)
        : base(
            name: samples.Heading,
            unit: ChannelNames.SplitUnit(samples.Heading).Unit,
            rateHz,
            length: runs[^1].End,
            runs,
            samples.FirstS
        ) => _spool = spool;

    private enum Spacing
    {
        /// <summary>Each point of the grid has one sample.</summary>
        Even,

        /// <summary>Each sample is at a point of the grid, but not each point has one.</summary>
        EvenWithGaps,
        Uneven,
    }

    /// <summary>Takes the samples over. They cannot be used afterwards.</summary>
    public static GriddedChannel From(TimedSamples samples, string path)
    {
        double spanS = samples.LastS - samples.FirstS;
        (double rateHz, double shortestGapS) = FindRate(samples.Times);
        if (!Limits.Allow(spanS * rateHz, rateHz))
        {
            throw new ExplainedException(
                $"{path}: '{samples.Heading}' works out at {rateHz:G4} samples a second over {spanS:G6} s, "
                    + $"and {Limits.Summary}. If the times are not in seconds, give --time-unit."
            );
        }

        // Rounded times that all lie near one grid are exactly on it, and must not be interpolated.
        double gridHz = Math.Round(spanS * rateHz) / spanS;
        Spacing spacing = FindSpacing(samples.Times, gridHz);
        if (spacing == Spacing.Even)
        {
            samples.Times.Dispose();
            var whole = new Piece(First: 0, samples.Values.Count, samples.Values);
            return new GriddedChannel(samples, gridHz, samples.Values, [whole]);
        }

        using (samples)
        {
            return spacing == Spacing.EvenWithGaps
                ? Interpolate(samples, gridHz, shortestGapS, snapToGrid: true)
                : Interpolate(samples, rateHz, shortestGapS, snapToGrid: false);
        }
    }

    public void Dispose() => _spool.Dispose();

    private static (double RateHz, double ShortestGapS) FindRate(SpoolFile times)
    {
        double[] firstTimes = new double[Math.Min(times.Count, SamplesForUsualStep)];
        times.Read(0, firstTimes);
        double[] stepsS = [.. firstTimes.Zip(firstTimes.Skip(1), (before, after) => after - before).Order()];
        double usualStepS = stepsS[stepsS.Length / 2];

        // If a tenth of the steps are long, they come from rounding and not from lost samples, so they count too.
        bool longStepsAreCommon = stepsS[stepsS.Length * 9 / 10] > LongSteps * usualStepS;
        double stepLimitS = usualStepS * (longStepsAreCommon ? GapSteps : LongSteps);
        return (MeanRateHz(times, stepLimitS), GapSteps * usualStepS);
    }

    /// <summary>Rounded times make steps that are a digit long or short, so the rate comes from their sum.</summary>
    private static double MeanRateHz(SpoolFile times, double stepLimitS)
    {
        double sumS = 0;
        long steps = 0;
        double previousS = double.NegativeInfinity;
        foreach (ReadOnlyMemory<double> block in times.Blocks())
        {
            foreach (double timeS in block.Span)
            {
                double stepS = timeS - previousS;
                if (stepS < stepLimitS)
                {
                    sumS += stepS;
                    steps++;
                }

                previousS = timeS;
            }
        }

        return steps / sumS;
    }

    private static Spacing FindSpacing(SpoolFile times, double gridHz)
    {
        double farthestFromGrid = 0;
        double farthestFromIndex = 0;
        long index = 0;
        foreach (ReadOnlyMemory<double> block in times.Blocks())
        {
            foreach (double timeS in block.Span)
            {
                double position = timeS * gridHz;
                farthestFromGrid = double.MaxNative(farthestFromGrid, Math.Abs(position - Math.Round(position)));
                farthestFromIndex = double.MaxNative(farthestFromIndex, Math.Abs(position - index));
                index++;
            }
        }

        if (farthestFromIndex < GridTolerance)
        {
            return Spacing.Even;
        }

        return farthestFromGrid < GridTolerance ? Spacing.EvenWithGaps : Spacing.Uneven;
    }

    /// <summary>Draws straight lines between the samples. Each gap ends a run, and takes no room.</summary>
    private static GriddedChannel Interpolate(TimedSamples samples, double rateHz, double shortestGapS, bool snapToGrid)
    {
        var spool = new SpoolFile();
        var runs = new List<Piece>();
        double previousPosition = double.NegativeInfinity;
        double previousValue = 0;
        long nextPoint = 0;
        var blocks = samples.Times.Blocks().Zip(samples.Values.Blocks());
        foreach ((ReadOnlyMemory<double> times, ReadOnlyMemory<double> values) in blocks)
        {
            for (int i = 0; i < times.Length; i++)
            {
                double exactPosition = times.Span[i] * rateHz;
                double position = snapToGrid ? Math.Round(exactPosition) : exactPosition;
                double value = values.Span[i];
                double step = position - previousPosition;
                if (step >= shortestGapS * rateHz)
                {
                    EndLastRun(runs, nextPoint);
                    nextPoint = (long)Math.Ceiling(position);
                    runs.Add(new Piece(First: nextPoint, Count: 0, spool, FirstInOrigin: spool.Count));
                }

                while (nextPoint <= position)
                {
                    bool isOnSample = nextPoint == position;
                    spool.Add(isOnSample ? value : value + ((previousValue - value) * (position - nextPoint) / step));
                    nextPoint++;
                }

                previousPosition = position;
                previousValue = value;
            }
        }

        EndLastRun(runs, nextPoint);
        return new GriddedChannel(samples, rateHz, spool, runs);
    }

    private static void EndLastRun(List<Piece> runs, long end)
    {
        if (runs.Count > 0)
        {
            runs[^1] = runs[^1] with { Count = end - runs[^1].First };
        }
    }
}
