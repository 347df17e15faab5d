using System.Globalization;
using Radialis.Core;
using Radialis.Dashboard.Layout;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Dashboard.Views;

/// <summary>One request's hold on the store: whose days, and what it asked for.</summary>
internal sealed class ViewRequest
{
    // In the year 2191.
    private const double LatestTimeS = 7e9;
    private const double LargestId = 1e15;

    private readonly Func<string, string?> _readField;

    private ViewRequest(Database database, List<Wearer> wearers, Func<string, string?> readField, bool asLogged)
    {
        _readField = readField;
        Database = database;
        Wearers = wearers;
        History = new History(database, ChooseWearer(), asLogged);
        Links = wearers.Count > 1 ? new WearerLinks(Wearer.Id) : WearerLinks.None;
    }

    public Database Database { get; }

    public List<Wearer> Wearers { get; }

    public History History { get; }

    public Diary Diary => History.Diary;

    public Wearer Wearer => History.Wearer;

    public WearerLinks Links { get; }

    /// <summary>A field's text, or null when it is missing or blank.</summary>
    public string? this[string name] => PostedForm.Trimmed(_readField(name));

    /// <param name="database">Null when there is no store yet.</param>
    /// <param name="readField">Gives a field of the form or the query, by name.</param>
    /// <param name="asLogged">Whether pressures are the device's own.</param>
    /// <returns>Null until the store has a wearer.</returns>
    public static ViewRequest? To(Database? database, Func<string, string?> readField, bool asLogged)
    {
        if (database is null)
        {
            return null;
        }

        List<Wearer> wearers = new Wearers(database).All();
        return wearers.Count == 0 ? null : new ViewRequest(database, wearers, readField, asLogged);
    }

    /// <summary>Reads the same history on another thread, through a connection of its own.</summary>
    public Task<T> ReadMeanwhile<T>(Func<History, T> read) =>
        Task.Run(() =>
        {
            using Database database = Database.Open(Database.Path, create: false);
            return read(new History(database, Wearer, asLogged: History.Basis == PressureBasis.AsLogged));
        });

    /// <summary>The day in the <c>date</c> field, or else the last 24 hours stored.</summary>
    public ZonedRange Day() =>
        this["date"] is { } date ? ZonedRange.Parse(date, date, History) : ZonedRange.Latest(History);

    /// <summary>The time that was typed in the <c>at</c> field, or now.</summary>
    public double AtS() =>
        this["at"] is { } text ? Utc.Seconds(TypedTime.Past(text, History.Zone(Utc.NowS))) : Utc.NowS;

    /// <summary>The number in the <c>id</c> field, or 0, which no row of the store has.</summary>
    public long Id() => (long)(Number("id", 0, LargestId) ?? 0);

    /// <summary>A field in seconds since 1970.</summary>
    public double? UtcS(string name) => Number(name, 0, LatestTimeS);

    public double? Number(string name, double low, double high)
    {
        if (this[name] is not { } text)
        {
            return null;
        }

        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (isNumber && value >= low && value <= high)
        {
            return value;
        }

        throw new UsageException($"'{name}' takes a number from {low} to {high}, not '{text}'.");
    }

    private Wearer ChooseWearer()
    {
        if (this["wearer"] is not { } id)
        {
            return Wearers[0];
        }

        const string Gone = "That wearer is no longer in the store. Open the dashboard's first page again.";
        return Wearers.Find(wearer => $"{wearer.Id}" == id) ?? throw new ExplainedException(Gone);
    }
}
