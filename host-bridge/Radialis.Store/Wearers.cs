using Radialis.Analysis;
using Radialis.Analysis.Pressure;
using Radialis.Core;

namespace Radialis.Store;

/// <summary>The people whose beats the store holds.</summary>
internal sealed class Wearers(Database database)
{
    public List<Wearer> All()
    {
        const string Sql = """
            SELECT id, name, model, height_cm, raise_slope_ms, raise_curve_ms,
                alert_change, alert_sbp_below, alert_map_below, alert_sbp_above, alert_minutes,
                removed_reading OR EXISTS (
                    SELECT 1 FROM cuff_readings WHERE wearer_id = wearers.id AND features IS NOT NULL) AS had_reading
            FROM wearers
            ORDER BY id
            """;
        return [.. database.Query(Sql, Read)];
    }

    public Wearer Get(long id) => All().First(wearer => wearer.Id == id);

    /// <param name="name">Null for the only one.</param>
    public Wearer Choose(string? name)
    {
        List<Wearer> wearers = All();
        if (wearers.Count == 0)
        {
            throw new ExplainedException(
                $"{database.Path} knows no wearer yet. Run 'radialis sync' once with the device near."
            );
        }

        List<Wearer> matches = wearers.FindAll(wearer => name is null || wearer.Name == name);
        if (matches.Count == 1)
        {
            return matches[0];
        }

        string names = string.Join(", ", wearers.Select(wearer => wearer.Name));
        throw new ExplainedException(
            name is null
                ? $"The store has several wearers: {names}. Choose one with --wearer."
                : $"The store has no wearer '{name}'. It has: {names}."
        );
    }

    /// <summary>Adds a wearer who goes by a device's name, with a number if that is taken.</summary>
    /// <returns>Their id.</returns>
    public long AddUnnamed(string deviceName) => FindOrAdd(FreeName(deviceName, alsoTaken: [])).Id;

    /// <summary>The name, with a number after it if a wearer has it already, or it is among some others.</summary>
    public string FreeName(string wanted, IEnumerable<string> alsoTaken)
    {
        HashSet<string> taken = [.. alsoTaken, .. All().Select(wearer => wearer.Name)];
        string name = wanted;
        for (int number = 2; taken.Contains(name); number++)
        {
            name = $"{wanted} ({number})";
        }

        return name;
    }

    public Wearer FindOrAdd(string name)
    {
        Insert(name);
        return All().First(wearer => wearer.Name == name);
    }

    /// <summary>Adds a wearer with the usual settings, if the name is new.</summary>
    /// <param name="name">Theirs.</param>
    /// <param name="id">Null takes the next that is free.</param>
    public void Insert(string name, long? id = null)
    {
        const string Sql = """
            INSERT OR IGNORE INTO wearers (
                id, name, model, height_cm,
                alert_change, alert_sbp_below, alert_map_below, alert_sbp_above, alert_minutes)
            VALUES (
                nullif(@id, 0), @name, @model, @heightCm,
                @alertChange, @alertSbpBelow, @alertMapBelow, @alertSbpAbove, @alertMinutes)
            """;
        var wearer = new Wearer(id ?? 0, name, ModelKind.Radialis, ModelFitter.UsualHeightCm, new AlertLimits());
        database.ExecuteAndCommit(Sql, ParametersOf(wearer));
    }

    /// <summary>Stores a wearer's settings, but not their name.</summary>
    public void Save(Wearer wearer)
    {
        const string Sql = """
            UPDATE wearers
            SET model = @model,
                height_cm = @heightCm,
                alert_change = @alertChange,
                alert_sbp_below = @alertSbpBelow,
                alert_map_below = @alertMapBelow,
                alert_sbp_above = @alertSbpAbove,
                alert_minutes = @alertMinutes,
                raise_slope_ms = @raiseSlopeMs,
                raise_curve_ms = @raiseCurveMs
            WHERE id = @id
            """;
        database.ExecuteAndCommit(Sql, ParametersOf(wearer));
    }

    /// <returns>False when the name is someone else's.</returns>
    public bool TryRename(long id, string name)
    {
        const string Sql = """
            UPDATE OR IGNORE wearers
            SET name = @name
            WHERE id = @id
            """;
        return database.ExecuteAndCommit(Sql, ("@id", id), ("@name", name)) > 0;
    }

    /// <summary>From now on they are shown no pressure that does not come from their own cuff readings.</summary>
    public void DistrustLoggedPressures(long id)
    {
        const string Sql = """
            UPDATE wearers
            SET removed_reading = 1
            WHERE id = @id
            """;
        database.ExecuteAndCommit(Sql, ("@id", id));
    }

    private static (string Name, object? Value)[] ParametersOf(Wearer wearer) =>
        [
            ("@id", wearer.Id),
            ("@name", wearer.Name),
            ("@model", wearer.Model.ToString()),
            ("@heightCm", wearer.HeightCm),
            ("@alertChange", wearer.Limits.Change),
            ("@alertSbpBelow", wearer.Limits.SbpBelow),
            ("@alertMapBelow", wearer.Limits.MapBelow),
            ("@alertSbpAbove", wearer.Limits.SbpAbove),
            ("@alertMinutes", wearer.Limits.Minutes),
            ("@raiseSlopeMs", wearer.Raise?.SlopeMs),
            ("@raiseCurveMs", wearer.Raise?.CurveMs),
        ];

    private static Wearer Read(Row row) =>
        new(
            Id: row.Long("id"),
            Name: row.Text("name"),
            Model: Enum.TryParse(row.Text("model"), out ModelKind model) ? model : ModelKind.Radialis,
            HeightCm: row.Double("height_cm"),
            Limits: ReadLimits(row),
            Raise: row.IsNull("raise_slope_ms") ? null : ReadRaise(row)
        )
        {
            HasHadReading = row.Bool("had_reading"),
        };

    private static AlertLimits ReadLimits(Row row) =>
        new(
            Change: row.Double("alert_change"),
            SbpBelow: row.Double("alert_sbp_below"),
            MapBelow: row.Double("alert_map_below"),
            SbpAbove: row.Double("alert_sbp_above"),
            Minutes: row.Int("alert_minutes")
        );

    private static HeightResponse ReadRaise(Row row) =>
        new(row.Double("raise_slope_ms"), row.Double("raise_curve_ms"), HeightResponse.MeasuredSdShare);
}
