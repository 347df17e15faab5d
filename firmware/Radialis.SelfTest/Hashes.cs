namespace Radialis.SelfTest;

/// <summary>In the order that data flow, so the first that differs is where to look.</summary>
internal enum Stage
{
    Drivers,
    Detectors,
    Arm,
    Pressure,
    Log,
    Protocol,
}

/// <summary>A running hash of each stage's output. Products wrap, as FNV's are meant to.</summary>
internal sealed class Hashes
{
    private const int Prime = 16_777_619;

    private readonly int[] _sums = new int[(int)Stage.Protocol + 1];

    public int Of(Stage stage) => _sums[(int)stage] & int.MaxValue;

    public void Add(Stage stage, int value)
    {
        int sum = _sums[(int)stage];
        _sums[(int)stage] = (sum ^ value) * Prime + (sum >> 15) + 1;
    }

    public void Add(Stage stage, int[] values, int count)
    {
        for (int i = 0; i < count; i++)
        {
            Add(stage, values[i]);
        }
    }

    public void Add(Stage stage, byte[] bytes, int count)
    {
        for (int i = 0; i < count; i++)
        {
            Add(stage, bytes[i]);
        }
    }
}
