namespace Radialis.Signals;

/// <summary>A detector's findings, oldest first, until the pairer takes them.</summary>
internal sealed class FindingQueue
{
    // The other detector lags by under 3 s: at most 15 beats, and a state or break for some of them.
    private const int Capacity = 32;

    private readonly Finding[] _slots = new Finding[Capacity];
    private int _first;

    public FindingQueue()
    {
        for (int i = 0; i < Capacity; i++)
        {
            _slots[i] = new Finding();
        }
    }

    public int Count;

    /// <summary>Nothing will be added before this position.</summary>
    public long SettledQ8;

    public Finding First() => _slots[_first];

    public void RemoveFirst()
    {
        _first = (_first + 1) % Capacity;
        Count--;
    }

    /// <summary>Should the queue ever fill, its oldest findings become one break, so the loss is flagged.</summary>
    public Finding Add(FindingKind kind, long positionQ8)
    {
        if (Count == Capacity)
        {
            RemoveFirst();
            First().Kind = FindingKind.Break;
        }

        Finding finding = _slots[(_first + Count++) % Capacity];
        finding.Kind = kind;
        SettledQ8 = positionQ8 > SettledQ8 ? positionQ8 : SettledQ8;
        finding.PositionQ8 = SettledQ8;
        return finding;
    }
}
