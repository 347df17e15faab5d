using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>One column's values with their times, as they stood in the file.</summary>
internal sealed class TimedSamples(string heading, int blockLength) : IDisposable
{
    public string Heading => heading;

    /// <summary>In seconds from the first.</summary>
    public SpoolFile Times { get; } = new(blockLength);

    public SpoolFile Values { get; } = new(blockLength);

    public double FirstS { get; private set; }

    public double LastS { get; private set; } = double.NegativeInfinity;

    /// <summary>Runs a reader that fills some columns, and puts each on an even grid. One with under two samples is null.</summary>
    public static Channel?[] Collect(string path, IEnumerable<string> headings, Action<TimedSamples[]> fill)
    {
        // Large blocks are quicker, but each column has its own.
        int blockLength = Math.Clamp((1 << 18) / Math.Max(headings.Count(), 1), 1024, 1 << 16);
        TimedSamples[] series = [.. headings.Select(heading => new TimedSamples(heading, blockLength))];
        try
        {
            fill(series);
            Channel?[] channels =
            [
                .. series
                    .Select(samples =>
                        Task.Run(() => samples.Values.Count > 1 ? GriddedChannel.From(samples, path) : null)
                    )
                    .ToList()
                    .Select(task => task.GetAwaiter().GetResult()),
            ];
            return channels.Any(channel => channel is not null)
                ? channels
                : throw new ExplainedException(
                    $"{path} has fewer than two samples of any signal. Check that it is the right file."
                );
        }
        catch
        {
            Array.ForEach(series, samples => samples.Dispose());
            throw;
        }
    }

    /// <summary>A missing value is passed over.</summary>
    /// <returns>False when the time is not after the last.</returns>
    public bool TryAdd(double timeS, double value)
    {
        if (double.IsNaN(value) || !(timeS > LastS))
        {
            return double.IsNaN(value);
        }

        FirstS = Values.Count == 0 ? timeS : FirstS;
        LastS = timeS;
        Times.Add(timeS - FirstS);
        Values.Add(value);
        return true;
    }

    public void Dispose()
    {
        Times.Dispose();
        Values.Dispose();
    }
}
