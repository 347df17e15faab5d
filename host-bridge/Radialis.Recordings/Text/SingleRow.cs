using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>Reads a signal that was saved as one long row.</summary>
internal static class SingleRow
{
    private const int FewestSamples = 100;
    private const int MostChars = 1 << 20;

    /// <returns>Null when the file is anything else.</returns>
    public static Source? Open(string path, ReadOptions options)
    {
        if (
            TextFile.Head(path, MostChars) is not { Length: < MostChars } text
            || text.AsSpan().Trim().ContainsAny('\n', '\r')
        )
        {
            return null;
        }

        var parser = new NumberParser();
        string[] cells = text.Trim().Split(Delimited.Delimiters.FirstOrDefault(text.Contains, ' '));
        double[] samples = new double[cells.Length];
        if (
            cells.Length < FewestSamples
            || !cells.Select((cell, i) => parser.TryParse(cell, out samples[i])).All(parsed => parsed)
        )
        {
            return null;
        }

        parser.RequireOneMark(path, 1);
        double RateHz() =>
            options.RateHz
            ?? throw new ExplainedException(
                $"{path} is one row of samples, with no times. Give the sample rate with --rate."
            );
        return new Source("one row of text", ["row 1"], wanted =>
            [.. wanted.Select(_ => new ArrayChannel("row 1", "", RateHz(), samples))]
        )
        {
            Paths = [path],
        };
    }
}
