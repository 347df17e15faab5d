using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// A detector's detections, oldest first, until they are taken.
/// They lie in arrays, since each field of an object takes 12 bytes.
/// </summary>
internal sealed class DetectionQueue
{
    // Detections wait under 3.6 s: at most 15 beats, and a state or break for some of them.
    private const int Capacity = 20;

    // Each takes a row of ints: a header, and then these.
    private const int RiseColumn = 1;
    private const int CrestColumn = 2;
    private const int SpanColumn = 3;
    private const int AmplitudeColumn = 4;
    private const int ForceShapeColumn = 5;
    private const int Columns = 6;

    // The header, from its lowest bit: the kind, the state, whether doubtful, and the quality.
    private const int KindMask = 3;
    private const int StateShift = 2;
    private const int StateMask = 3;
    private const int DoubtfulBit = 1 << 4;
    private const int QualityShift = 5;

    private readonly long[] _positionsQ8 = new long[Capacity];
    private readonly int[] _rows = new int[Capacity * Columns];
    private int _first;

    /// <summary>
    /// What <see cref="Take"/> returns. A detector fills it too, for <see cref="AddBeat"/>:
    /// the two are never at work at once.
    /// </summary>
    public readonly Detection Spare = new();
    public int Count;

    /// <summary>Nothing will be added before this position.</summary>
    public long SettledQ8;

    /// <summary>The first detection's position, while there is one.</summary>
    public long FirstQ8;

    public void Settle(long positionQ8)
    {
        if (positionQ8 > SettledQ8)
        {
            SettledQ8 = positionQ8;
        }
    }

    /// <summary>Removes the first detection. What is returned holds it until the next call.</summary>
    public Detection Take()
    {
        Detection detection = Spare;
        int[] rows = _rows;
        int row = _first * Columns;
        int header = rows[row];
        detection.PositionQ8 = FirstQ8;
        detection.Kind = (DetectionKind)(header & KindMask);
        detection.State = (SignalState)((header >> StateShift) & StateMask);
        detection.Doubtful = (header & DoubtfulBit) != 0;
        detection.Quality = header >> QualityShift;
        detection.RiseQ8 = rows[row + RiseColumn];
        detection.CrestQ8 = rows[row + CrestColumn];
        detection.SpanQ8 = rows[row + SpanColumn];
        detection.Amplitude = rows[row + AmplitudeColumn];
        detection.ForceShape = rows[row + ForceShapeColumn];
        DropFirst();
        return detection;
    }

    public void AddBeat(Detection beat)
    {
        int[] rows = _rows;
        int row = AddRow(beat.PositionQ8);
        rows[row] = (int)DetectionKind.Beat + (beat.Doubtful ? DoubtfulBit : 0) + (beat.Quality << QualityShift);
        rows[row + RiseColumn] = beat.RiseQ8;
        rows[row + CrestColumn] = beat.CrestQ8;
        rows[row + SpanColumn] = beat.SpanQ8;
        rows[row + AmplitudeColumn] = beat.Amplitude;
        rows[row + ForceShapeColumn] = beat.ForceShape;
    }

    public void Add(DetectionKind kind, long positionQ8, SignalState state)
    {
        int row = AddRow(positionQ8);
        _rows[row] = (int)kind + ((int)state << StateShift);
    }

    private void DropFirst()
    {
        _first = (_first + 1) % Capacity;
        FirstQ8 = _positionsQ8[_first];
        Count--;
    }

    /// <summary>Should the queue ever fill, its oldest detections become one break, so the loss is flagged.</summary>
    /// <returns>The index of the new row's header.</returns>
    private int AddRow(long positionQ8)
    {
        if (Count == Capacity)
        {
            DropFirst();
            _rows[_first * Columns] = (int)DetectionKind.Break;
        }

        int slot = (_first + Count) % Capacity;
        Count++;
        Settle(positionQ8);
        _positionsQ8[slot] = SettledQ8;
        FirstQ8 = _positionsQ8[_first];
        return slot * Columns;
    }
}
