using CsCheck;

namespace Radialis.Tests.Support;

internal static class Seeded
{
    /// <summary>Checks a property on the same generated cases in every run.</summary>
    public static void Check<T>(this Gen<T> generator, Action<T> property, int cases = 200)
    {
        var random = new PCG(1, 2030);
        for (int i = 0; i < cases; i++)
        {
            T value = generator.Generate(random, null, out _);
            Exception? failure = Xunit.Record.Exception(() => property(value));
            Assert.True(failure is null, failure is null ? null : $"Case {i}, {CsCheck.Check.Print(value)}: {failure}");
        }
    }
}
