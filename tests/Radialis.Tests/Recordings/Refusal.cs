using Radialis.Core;

namespace Radialis.Tests.Recordings;

/// <summary>Checks on how a reader refuses a file.</summary>
internal static class Refusal
{
    public static void AssertSays(string saying, Action read)
    {
        ExplainedException refusal = Assert.Throws<ExplainedException>(read);

        Assert.Contains(saying, refusal.Message, StringComparison.Ordinal);
    }

    public static void AssertNoneOrExplained(Action read)
    {
        Exception? error = Record.Exception(read);

        Assert.True(error is null or ExplainedException, error?.ToString());
    }
}
