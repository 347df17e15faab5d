namespace Radialis.Core;

internal static class Counted
{
    /// <summary>As in "1 beat" and "1,204 beats".</summary>
    public static string Of(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";
}
