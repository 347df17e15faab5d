using Radialis.Core;

namespace Radialis.Store.Ownership;

/// <summary>How much a store holds of one wearer.</summary>
/// <param name="Wearer">Who.</param>
/// <param name="Beats">Those that cannot be dated too.</param>
/// <param name="Readings">Cuff readings, used or not.</param>
/// <param name="Notes">Their notes.</param>
internal sealed record WearerTotals(Wearer Wearer, long Beats, int Readings, int Notes)
{
    public bool IsEmpty => Beats == 0 && Readings == 0 && Notes == 0;

    public static List<WearerTotals> OfAll(Database database) =>
        new Wearers(database).All().ConvertAll(wearer => Of(database, wearer));

    public static WearerTotals Of(Database database, Wearer wearer)
    {
        var table = new HourTable(database);
        long beats = 0;
        foreach (IGrouping<BootKey, long> hours in table.HoursByBoot(wearer.Id))
        {
            foreach (StoredHour hour in table.Between(hours.Key, hours.First(), hours.Last()))
            {
                beats += hour.Minutes.ToArray().Sum(minute => (long)minute.Beats);
            }
        }

        int readings = new CuffReadings(database).Of(wearer.Id).Count;
        return new WearerTotals(wearer, beats, readings, new Diary(database, wearer.Id).Notes(TimeRange.Always).Count);
    }

    /// <summary>As in "1,204 beats, 2 cuff readings and 1 note".</summary>
    public override string ToString() =>
        $"{Counted.Of(Beats, "beat")}, {Counted.Of(Readings, "cuff reading")} and {Counted.Of(Notes, "note")}";
}
