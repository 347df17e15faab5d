using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>A detector's findings, oldest first, until they are taken. They lie in arrays, since each field of an object takes 12 bytes.</summary>
internal sealed class DetectionQueue
{
    // Findings wait under 3.6 s: at most 15 beats, and a state or break for some of them.
    private const int Capacity = 20;
    private const int Stride = 6;

    private readonly long[] _positionsQ8 = new long[Capacity];
    private readonly int[] _fields = new int[Capacity * Stride];
    private int _first;

    /// <summary>What <see cref="Take"/> returns. A detector fills it too, for <see cref="AddBeat"/>: the two are never at work at once.</summary>
    public readonly Detection Spare = new();
    public int Count;

    /// <summary>Nothing will be added before this position.</summary>
    public long SettledQ8;

    /// <summary>The first finding's position, while there is one.</summary>
    public long FirstQ8;

    public void Settle(long positionQ8) => SettledQ8 = positionQ8 > SettledQ8 ? positionQ8 : SettledQ8;

    /// <summary>Removes the first finding. What is returned holds it until the next call.</summary>
    public Detection Take()
    {
        Detection finding = Spare;
        int[] fields = _fields;
        int at = _first * Stride;
        int head = fields[at];
        finding.PositionQ8 = FirstQ8;
        finding.Kind = (DetectionKind)(head & 3);
        finding.State = (SignalState)((head >> 2) & 3);
        finding.Doubtful = (head & 16) != 0;
        finding.Quality = head >> 5;
        finding.RiseQ8 = fields[at + 1];
        finding.CrestQ8 = fields[at + 2];
        finding.SpanQ8 = fields[at + 3];
        finding.Amplitude = fields[at + 4];
        finding.Shares = fields[at + 5];
        DropFirst();
        return finding;
    }

    public void AddBeat(Detection beat)
    {
        int[] fields = _fields;
        int at = Place(beat.PositionQ8);
        fields[at] = (int)DetectionKind.Beat + (beat.Doubtful ? 16 : 0) + (beat.Quality << 5);
        fields[at + 1] = beat.RiseQ8;
        fields[at + 2] = beat.CrestQ8;
        fields[at + 3] = beat.SpanQ8;
        fields[at + 4] = beat.Amplitude;
        fields[at + 5] = beat.Shares;
    }

    public void Add(DetectionKind kind, long positionQ8, SignalState state) =>
        _fields[Place(positionQ8)] = (int)kind + ((int)state << 2);

    private void DropFirst()
    {
        _first = (_first + 1) % Capacity;
        FirstQ8 = _positionsQ8[_first];
        Count--;
    }

    /// <summary>Should the queue ever fill, its oldest findings become one break, so the loss is flagged.</summary>
    private int Place(long positionQ8)
    {
        if (Count == Capacity)
        {
            DropFirst();
            _fields[_first * Stride] = (int)DetectionKind.Break;
        }

        int slot = (_first + Count++) % Capacity;
        Settle(positionQ8);
        _positionsQ8[slot] = SettledQ8;
        FirstQ8 = _positionsQ8[_first];
        return slot * Stride;
    }
}
