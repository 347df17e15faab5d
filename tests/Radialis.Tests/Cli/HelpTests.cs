using System.Text.RegularExpressions;
using Radialis.Cli;

namespace Radialis.Tests.Cli;

public class HelpTests
{
    public static TheoryData<string> Listed()
    {
        string overview = Command.Succeed("--help").Out;
        return [.. Regex.Matches(overview, "(?m)^  ([a-z-]+)  ").Select(line => line.Groups[1].Value)];
    }

    [Theory]
    [MemberData(nameof(Listed))]
    public void Each_command_is_in_the_docs_and_has_an_example_that_parses(string name)
    {
        string help = Command.Succeed(name, "--help").Out;
        string example = Regex.Match(help, $"Example: radialis ({name}.*)").Groups[1].Value;
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null, interactive: false, CancellationToken.None);
        var root = new System.CommandLine.RootCommand { Overview.Create(name, terminal)! };

        Assert.Empty(root.Parse(example.Trim()).Errors);
        Assert.Contains($"`{name}", File.ReadAllText(Repo.File("docs/commands.md")), StringComparison.Ordinal);
    }

    [Fact]
    public void An_unknown_command_is_wrong_usage()
    {
        Command.Run("synk").AssertFails(2, "no command 'synk'");
        using var version = new RadialisProcess(null, "--version");
        Assert.Matches(@"^\d+\.\d+", version.Wait().Out);
    }
}
