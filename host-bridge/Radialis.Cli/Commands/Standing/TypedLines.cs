namespace Radialis.Cli.Commands.Standing;

/// <summary>
/// Standard input, for a command that must keep time whether or not anything is typed. A read cannot be cancelled, so
/// all of a command's reading goes through one of these.
/// </summary>
internal sealed class TypedLines(Terminal terminal)
{
    private Task<string?>? _pending;

    public bool HasEnded { get; private set; }

    private Task<string?> Pending => _pending ??= Task.Run(ReadLine);

    /// <returns>Null unless a whole line is waiting.</returns>
    public string? TryTake() => !HasEnded && Pending.IsCompleted ? Take() : null;

    /// <returns>The line that is typed, or null at the end of the input.</returns>
    public string? Ask(string question)
    {
        if (HasEnded)
        {
            return null;
        }

        terminal.Say(question);
        Pending.Wait(terminal.Cancel);
        return Take();
    }

    private string? Take()
    {
        string? line = Pending.GetAwaiter().GetResult();
        _pending = null;
        HasEnded = line is null;
        return line?.Trim();
    }

    private string? ReadLine()
    {
        try
        {
            return terminal.In.ReadLine();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Under nohup, for one, standard input cannot be read.
            return null;
        }
    }
}
