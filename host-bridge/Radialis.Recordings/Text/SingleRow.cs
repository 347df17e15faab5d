using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>Reads a signal that was saved as one long row.</summary>
internal static class SingleRow
{
    private const int FewestSamples = 100;
    private const int MostChars = 1 << 20;
    private const string ChannelName = "row 1";

    /// <returns>Null when the file is anything else.</returns>
    public static Source? Open(string path, ReadOptions options)
    {
        double[]? samples = ReadSamples(path);
        if (samples is null)
        {
            return null;
        }

        Channel OpenRow()
        {
            if (options.RateHz is not { } rateHz)
            {
                throw new ExplainedException(
                    $"{path} is one row of samples, with no times. Give the sample rate with --rate."
                );
            }

            return new ArrayChannel(ChannelName, unit: "", rateHz, samples);
        }

        Channel?[] OpenChannels(int[] indices) => [.. indices.Select(_ => OpenRow())];

        return new Source("one row of text", [ChannelName], OpenChannels) { Paths = [path] };
    }

    private static double[]? ReadSamples(string path)
    {
        string text = TextFile.Head(path, MostChars);
        if (text.Length >= MostChars || text.AsSpan().Trim().ContainsAny('\n', '\r'))
        {
            return null;
        }

        char delimiter = Delimited.Delimiters.FirstOrDefault(text.Contains, ' ');
        string[] cells = text.Trim().Split(delimiter);
        if (cells.Length < FewestSamples)
        {
            return null;
        }

        var parser = new NumberParser();
        double[] samples = new double[cells.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            if (!parser.TryParse(cells[i], out samples[i]))
            {
                return null;
            }
        }

        parser.RequireOneMark(path, line: 1);
        return samples;
    }
}
