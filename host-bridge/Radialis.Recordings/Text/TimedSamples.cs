namespace Radialis.Recordings.Text;

/// <summary>One column's values with their times, as they stood in the file.</summary>
internal sealed class TimedSamples : IDisposable
{
    private readonly SpoolFile _spool = new();

    public long Count => _spool.Count / 2;

    public double FirstS { get; private set; }

    public double LastS { get; private set; }

    /// <returns>False when the time is not after the last.</returns>
    public bool TryAdd(double timeS, double value)
    {
        if (Count > 0 && timeS <= LastS)
        {
            return false;
        }

        FirstS = Count == 0 ? timeS : FirstS;
        LastS = timeS;
        _spool.Add(timeS);
        _spool.Add(value);
        return true;
    }

    /// <summary>Times count from the first.</summary>
    public IEnumerable<(double TimeS, double Value)> All()
    {
        double[] block = new double[8192];
        for (long done = 0; done < _spool.Count; done += block.Length)
        {
            int count = _spool.Read(done, block);
            for (int i = 0; i < count; i += 2)
            {
                yield return (block[i] - FirstS, block[i + 1]);
            }
        }
    }

    public IEnumerable<double> StepsS()
    {
        double previousS = double.NaN;
        foreach ((double timeS, _) in All())
        {
            if (!double.IsNaN(previousS))
            {
                yield return timeS - previousS;
            }

            previousS = timeS;
        }
    }

    public void Dispose() => _spool.Dispose();
}
