namespace Radialis.Recordings;

/// <summary>A run of samples from another channel, and where it stands in the whole.</summary>
/// <param name="First">Its first sample's number in the whole.</param>
/// <param name="Count">Of samples.</param>
/// <param name="Origin">The channel that holds them.</param>
/// <param name="FirstInOrigin">Its first sample's number there.</param>
internal readonly record struct Piece(long First, long Count, Channel Origin, long FirstInOrigin = 0)
{
    public long End => First + Count;
}

/// <summary>
/// Pieces of one rate, in order and not overlapping. Samples between them are missing, so a long gap costs nothing.
/// </summary>
internal class PiecedChannel(
    string name,
    string unit,
    double rateHz,
    long length,
    List<Piece> pieces,
    double startS = 0
) : Channel(name, unit, rateHz, length, startS)
{
    private static readonly Comparer<Piece> ByStart = Comparer<Piece>.Create((a, b) => a.First.CompareTo(b.First));

    public static PiecedChannel EndToEnd(IReadOnlyList<Channel> parts, long gapSamples)
    {
        var pieces = new List<Piece>();
        long next = 0;
        foreach (Channel part in parts)
        {
            pieces.Add(new Piece(next, part.Length, part));
            next += part.Length + gapSamples;
        }

        return new PiecedChannel(parts[0].Name, parts[0].Unit, parts[0].RateHz, next - gapSamples, pieces);
    }

    protected override void ReadInside(long first, Span<double> values)
    {
        long end = first + values.Length;
        for (int i = LastPieceBefore(first); i < pieces.Count && pieces[i].First < end; i++)
        {
            Piece piece = pieces[i];
            long from = Math.Max(first, piece.First);
            long until = Math.Min(end, piece.End);
            if (from < until)
            {
                Span<double> overlap = values.Slice((int)(from - first), (int)(until - from));
                piece.Origin.Read(piece.FirstInOrigin + from - piece.First, overlap);
            }
        }
    }

    /// <returns>The index of the last piece that starts before a sample, or 0 if none does.</returns>
    private int LastPieceBefore(long sample)
    {
        int match = pieces.BinarySearch(default(Piece) with { First = sample }, ByStart);
        int following = match >= 0 ? match : ~match;
        return Math.Max(following - 1, 0);
    }
}
