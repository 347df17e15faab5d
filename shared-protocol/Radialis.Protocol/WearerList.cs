namespace Radialis.Protocol;

/// <summary>
/// Who has worn the device since which record. The device only keeps it, so that every store learns of a change of
/// hands. It is empty until the first.
/// </summary>
public sealed class WearerList
{
    public const int MostEntries = 8;

    private const int EntryBytes = 8;

    public int Count;

    /// <summary>The number of each wearer's first record. They rise.</summary>
    public readonly int[] FromSeqs = new int[MostEntries];

    /// <summary>A number that stands for each wearer.</summary>
    public readonly int[] Tags = new int[MostEntries];

    /// <returns>How many bytes were written.</returns>
    public int Write(byte[] bytes, int offset)
    {
        int bit = BitCursor.Write(bytes, offset * 8, 8, Count);
        for (int i = 0; i < Count; i++)
        {
            bit = BitCursor.Write(bytes, bit, 32, FromSeqs[i]);
            bit = BitCursor.Write(bytes, bit, 32, Tags[i]);
        }

        return 1 + Count * EntryBytes;
    }

    /// <returns>False, with nothing changed, unless a whole list in rising order lies within the length.</returns>
    public bool TryRead(byte[] bytes, int offset, int length)
    {
        int count = bytes[offset];
        if (count > MostEntries || length < 1 + count * EntryBytes || !Rises(bytes, offset + 1, count))
        {
            return false;
        }

        Count = count;
        int bit = (offset + 1) * 8;
        for (int i = 0; i < count; i++)
        {
            FromSeqs[i] = BitCursor.Read(bytes, ref bit, 32);
            Tags[i] = BitCursor.Read(bytes, ref bit, 32);
        }

        return true;
    }

    private static bool Rises(byte[] bytes, int offset, int count)
    {
        int previousSeq = -1;
        for (int i = 0; i < count; i++)
        {
            int bit = (offset + i * EntryBytes) * 8;
            int fromSeq = BitCursor.Read(bytes, ref bit, 32);
            if (fromSeq <= previousSeq)
            {
                return false;
            }

            previousSeq = fromSeq;
        }

        return true;
    }
}
