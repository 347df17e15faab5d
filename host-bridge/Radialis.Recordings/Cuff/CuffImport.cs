using NodaTime;
using Radialis.Core;

namespace Radialis.Recordings.Cuff;

/// <summary>The dated readings in a cuff app's export or a typed sheet, in time order and each once.</summary>
internal sealed record CuffImport(IReadOnlyList<DatedCuffReading> Readings, IReadOnlyList<string> Notes)
{
    /// <param name="path">The file.</param>
    /// <param name="zone">For times that give none.</param>
    /// <param name="order">For dates that do not show it.</param>
    public static CuffImport Read(string path, DateTimeZone zone, DateOrder? order = null)
    {
        var notes = new List<string>();
        IEnumerable<DatedCuffReading> readings = AppleHealth.Begins(path)
            ? AppleHealth.Read(path, notes)
            : FromSheet(path, zone, order, notes);
        return new CuffImport(
            [
                .. readings
                    .DistinctBy(reading => (reading.Time, reading.Sbp, reading.Dbp))
                    .OrderBy(reading => (reading.Time, reading.Sbp, reading.Dbp)),
            ],
            notes
        );
    }

    private static IEnumerable<DatedCuffReading> FromSheet(
        string path,
        DateTimeZone zone,
        DateOrder? given,
        List<string> notes
    )
    {
        (SheetRow Row, DateText When)[] rows =
        [
            .. CuffSheet
                .Read(path)
                .Select(row =>
                    DateText.Parse(row.When) is { Parts.Length: 3, TimeS: < 86_400 } when
                        ? (row, when)
                        : throw new ExplainedException(
                            $"{path} line {row.Line}: '{row.When}' is not a date with a time of day. Write it as 2030-01-31 14:05."
                        )
                ),
        ];
        DateOrder order = Settle(path, [.. rows.Where(row => !row.When.IsPlain)], given);
        foreach ((SheetRow row, DateText when) in rows)
        {
            LocalDateTime local = when.Date(order)
                .GetValueOrDefault()
                .AtMidnight()
                .PlusMilliseconds((long)(1000 * when.TimeS.GetValueOrDefault()));
            DateTimeZone own =
                when.OffsetS is { } offsetS ? DateTimeZone.ForOffset(Offset.FromSeconds(offsetS))
                : row.Zone.Length == 0 ? zone
                : DateTimeZoneProviders.Tzdb.GetZoneOrNull(row.Zone)
                    ?? throw new ExplainedException(
                        $"{path} line {row.Line}: '{row.Zone}' is not a time zone. Write one such as Europe/Berlin."
                    );
            if (own.MapLocal(local) is { Count: 1 } only)
            {
                yield return new DatedCuffReading(only.Single().ToInstant(), row.Sbp, row.Dbp, row.Line);
            }
            else
            {
                notes.Add(
                    $"{path} line {row.Line} is left out: the clocks changed, so '{row.When}' came twice or not at all. Add its offset, such as +01:00, and import again."
                );
            }
        }
    }

    /// <summary>The one order that makes a date of every row.</summary>
    private static DateOrder Settle(string path, (SheetRow Row, DateText When)[] open, DateOrder? given)
    {
        DateOrder[] orders =
            given is { } asked ? [asked]
            : open.All(one =>
                one.Row.Layout.PutsDayFirst && one.Row.When.Split(' ')[0].Split('.') is [_, _, { Length: 4 }]
            ) && open.All(one => one.When.Orders.Contains(DateOrder.Dmy))
                ? [DateOrder.Dmy]
            : Enum.GetValues<DateOrder>();
        foreach ((SheetRow row, DateText when) in open)
        {
            orders = orders.Intersect(when.Orders).ToArray() is [_, ..] left
                ? left
                : throw new ExplainedException(
                    $"{path} line {row.Line}: '{row.When}' does not have day, month and year in the order of {(given is null ? "the rows before it" : "--date-order")}. Make them agree."
                );
        }

        return open.FirstOrDefault(one => orders.Select(one.When.Date).Distinct().Count() > 1).Row is { } unclear
            ? throw new ExplainedException(
                $"{path} does not show which is the day and which the month, as in '{unclear.When}' on line {unclear.Line}. Say with --date-order {string.Join(" or ", orders).ToLowerInvariant()}."
            )
            : orders[0];
    }
}
