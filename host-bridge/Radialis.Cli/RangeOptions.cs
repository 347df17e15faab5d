using System.CommandLine;
using Radialis.Store.Days;

namespace Radialis.Cli;

/// <summary>The options of a command that works on some of a wearer's days.</summary>
/// <param name="otherwise">What the command works on when neither end is given, for its help.</param>
internal sealed class RangeOptions(string otherwise)
{
    private readonly Option<string?> _from = new("--from")
    {
        Description = $"The first day, or a time. With neither this nor --to, {otherwise}.",
        HelpName = "2030-01-31|today",
    };
    private readonly Option<string?> _to = new("--to")
    {
        Description = "The last day, which is included, or a time.",
        HelpName = "2030-01-31|today",
    };

    public Option[] All => [_from, _to];

    public bool AreGiven(ParseResult parsed) => parsed.GetValue(_from) is not null || parsed.GetValue(_to) is not null;

    /// <summary>With neither end given, all that is stored.</summary>
    public ZonedRange Read(ParseResult parsed, History history) =>
        ZonedRange.Parse(parsed.GetValue(_from), parsed.GetValue(_to), history);

    public ZonedRange ReadOrLatest(ParseResult parsed, History history) =>
        AreGiven(parsed) ? Read(parsed, history) : ZonedRange.Latest(history);
}
