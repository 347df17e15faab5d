using System.CommandLine;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Cli.Commands;

internal sealed class NoteCommand(Terminal terminal)
{
    private readonly Argument<string?> _text = new("text")
    {
        Description = "The note. Without one, the notes are listed.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string?> _at = Options.At("When, if not now.");
    private readonly Option<long?> _remove = new("--remove")
    {
        Description = "Remove a note, by its number in the list.",
        HelpName = "N",
    };
    private readonly Option<string?> _wearer = Options.Wearer();
    private readonly Option<string?> _store = Options.Store();

    public Command Create() =>
        CommandBuilder.Build(
            "note",
            "Add, list or remove notes, which the page and the report show.",
            example: "\"Took the tablets\" --at 8:15",
            [_text, _at, _remove, _wearer, _store],
            Run
        );

    private void Run(ParseResult parsed)
    {
        if (parsed.GetValue(_text) is not null && parsed.GetValue(_remove) is not null)
        {
            throw new UsageException("Give a note to add, or --remove, but not both.");
        }

        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: false);
        History history = History.Of(database, parsed.GetValue(_wearer));
        if (parsed.GetValue(_text) is { } text)
        {
            Add(history, text, parsed.GetValue(_at));
        }
        else if (parsed.GetValue(_remove) is { } id)
        {
            Remove(history, id);
        }
        else
        {
            List(history);
        }
    }

    private void Add(History history, string text, string? typedTime)
    {
        double nowS = Utc.NowS;
        double timeS = typedTime is null ? nowS : Utc.Seconds(TypedTime.Past(typedTime, history.Zone(nowS)));
        history.Diary.AddNote(timeS, text);
        terminal.Print("Noted.");
    }

    private void Remove(History history, long id)
    {
        if (!history.Diary.RemoveNote(id))
        {
            throw new ExplainedException($"{history.Wearer.Name} has no note {id}. See 'radialis note'.");
        }

        terminal.Print("Removed.");
    }

    private void List(History history)
    {
        List<Note> notes = history.Diary.Notes(TimeRange.Always);
        terminal.PrintTable(["No.", "Time", "Note"], notes.Select(note => Row(note, history)));
    }

    private static string[] Row(Note note, History history) =>
        [$"{note.Id}", IsoTime.Format(history.Local(note.TimeS)) ?? "", note.Text];
}
