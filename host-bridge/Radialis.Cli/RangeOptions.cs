using System.CommandLine;
using Radialis.Store.Days;

namespace Radialis.Cli;

/// <summary>The options of a command that works on some of a wearer's days.</summary>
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

    public bool AreGiven(ParseResult given) => given.GetValue(_from) is not null || given.GetValue(_to) is not null;

    /// <summary>With neither end given, all that is stored.</summary>
    public ZonedRange Read(ParseResult given, History history) =>
        ZonedRange.Parse(given.GetValue(_from), given.GetValue(_to), history);

    public ZonedRange ReadOrLatest(ParseResult given, History history) =>
        AreGiven(given) ? Read(given, history) : ZonedRange.Latest(history);
}
