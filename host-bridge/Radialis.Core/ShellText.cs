namespace Radialis.Core;

/// <summary>Names and paths as they must be typed, for the commands that messages suggest.</summary>
internal static class ShellText
{
    /// <summary>
    /// Leaves a plain word as it is. Anything else stays one word, and runs nothing, when it is pasted.
    /// </summary>
    public static string Quote(string text)
    {
        bool IsPlain(char c) => char.IsLetterOrDigit(c) || "-_./:+".Contains(c) || c == Path.DirectorySeparatorChar;

        if (text.Length > 0 && text.All(IsPlain))
        {
            return text;
        }

        // A shell reads these even between double quotes.
        if (text.AsSpan().ContainsAny("\"$`!") || (text.Contains('\\') && !OperatingSystem.IsWindows()))
        {
            string apostrophe = OperatingSystem.IsWindows() ? "''" : @"'\''";
            return $"'{text.Replace("'", apostrophe, StringComparison.Ordinal)}'";
        }

        return $"\"{text}\"";
    }
}
