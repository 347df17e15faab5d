using System.CommandLine;

namespace Radialis.Cli;

/// <summary>
/// Each command is a class with its options as fields, a <c>Create</c> that calls <see cref="Build"/>, and a
/// <c>Run</c>. <see cref="Commands.BackupCommand"/> is a short one to copy.
/// </summary>
internal static class CommandBuilder
{
    /// <param name="name">What is typed after <c>radialis</c>.</param>
    /// <param name="description">The first line of its help.</param>
    /// <param name="example">What follows the name in the help's example. A test checks that it parses.</param>
    /// <param name="symbols">Its arguments and options, in the order of its help.</param>
    /// <param name="run">Fails by throwing. <see cref="Program"/> turns that into a message and an exit code.</param>
    public static Command Build(
        string name,
        string description,
        string example,
        Symbol[] symbols,
        Action<ParseResult> run
    )
    {
        var command = new Command(name, $"{description}\nExample: radialis {name} {example}".TrimEnd());
        foreach (Symbol symbol in symbols)
        {
            if (symbol is Argument argument)
            {
                command.Add(argument);
            }
            else
            {
                command.Add((Option)symbol);
            }
        }

        command.SetAction(run);
        return command;
    }
}
