using System.Globalization;
using NodaTime;
using Radialis.Core;
using Radialis.Reporting.Pages;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Dashboard.Views;

/// <summary>One request's hold on the store: whose days, and what it asked for.</summary>
internal sealed class ViewRequest
{
    private readonly Func<string, string?> _given;

    private ViewRequest(Database database, List<Wearer> wearers, Func<string, string?> given)
    {
        (Database, _given, Wearers) = (database, given, wearers);
        Wearer wearer = this["wearer"] is not { } id
            ? Wearers[0]
            : Wearers.Find(one => $"{one.Id}" == id)
                ?? throw new ExplainedException(
                    "That wearer is no longer in the store. Open the dashboard's first page again."
                );
        History = new History(database, wearer);
    }

    public Database Database { get; }

    public List<Wearer> Wearers { get; }

    public History History { get; }

    public Diary Diary => History.Diary;

    public Wearer Wearer => History.Wearer;

    /// <summary>Null when it is missing or blank.</summary>
    public string? this[string name] => _given(name)?.Trim() is [_, ..] text ? text : null;

    /// <summary>The date that was asked for, or else the last 24 hours stored.</summary>
    public ZonedRange Day =>
        this["date"] is { } date ? ZonedRange.Parse(date, date, History) : ZonedRange.Latest(History);

    /// <summary>The field that keeps a form with its wearer.</summary>
    public string WearerField =>
        Wearers.Count > 1 ? $"<input type=\"hidden\" name=\"wearer\" value=\"{Wearer.Id}\">" : "";

    /// <param name="database">Null when there is no store yet.</param>
    /// <param name="given">A field of the form or the query, by name.</param>
    /// <returns>Null until the store has a wearer.</returns>
    public static ViewRequest? To(Database? database, Func<string, string?> given) =>
        database is not null && new Wearers(database).All() is [_, ..] wearers
            ? new ViewRequest(database, wearers, given)
            : null;

    public double? Number(string name, double low, double high) =>
        this[name] is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && value >= low
        && value <= high
            ? value
        : throw new UsageException($"'{name}' takes a number from {low} to {high}, not '{text}'.");

    /// <summary>The time in the form's <c>at</c> field, or now.</summary>
    public double AtS() =>
        this["at"] is { } text ? Utc.Seconds(TypedTime.Past(text, History.Zone(Utc.NowS))) : Utc.NowS;

    /// <summary>An address that stays with this wearer, fit for an attribute.</summary>
    public string Link(string path, params string[] query) =>
        query.Concat(Wearers.Count > 1 ? [$"wearer={Wearer.Id}"] : []).ToArray() is [_, ..] parts
            ? Html.Text($"{path}?{string.Join('&', parts)}")
            : path;

    /// <summary>The way to the day before, the day after, and any other.</summary>
    public string DayPicker(string path, ZonedRange day)
    {
        LocalDate date = day.Zone.Local(day.Range.FromS).Date;
        string To(LocalDate other, string name) =>
            $"<a class=\"button\" href=\"{Link(path, $"date={other:yyyy-MM-dd}")}\">{name}</a>";
        return $"""
            <form class="row" action="{path}">{WearerField}{To(date.PlusDays(-1), "‹ Day before")}
            <input type="date" name="date" aria-label="Date" value="{date:yyyy-MM-dd}" required><button>Show</button>
            {To(date.PlusDays(1), "Day after ›")}<a class="button" href="{Link(path)}">Last 24 hours</a></form>
            """;
    }
}
