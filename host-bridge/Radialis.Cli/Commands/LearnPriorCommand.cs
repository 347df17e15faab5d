using System.CommandLine;
using Radialis.Analysis.Pressure;
using Radialis.Recordings;
using Radialis.Validation.Scoring;

namespace Radialis.Cli.Commands;

internal sealed class LearnPriorCommand(Terminal terminal)
{
    private readonly Argument<string> _folder = new("folder")
    {
        Description = "Recordings with ECG, PPG and arterial pressure.",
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
            example: "data --credit \"...\" --out prior.json",
            [_folder, _out, _credit],
            Run
        );

    private void Run(ParseResult parsed)
    {
        using var output = new OutputFile(parsed.GetValue(_out) ?? "");
        var validation = new FolderValidation(terminal.Progress("Learning"), terminal.Say);
        PriorFile prior = validation.LearnPrior(parsed.GetRequiredValue(_folder), parsed.GetRequiredValue(_credit));
        output.Writer.Write(prior.ToJson());
        output.Commit();
        terminal.Print($"Learned from {prior.HeldOut.Count} patients.");
    }
}
