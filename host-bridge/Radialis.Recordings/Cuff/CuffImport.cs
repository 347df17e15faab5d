using NodaTime;
using NodaTime.TimeZones;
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
        List<DatedCuffReading> readings = AppleHealth.Begins(path)
            ? AppleHealth.Read(path, notes)
            : ReadSheet(path, zone, order, notes);

        static (Instant, double, double) Identity(DatedCuffReading reading) => (reading.Time, reading.Sbp, reading.Dbp);

        return new CuffImport([.. readings.DistinctBy(Identity).OrderBy(Identity)], notes);
    }

    private static List<DatedCuffReading> ReadSheet(
        string path,
        DateTimeZone defaultZone,
        DateOrder? statedOrder,
        List<string> notes
    )
    {
        List<DatedRow> rows = CuffSheet.Read(path).ConvertAll(row => ParseDate(path, row));
        DateOrder order = SettleOrder(path, rows.FindAll(row => !row.Date.IsPlain), statedOrder);

        var readings = new List<DatedCuffReading>();
        foreach ((SheetRow row, DateText date) in rows)
        {
            LocalDateTime midnight = date.Date(order).GetValueOrDefault().AtMidnight();
            LocalDateTime local = midnight.PlusMilliseconds((long)(1000 * date.TimeS.GetValueOrDefault()));
            ZoneLocalMapping mapping = ZoneOf(path, row, date, defaultZone).MapLocal(local);
            if (mapping.Count == 1)
            {
                readings.Add(new DatedCuffReading(mapping.Single().ToInstant(), row.Sbp, row.Dbp, row.Line));
            }
            else
            {
                notes.Add(
                    $"{path} line {row.Line} is left out: the clocks changed, so '{row.When}' came twice "
                        + "or not at all. Add its offset, such as +01:00, and import again."
                );
            }
        }

        return readings;
    }

    private static DatedRow ParseDate(string path, SheetRow row)
    {
        DateText? date = DateText.Parse(row.When);
        if (date is not { Parts.Length: 3, TimeS: < NodaConstants.SecondsPerDay })
        {
            throw new ExplainedException(
                $"{path} line {row.Line}: '{row.When}' is not a date with a time of day. Write it as 2030-01-31 14:05."
            );
        }

        return new DatedRow(row, date);
    }

    /// <summary>An offset in the time comes first, then the row's zone column, and then the default.</summary>
    private static DateTimeZone ZoneOf(string path, SheetRow row, DateText date, DateTimeZone defaultZone)
    {
        if (date.OffsetS is { } offsetS)
        {
            return DateTimeZone.ForOffset(Offset.FromSeconds(offsetS));
        }

        if (row.Zone.Length == 0)
        {
            return defaultZone;
        }

        return DateTimeZoneProviders.Tzdb.GetZoneOrNull(row.Zone)
            ?? throw new ExplainedException(
                $"{path} line {row.Line}: '{row.Zone}' is not a time zone. Write one such as Europe/Berlin."
            );
    }

    /// <summary>The one order that makes a date of every row whose form leaves the order open.</summary>
    private static DateOrder SettleOrder(string path, List<DatedRow> openRows, DateOrder? statedOrder)
    {
        DateOrder[] orders = CandidateOrders(openRows, statedOrder);
        foreach ((SheetRow row, DateText date) in openRows)
        {
            orders = [.. orders.Intersect(date.Orders)];
            if (orders.Length == 0)
            {
                string authority = statedOrder is null ? "the rows before it" : "--date-order";
                throw new ExplainedException(
                    $"{path} line {row.Line}: '{row.When}' does not have day, month and year "
                        + $"in the order of {authority}. Make them agree."
                );
            }
        }

        // Several orders may be left. That does no harm if they all give the same dates, as with 04/04/2030.
        foreach ((SheetRow row, DateText date) in openRows)
        {
            if (orders.Select(date.Date).Distinct().Count() > 1)
            {
                string choices = string.Join(" or ", orders).ToLowerInvariant();
                throw new ExplainedException(
                    $"{path} does not show which is the day and which the month, "
                        + $"as in '{row.When}' on line {row.Line}. Say with --date-order {choices}."
                );
            }
        }

        return orders[0];
    }

    private static DateOrder[] CandidateOrders(List<DatedRow> openRows, DateOrder? statedOrder)
    {
        if (statedOrder is { } order)
        {
            return [order];
        }

        return openRows.All(IsKnownToPutDayFirst) ? [DateOrder.Dmy] : Enum.GetValues<DateOrder>();
    }

    /// <summary>Whether it is a date such as 03.04.2030, in an export that always puts the day first.</summary>
    private static bool IsKnownToPutDayFirst(DatedRow dated)
    {
        string firstWord = dated.Row.When.Split(' ')[0];
        bool isDottedWithYearLast = firstWord.Split('.') is [_, _, { Length: 4 }];
        return dated.Row.Layout.PutsDayFirst && isDottedWithYearLast && dated.Date.Orders.Contains(DateOrder.Dmy);
    }

    private sealed record DatedRow(SheetRow Row, DateText Date);
}
