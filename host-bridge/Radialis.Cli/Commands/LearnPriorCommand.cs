using System.CommandLine;
using Radialis.Analysis.Pressure;
using Radialis.Recordings;
using Radialis.Validation.Scoring;

namespace Radialis.Cli.Commands;

internal static class LearnPriorCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("folder") { Description = "Recordings with ECG, PPG and arterial pressure." };
        Option<string?> outPath = Options.File("--out", "Where to write the prior.", required: true);
        var credit = new Option<string>("--credit")
        {
            Description = "Whose data they are, to be kept in the file.",
            HelpName = "TEXT",
            Required = true,
        };
        Command command = Options.Command(
            "learn-prior",
            "For developers: learn the population prior that is built in.",
            "data --credit \"...\" --out prior.json",
            outPath,
            credit
        );
        command.Arguments.Add(folder);
        command.SetAction(given =>
        {
            using var output = new OutputFile(given.GetValue(outPath) ?? "");
            PriorFile prior = new FolderValidation(terminal.Progress("Learning"), terminal.Say).LearnPrior(
                given.GetRequiredValue(folder),
                given.GetRequiredValue(credit)
            );
            output.Writer.Write(prior.ToJson());
            output.Commit();
            terminal.Print($"Learned from {prior.HeldOut.Count} patients.");
        });
        return command;
    }
}
