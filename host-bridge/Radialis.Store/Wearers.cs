using Radialis.Analysis;
using Radialis.Analysis.Pressure;
using Radialis.Core;

namespace Radialis.Store;

/// <summary>A person and their settings.</summary>
internal sealed record Wearer(
    long Id,
    string Name,
    ModelKind Model,
    double HeightCm,
    AlertLimits Limits,
    HeightResponse? Raise = null
)
{
    public ModelFitter Fitter => ModelFitter.Default with { Kind = Model, HeightCm = HeightCm, Raise = Raise };
}

internal sealed class Wearers(Database database)
{
    public List<Wearer> All() =>
        [
            .. database.Query(
                "SELECT id, name, model, height_cm, alert_change, alert_sbp_below, alert_map_below, alert_sbp_above, alert_minutes, raise_slope_ms, raise_curve_ms FROM wearers ORDER BY id",
                row => new Wearer(
                    row.GetInt64(0),
                    row.GetString(1),
                    Enum.TryParse(row.GetString(2), out ModelKind model) ? model : ModelKind.Radialis,
                    row.GetDouble(3),
                    new AlertLimits(
                        row.GetDouble(4),
                        row.GetDouble(5),
                        row.GetDouble(6),
                        row.GetDouble(7),
                        row.GetInt32(8)
                    ),
                    row.IsDBNull(9)
                        ? null
                        : new HeightResponse(row.GetDouble(9), row.GetDouble(10), HeightResponse.MeasuredSdShare)
                )
            ),
        ];

    public Wearer Get(long id) => All().First(wearer => wearer.Id == id);

    /// <param name="name">Null for the only one.</param>
    public Wearer Choose(string? name)
    {
        List<Wearer> all = All();
        string names = string.Join(", ", all.Select(wearer => wearer.Name));
        return all.FindAll(wearer => name is null || wearer.Name == name) is [Wearer only]
            ? only
            : throw new ExplainedException(
                all.Count == 0 ? $"{database.Path} knows no wearer yet. Run 'radialis sync' once with the device near."
                : name is null ? $"The store has several wearers: {names}. Choose one with --wearer."
                : $"The store has no wearer '{name}'. It has: {names}."
            );
    }

    /// <summary>Adds a wearer if the name is new. For use inside a transaction.</summary>
    public void Insert(string name)
    {
        var limits = new AlertLimits();
        database.Execute(
            "INSERT OR IGNORE INTO wearers VALUES (NULL, $1, $2, $3, $4, $5, $6, $7, $8, NULL, NULL)",
            name,
            nameof(ModelKind.Radialis),
            ModelFitter.UsualHeightCm,
            limits.Change,
            limits.SbpBelow,
            limits.MapBelow,
            limits.SbpAbove,
            limits.Minutes
        );
    }

    public void Save(Wearer wearer) =>
        database.Transact(() =>
            database.Execute(
                """
                UPDATE wearers SET model = $2, height_cm = $3, alert_change = $4, alert_sbp_below = $5, alert_map_below = $6, alert_sbp_above = $7, alert_minutes = $8,
                    raise_slope_ms = $9, raise_curve_ms = $10
                WHERE id = $1
                """,
                wearer.Id,
                wearer.Model.ToString(),
                wearer.HeightCm,
                wearer.Limits.Change,
                wearer.Limits.SbpBelow,
                wearer.Limits.MapBelow,
                wearer.Limits.SbpAbove,
                wearer.Limits.Minutes,
                wearer.Raise?.SlopeMs,
                wearer.Raise?.CurveMs
            )
        );
}
