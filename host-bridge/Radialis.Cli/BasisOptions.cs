using System.CommandLine;
using Radialis.Core;

namespace Radialis.Cli;

/// <summary>The options that choose between hindsight's pressures and the device's own.</summary>
/// <param name="reestimateHelp">What <c>--re-estimate</c> does, if hindsight is not already the default.</param>
internal sealed class BasisOptions(string reestimateHelp = "Estimate from all the cuff readings. This is the default.")
{
    private readonly Option<bool> _reestimate = new("--re-estimate") { Description = reestimateHelp };
    private readonly Option<bool> _asLogged = new("--as-logged")
    {
        Description = "Give the pressures that the device gave at the time, which no later cuff reading changes.",
    };

    public Option[] All => [_reestimate, _asLogged];

    public bool Reestimates(ParseResult parsed) => !IsAsLogged(parsed) && parsed.GetValue(_reestimate);

    public bool IsAsLogged(ParseResult parsed)
    {
        bool isAsLogged = parsed.GetValue(_asLogged);
        if (isAsLogged && parsed.GetValue(_reestimate))
        {
            throw new UsageException("--re-estimate and --as-logged ask for opposite things. Choose one.");
        }

        return isAsLogged;
    }
}
