using Radialis.Analysis.Standing;
using Radialis.Bridge.Guidance;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Cli.Commands.Standing;

/// <summary>The guided test as a wearer meets it, from the warning to the result.</summary>
internal sealed class GuidedStandTest(Terminal terminal, Database database, StandUpPrinter printer)
{
    private const string Safety =
        "Standing up can make you faint. Have someone with you, and stand beside the bed with something to hold. "
        + "If you feel dizzy, sit or lie down at once. "
        + "Do not take this test alone if you have fainted or fallen lately.";

    private const string CuffAdvice =
        "Put a cuff on the arm without the device, and keep it level with your heart. Only its readings can rule a "
        + "fall out. You need not type while you stand: you can write them down, and enter them afterwards.";

    private readonly TypedLines _lines = new(terminal);

    public bool AsksForReadings { get; init; } = true;

    /// <summary>Null unless the readings come by Bluetooth.</summary>
    public CuffListener? Listener { get; init; }

    public bool AsLogged { get; init; }

    /// <summary>Prints what there is even of a test that was cut short, and then fails with what to do next.</summary>
    public void Run(Coach coach, double lyingS, double standingS)
    {
        terminal.Say(AsksForReadings ? $"{Safety}\n{CuffAdvice}" : Safety);
        IStandCuff? cuff = AsksForReadings ? new StandCuffInput(terminal, _lines, Listener) : null;
        StandOutcome outcome = coach.StandTest(new StandPlan(lyingS, standingS, cuff) { WaitWithoutLink = Wait });

        var history = new History(database, new Wearers(database).Get(outcome.WearerId), AsLogged);
        bool reviews = AsksForReadings && terminal.CanAsk && !outcome.WasStopped;
        StandTest test = reviews ? Review(history, outcome.Test) : outcome.Test;
        StandUp result = printer.Print(history, test);
        terminal.Say(HowToAmend(history, test, result));

        const string SyncNext = "The test is stored, and the next 'radialis sync' adds what the device measured.";
        if (outcome.WasStopped)
        {
            throw new ExplainedException(
                $"Stopped before the end. Stay seated or lying until you feel well. {SyncNext}"
            );
        }

        if (outcome.LinkFailure is { } failure)
        {
            throw new ExplainedException($"{failure} {SyncNext}");
        }

        if (result.Curve.Count == 0 && test.Cuff == StandReadings.None)
        {
            throw new ExplainedException("There are no beats around that time. Check that the sensors were on.");
        }
    }

    private void Wait(TimeSpan duration)
    {
        terminal.Cancel.WaitHandle.WaitOne(duration);
        terminal.Cancel.ThrowIfCancellationRequested();
    }

    private StandTest Review(History history, StandTest test)
    {
        var review = new StandReview(terminal, _lines, history.Diary.StandTests, test);
        try
        {
            review.Run();
        }
        catch (OperationCanceledException)
        {
            // The test itself is over, so Ctrl+C only ends the questions.
        }

        return review.Test;
    }

    private string HowToAmend(History history, StandTest test, StandUp result)
    {
        string store = database.Path == Database.DefaultPath ? "" : $" --db {ShellText.Quote(database.Path)}";
        string wearer =
            new Wearers(database).All().Count > 1 ? $" --wearer {ShellText.Quote(history.Wearer.Name)}" : "";
        string at = $"--at {history.Local(test.Standing.FromS):uuuu-MM-dd'T'HH:mm}";
        string command = $"radialis standtest {at}{wearer}{store}";
        const string Readings = "--lying, --at-1-min or --at-3-min, and the reading";
        string how =
            result.Reason == StandReason.RiseNotSeen
                ? $"If you did get up and stay up, run '{command} --stood yes'."
                : $"To add or correct a reading, run '{command}' with {Readings}.";
        return $"The test is stored for {history.Wearer.Name}. {how}";
    }
}
