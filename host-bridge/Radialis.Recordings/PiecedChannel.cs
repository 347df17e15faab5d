namespace Radialis.Recordings;

/// <summary>A run of samples from another channel, and where it stands in the whole.</summary>
internal readonly record struct Piece(long First, long Count, Channel From, long FromFirst = 0);

/// <summary>Pieces of one rate, in order and not overlapping. Samples between them are missing, so a long gap costs nothing.</summary>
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
        int found = pieces.BinarySearch(default(Piece) with { First = first }, ByStart);
        for (
            int i = Math.Max((found >= 0 ? found : ~found) - 1, 0);
            i < pieces.Count && pieces[i].First < first + values.Length;
            i++
        )
        {
            long from = Math.Max(first, pieces[i].First);
            long until = Math.Min(first + values.Length, pieces[i].First + pieces[i].Count);
            if (from < until)
            {
                pieces[i]
                    .From.Read(
                        pieces[i].FromFirst + from - pieces[i].First,
                        values.Slice((int)(from - first), (int)(until - from))
                    );
            }
        }
    }
}
