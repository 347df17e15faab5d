using System.CommandLine;
using System.Globalization;
using Radialis.Core;

namespace Radialis.Cli.Commands.Calibrate;

/// <summary>
/// <c>--confirm</c>, which stands alone, or before a stored reading's number, or before a new reading.
/// </summary>
internal sealed class ConfirmOption
{
    public Option<string?> Option { get; } =
        new("--confirm")
        {
            Description =
                "Use a reading even though it is far from the others: what is being added, "
                + "or the one with this number, or else the latest that is held.",
            HelpName = "N",
            Arity = ArgumentArity.ZeroOrOne,
        };

    public bool IsGiven(ParseResult parsed) => parsed.GetResult(Option) is not null;

    /// <summary>In <c>--confirm 212/78</c>, the parser takes the reading for the option's value.</summary>
    public string? TypedReading(ParseResult parsed)
    {
        string? value = parsed.GetValue(Option);
        return value?.Contains('/', StringComparison.Ordinal) == true ? value : null;
    }

    public long? Id(ParseResult parsed)
    {
        if (parsed.GetValue(Option) is not { } text || TypedReading(parsed) is not null)
        {
            return null;
        }

        return long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long id)
            ? id
            : throw new UsageException($"--confirm takes a reading's number in the list, not '{text}'.");
    }
}
