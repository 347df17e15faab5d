namespace Radialis.Recordings.Wfdb;

/// <summary>
/// The running sum of format 8's first differences. It notes the sum before each block, so that reading can start
/// anywhere.
/// </summary>
internal sealed class SummedSamples : Channel
{
    private const int BlockSamples = 1 << 14;

    private readonly Channel _differences;
    private readonly List<double> _sumBeforeBlock = [];

    public SummedSamples(Channel differences, double initialValue)
        : base(name: "", unit: "", rateHz: 1, differences.Length)
    {
        _differences = differences;
        double[] block = new double[BlockSamples];
        double sum = initialValue;
        for (long first = 0; first < Length; first += BlockSamples)
        {
            _sumBeforeBlock.Add(sum);
            differences.Read(first, block);
            sum += block.Sum();
        }
    }

    protected override void ReadInside(long first, Span<double> values)
    {
        double[] earlierInBlock = new double[first % BlockSamples];
        _differences.Read(first - earlierInBlock.Length, earlierInBlock);
        _differences.Read(first, values);
        double sum = _sumBeforeBlock[(int)(first / BlockSamples)] + earlierInBlock.Sum();
        foreach (ref double value in values)
        {
            sum += value;
            value = sum;
        }
    }
}
