using System.Collections.Concurrent;

namespace Radialis.Bridge.Bluetooth;

/// <summary>Values that a device sends in one burst, with nothing to mark the last.</summary>
internal sealed class Indications
{
    private const int FirstWaitSeconds = 15;
    private const int QuietSeconds = 2;
    private const int LongestSeconds = 90;

    private readonly ConcurrentQueue<byte[]> _values = new();

    public void Add(byte[] value) => _values.Enqueue(value);

    public async Task<IReadOnlyList<byte[]>> UntilQuietAsync(CancellationToken cancel)
    {
        for (
            int second = 0, quiet = 0;
            second < LongestSeconds && quiet < (_values.IsEmpty ? FirstWaitSeconds : QuietSeconds);
            second++
        )
        {
            int before = _values.Count;
            await Task.Delay(1000, cancel);
            quiet = _values.Count > before ? 0 : quiet + 1;
        }

        return [.. _values];
    }
}
