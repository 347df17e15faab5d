using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>One column's values with their times, as they stood in the file.</summary>
internal sealed class TimedSamples(string heading, int blockLength) : IDisposable
{
    // Large blocks are quicker, but each column has its own, so the columns share this many samples.
    private const int SharedBlockSamples = 1 << 18;
    private const int ShortestBlock = 1024;
    private const int LongestBlock = 1 << 16;

    public string Heading => heading;

    /// <summary>In seconds from the first.</summary>
    public SpoolFile Times { get; } = new(blockLength);

    public SpoolFile Values { get; } = new(blockLength);

    public double FirstS { get; private set; }

    public double LastS { get; private set; } = double.NegativeInfinity;

    /// <summary>Runs a reader that fills some columns, and puts each on an even grid.</summary>
    /// <returns>A channel for each heading, or null for one with under two samples.</returns>
    public static Channel?[] Collect(string path, IEnumerable<string> headings, Action<TimedSamples[]> fill)
    {
        int blockLength = Math.Clamp(SharedBlockSamples / Math.Max(headings.Count(), 1), ShortestBlock, LongestBlock);
        TimedSamples[] columns = [.. headings.Select(heading => new TimedSamples(heading, blockLength))];
        try
        {
            fill(columns);

            // All are started before any is waited for.
            Task<Channel?>[] gridding = [.. columns.Select(column => Task.Run(() => column.ToChannel(path)))];
            Channel?[] channels = [.. gridding.Select(task => task.GetAwaiter().GetResult())];
            if (channels.All(channel => channel is null))
            {
                throw new ExplainedException(
                    $"{path} has fewer than two samples of any signal. Check that it is the right file."
                );
            }

            return channels;
        }
        catch
        {
            foreach (TimedSamples column in columns)
            {
                column.Dispose();
            }

            throw;
        }
    }

    /// <summary>A missing value is passed over.</summary>
    /// <returns>False when the time is missing, or not after the last.</returns>
    public bool TryAdd(double timeS, double value)
    {
        if (double.IsNaN(value))
        {
            return true;
        }

        if (!(timeS > LastS))
        {
            return false;
        }

        if (Values.Count == 0)
        {
            FirstS = timeS;
        }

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

    private Channel? ToChannel(string path) => Values.Count > 1 ? GriddedChannel.From(this, path) : null;
}
