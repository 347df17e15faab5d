using System.CommandLine;
using Radialis.Core;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Cli.Commands;

/// <summary>What a wearer adds to their days.</summary>
internal static class DiaryCommands
{
    public static Command Note(Terminal terminal)
    {
        var text = new Argument<string?>("text")
        {
            Description = "The note. Without one, the notes are listed.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var at = new Option<string?>("--at") { Description = "When, if not now.", HelpName = "14:05|2030-01-31T14:05" };
        var remove = new Option<long?>("--remove")
        {
            Description = "Remove a note, by its number in the list.",
            HelpName = "N",
        };
        (Option<string?> wearer, Option<string?> store) = (Options.Wearer(), Options.Store());
        Command command = Options.Command(
            "note",
            "Add, list or remove notes, which the page and the report show.",
            "\"Took the tablets\" --at 8:15",
            at,
            remove,
            wearer,
            store
        );
        command.Arguments.Add(text);
        command.SetAction(given => WithHistory(given.GetValue(store), given.GetValue(wearer), history =>
            {
                double nowS = Utc.NowS;
                if (given.GetValue(text) is { } words)
                {
                    history.Diary.AddNote(
                        given.GetValue(at) is { } time ? Utc.Seconds(TypedTime.Past(time, history.Zone(nowS))) : nowS,
                        words
                    );
                    terminal.Print("Noted.");
                }
                else if (given.GetValue(remove) is { } id)
                {
                    terminal.Print(
                        history.Diary.RemoveNote(id)
                            ? "Removed."
                            : throw new ExplainedException(
                                $"{history.Wearer.Name} has no note {id}. See 'radialis note'."
                            )
                    );
                }
                else
                {
                    terminal.PrintTable(
                        ["No.", "Time", "Note"],
                        history
                            .Diary.Notes(TimeRange.Always)
                            .Select(
                                string[] (note) =>
                                    [$"{note.Id}", IsoTime.Format(history.Local(note.TimeS)) ?? "", note.Text]
                            )
                    );
                }
            }));
        return command;
    }

    public static Command Night(Terminal terminal)
    {
        var times = new Argument<string>("times")
        {
            Description = "When you fell asleep and woke, as 23:10-6:45; or 'device' to undo a correction.",
        };
        var morning = new Option<string>("--morning")
        {
            Description = "The day on which that night ended.",
            HelpName = "2030-01-31|today",
            DefaultValueFactory = _ => "today",
        };
        (Option<string?> wearer, Option<string?> store) = (Options.Wearer(), Options.Store());
        Command command = Options.Command(
            "night",
            "Correct a night's sleep times, which the asleep and awake means go by.",
            "23:10-6:45 --morning yesterday",
            morning,
            wearer,
            store
        );
        command.Arguments.Add(times);
        command.SetAction(given =>
            WithHistory(given.GetValue(store), given.GetValue(wearer), history =>
                terminal.Print(
                    NightText.Correct(
                        history,
                        given.GetRequiredValue(morning),
                        given.GetRequiredValue(times) is "device" ? null : given.GetRequiredValue(times)
                    )
                )
            )
        );
        return command;
    }

    private static void WithHistory(string? store, string? wearer, Action<History> work)
    {
        using Database database = Options.OpenStore(store, create: false);
        work(History.Of(database, wearer));
    }
}
