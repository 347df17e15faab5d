using Radialis.Analysis.Standing;
using Radialis.Bridge.Guidance;
using Radialis.Core;
using Radialis.Reporting.Text;

namespace Radialis.Cli.Commands.Standing;

/// <summary>
/// A running test's readings, typed or from a Bluetooth cuff. With no terminal, the input has a line for each reading
/// in turn.
/// </summary>
internal sealed class StandCuffInput(Terminal terminal, TypedLines lines, CuffListener? listener) : IStandCuff
{
    private readonly ReadingSheet _sheet = new();
    private int _pipedLines;
    private bool _isSkipped;
    private bool _hasWarnedOfFall;

    public StandReadings Readings => _sheet.Readings;

    public bool IsAwaited
    {
        get
        {
            // Someone who has typed none of the earlier ones is writing them down, and is asked for them afterwards.
            bool hasEarlier = _sheet.Asked.SkipLast(1).All(point => Readings.At(point) is not null);
            bool mayBeTyped = terminal.CanAsk && !lines.HasEnded && hasEarlier;
            return Readings.At(_sheet.Current) is null && !_isSkipped && (mayBeTyped || listener is not null);
        }
    }

    /// <returns>Null, with the reason said, if the text is no possible reading.</returns>
    public static CuffReading? TryParse(Terminal terminal, string text)
    {
        try
        {
            return CuffReadingText.Parse(text);
        }
        catch (Exception error) when (error is UsageException or ExplainedException)
        {
            terminal.Say(error.Message);
            return null;
        }
    }

    public void Ask(StandPoint point, double nowS)
    {
        _sheet.Ask(point, nowS);
        _isSkipped = false;
        listener?.Start();

        bool isTyped = terminal.CanAsk && listener is null;
        string then = isTyped ? " Type it, such as 122/78, or press Enter to leave it for later." : "";
        terminal.Ring();
        terminal.Say($"Start the cuff now, for the {StandVerdictText.Name(point)} reading.{then}");
    }

    public void NoteStanding(double nowS) => _sheet.StandS = nowS;

    public void Collect(double nowS)
    {
        if (terminal.CanAsk)
        {
            CollectTyped(nowS);
        }
        else
        {
            CollectPiped();
        }

        if (listener?.TryTake() is { } news)
        {
            terminal.Say(news.Reading is { } reading ? _sheet.Enter(reading, nowS) : $"{news.Failure}");
        }

        if (!_hasWarnedOfFall && (Readings.ShowsFall() || Readings.ShowsLowPressure()))
        {
            _hasWarnedOfFall = true;
            terminal.Say("That is a fall, or low. If you feel at all faint, sit or lie down now, and press Ctrl+C.");
        }
    }

    private void CollectTyped(double nowS)
    {
        string? line = lines.TryTake();
        if (line is "")
        {
            _isSkipped = true;
        }
        else if (line is not null && TryParse(terminal, line) is { } reading)
        {
            terminal.Say(_sheet.Enter(reading, nowS));
        }
    }

    // A line that is empty or wrong keeps its place, so that the next is not taken for it.
    private void CollectPiped()
    {
        if (_pipedLines == _sheet.Asked.Count || lines.TryTake() is not { } line)
        {
            return;
        }

        StandPoint point = _sheet.Asked[_pipedLines++];
        if (line != "" && TryParse(terminal, line) is { } reading)
        {
            terminal.Say(_sheet.EnterAt(point, reading));
        }
    }
}
