namespace Radialis.Benchmarks.Budget;

/// <summary>
/// What instrumented code calls. It is public only so that such code may. One interpreter runs at a time, so nothing is
/// locked.
/// </summary>
public static class Meter
{
    private const int MostMethods = 2048;

    private static long _passStart;

    /// <summary>Off while the bridge, which shares the protocol's code, is running.</summary>
    internal static bool IsOn { get; set; }

    internal static long Units { get; private set; }

    internal static long[] ByMethod { get; } = new long[MostMethods];

    internal static long WorstPass { get; set; }

    internal static long Allocations { get; private set; }

    /// <summary>The firmware's loop, from which all its objects can be reached.</summary>
    internal static object? Loop { get; private set; }

    /// <summary>Told of each block's units, to turn them into time.</summary>
    internal static Action<int>? Charge { get; set; }

    /// <summary>Called as each straight run of instructions begins.</summary>
    public static void Add(int method, int units)
    {
        if (IsOn)
        {
            Units += units;
            ByMethod[method] += units;
            Charge?.Invoke(units);
        }
    }

    public static void Allocate() => Allocations += IsOn ? 1 : 0;

    public static void BeginPass(object loop) => (Loop, _passStart) = (loop, Units);

    public static void EndPass() => WorstPass = Math.Max(WorstPass, Units - _passStart);
}
