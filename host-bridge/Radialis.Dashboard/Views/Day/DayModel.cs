using NodaTime;
using Radialis.Core;
using Radialis.Store.Days;

namespace Radialis.Dashboard.Views.Day;

/// <summary>The day that was asked for. Its range and its summary are worked out here, once.</summary>
internal sealed class DayModel
{
    public DayModel(ViewRequest request)
    {
        Day = request.Day();
        UndatedHours = request.History.UndatedHours;

        DaySummary summary = DaySummary.Of(request.History, Day);
        Worn = summary.Means.Count == 0 ? null : new WornDayModel(request, Day, summary);
        Strips = new StripsModel(request, Day);
    }

    public ZonedRange Day { get; }

    public LocalDate Date => Day.Zone.Local(Day.Range.FromS).Date;

    public int UndatedHours { get; }

    /// <summary>Null if the day has no beats.</summary>
    public WornDayModel? Worn { get; }

    public StripsModel Strips { get; }
}
