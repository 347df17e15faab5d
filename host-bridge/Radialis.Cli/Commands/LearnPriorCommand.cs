using System.CommandLine;
using Radialis.Analysis.Pressure;
using Radialis.Recordings;
using Radialis.Validation.Scoring;

namespace Radialis.Cli.Commands;

internal sealed class LearnPriorCommand(Terminal terminal)
{
    private readonly Argument<string[]> _folders = new("folder")
    {
        Description =
            "Recordings with ECG and arterial pressure, and PPG if there is one. Each folder is a population.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string?> _out = Options.File("--out", "Where to write the prior.", required: true);
    private readonly Option<string> _credit = new("--credit")
    {
        Description = "Whose data they are, to be kept in the file.",
        HelpName = "TEXT",
        Required = true,
    };

    public Command Create() =>
        CommandBuilder.Build(
            "learn-prior",
            "For developers: learn the population prior that is built in.",
            example: "bedside awake --credit \"...\" --out prior.json",
            [_folders, _out, _credit],
            Run
        );

    private void Run(ParseResult parsed)
    {
        using var output = new OutputFile(parsed.GetValue(_out) ?? "");
        var validation = new FolderValidation(terminal.Progress("Learning"), terminal.Say);
        PriorFile prior = validation.LearnPrior(parsed.GetRequiredValue(_folders), parsed.GetRequiredValue(_credit));
        output.Writer.Write(prior.ToJson());
        output.Commit();
        terminal.Print($"Learned from {prior.HeldOut.Count} patients.");
    }
}
