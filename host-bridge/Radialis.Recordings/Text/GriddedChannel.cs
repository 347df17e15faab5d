using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>Timed samples put on an even grid.</summary>
internal sealed class GriddedChannel : PiecedChannel, IDisposable
{
    // A step this many times the usual one is a gap; anything less is rounding or jitter.
    private const double GapSteps = 2.5;

    private readonly SpoolFile _spool;

    private GriddedChannel(TimedSamples samples, double rateHz, SpoolFile spool, List<Piece> runs)
        : base(
            samples.Heading,
            ChannelNames.SplitUnit(samples.Heading).Unit,
            rateHz,
            runs[^1].First + runs[^1].Count,
            runs,
            samples.FirstS
        ) => _spool = spool;

    /// <summary>Uses the samples up.</summary>
    public static GriddedChannel From(TimedSamples samples, string path)
    {
        double spanS = samples.LastS - samples.FirstS;
        (double rateHz, double gapS) = FindRate(samples.Times);
        if (!Limits.Allow(spanS * rateHz, rateHz))
        {
            throw new ExplainedException(
                $"{path}: '{samples.Heading}' works out at {rateHz:G4} samples a second over {spanS:G6} s, and {Limits.Summary}. If the times are not in seconds, give --time-unit."
            );
        }

        // Rounded times that all lie near one grid are exactly on it, and must not be interpolated.
        double gridHz = Math.Round(spanS * rateHz) / spanS;
        bool onGrid = LieOnGrid(samples.Times, gridHz, out bool unbroken);
        if (unbroken)
        {
            samples.Times.Dispose();
            return new GriddedChannel(
                samples,
                gridHz,
                samples.Values,
                [new Piece(0, samples.Values.Count, samples.Values)]
            );
        }

        using (samples)
        {
            return Interpolate(samples, onGrid ? gridHz : rateHz, gapS, onGrid);
        }
    }

    public void Dispose() => _spool.Dispose();

    private static (double RateHz, double GapS) FindRate(SpoolFile times)
    {
        double[] first = new double[Math.Min(times.Count, 10_000)];
        times.Read(0, first);
        double[] steps = [.. first.Zip(first.Skip(1), (before, after) => after - before).Order()];
        double usualS = steps[steps.Length / 2];

        // Rounded times make steps that are a digit long or short, so the rate comes from their sum.
        double longestS = usualS * (steps[steps.Length * 9 / 10] > 1.75 * usualS ? GapSteps : 1.75);
        (double sumS, long count, double previousS) = (0, 0, double.NegativeInfinity);
        foreach (ReadOnlyMemory<double> block in times.Blocks())
        {
            foreach (double timeS in block.Span)
            {
                if (timeS - previousS < longestS)
                {
                    (sumS, count) = (sumS + (timeS - previousS), count + 1);
                }

                previousS = timeS;
            }
        }

        return (count / sumS, GapSteps * usualS);
    }

    private static bool LieOnGrid(SpoolFile times, double gridHz, out bool unbroken)
    {
        (double farthest, double farthestFromTurn, long turn) = (0, 0, 0);
        foreach (ReadOnlyMemory<double> block in times.Blocks())
        {
            foreach (double timeS in block.Span)
            {
                double position = timeS * gridHz;
                farthest = double.MaxNative(farthest, Math.Abs(position - Math.Round(position)));
                farthestFromTurn = double.MaxNative(farthestFromTurn, Math.Abs(position - turn++));
            }
        }

        unbroken = farthestFromTurn < 0.4;
        return farthest < 0.4;
    }

    private static GriddedChannel Interpolate(TimedSamples samples, double rateHz, double gapS, bool onGrid)
    {
        var spool = new SpoolFile();
        var runs = new List<Piece>();
        (double Position, double Value) previous = (double.NegativeInfinity, 0);
        long next = 0;
        void EndRun()
        {
            if (runs.Count > 0)
            {
                runs[^1] = runs[^1] with { Count = next - runs[^1].First };
            }
        }

        foreach (
            (ReadOnlyMemory<double> times, ReadOnlyMemory<double> values) in samples
                .Times.Blocks()
                .Zip(samples.Values.Blocks())
        )
        {
            for (int i = 0; i < times.Length; i++)
            {
                (double position, double value) = (
                    onGrid ? Math.Round(times.Span[i] * rateHz) : times.Span[i] * rateHz,
                    values.Span[i]
                );
                if (position - previous.Position >= gapS * rateHz)
                {
                    EndRun();
                    next = (long)Math.Ceiling(position);
                    runs.Add(new Piece(next, 0, spool, spool.Count));
                }

                for (; next <= position; next++)
                {
                    spool.Add(
                        next == position
                            ? value
                            : value + ((previous.Value - value) * (position - next) / (position - previous.Position))
                    );
                }

                previous = (position, value);
            }
        }

        EndRun();
        return new GriddedChannel(samples, rateHz, spool, runs);
    }
}
