using Radialis.Core;
using Radialis.Protocol;
using Radialis.Reporting.Strips;
using Radialis.Store.Days;
using Radialis.Store.Strips;

namespace Radialis.Dashboard.Views.Day;

/// <summary>A day's strips of ECG, and its presses of the button that kept none.</summary>
internal sealed class StripsModel
{
    private const int MostListedPresses = 8;

    public StripsModel(ViewRequest request, ZonedRange day)
    {
        var strips = new EcgStrips(request.Database, request.History);
        IEnumerable<EcgStrip> readable = strips.In(day.EventRange).Select(strips.Read).OfType<EcgStrip>();
        Strips = [.. readable.Select(strip => new StripModel(strip, request.History, day))];

        List<TimedEvent> presses = request.History.Events.In(EventCode.Mark, day.EventRange);
        presses.RemoveAll(press => Strips.Exists(strip => strip.Shows(press.TimeS)));
        PressesWithoutEcg = presses.Count == 0 ? null : Describe(presses, day);
    }

    /// <summary>In time order.</summary>
    public List<StripModel> Strips { get; }

    /// <summary>Their times, or null if there were none.</summary>
    public string? PressesWithoutEcg { get; }

    private static string Describe(List<TimedEvent> presses, ZonedRange day)
    {
        IEnumerable<string> times = presses
            .Take(MostListedPresses)
            .Select(press => day.Format(press.TimeS, "HH:mm:ss"));
        int unlisted = presses.Count - MostListedPresses;
        return string.Join(", ", times) + (unlisted > 0 ? $" and {Counted.Of(unlisted, "later time")}" : "");
    }
}
