using CsCheck;

namespace Radialis.Tests.Recordings;

internal static class TextEdits
{
    /// <summary>Versions of a text in which, at one place, a few characters go and up to four others come.</summary>
    public static Gen<string> Of(string text, int lastPlace, int mostRemoved, string alphabet) =>
        Gen.Select(
            Gen.Int[0, lastPlace],
            Gen.Int[0, mostRemoved],
            Gen.Char[alphabet].Array[0, 4],
            (place, removed, inserted) => text.Remove(place, removed).Insert(place, new string(inserted))
        );
}
