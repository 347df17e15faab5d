using NodaTime;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Days;
using Radialis.Store.Ownership;

namespace Radialis.Cli.Commands.People;

/// <summary>Prints who is in a store, what it holds of each, and what they wear now.</summary>
internal sealed class WearerTable(Terminal terminal, Database database)
{
    public void Print()
    {
        static string Date(OffsetDateTime? time) => $"{time:uuuu-MM-dd HH:mm}";
        static string[] Cells(Line line) =>
            [
                line.Totals.Wearer.Name,
                string.Join(", ", line.Devices),
                $"{line.Totals.Beats:N0}",
                $"{line.Totals.Readings:N0}",
                Date(line.From),
                Date(line.Until),
            ];

        terminal.PrintTable(["Wearer", "Wears now", "Beats", "Cuff readings", "From", "Until"], Lines().Select(Cells));
    }

    public void PrintJson()
    {
        static object Entry(Line line) =>
            new
            {
                line.Totals.Wearer.Name,
                line.Devices,
                line.Totals.Beats,
                line.Totals.Readings,
                line.Totals.Notes,
                From = IsoTime.Format(line.From),
                Until = IsoTime.Format(line.Until),
            };

        terminal.PrintJson(new { Wearers = Lines().Select(Entry) });
    }

    private IEnumerable<Line> Lines()
    {
        List<StoredDevice> devices = new Devices(database).All().FindAll(device => !device.HasEnded);
        foreach (Wearer wearer in new Wearers(database).All())
        {
            var history = new History(database, wearer);
            yield return new Line(
                WearerTotals.Of(database, wearer),
                [.. devices.Where(device => device.WearerId == wearer.Id).Select(device => device.Name)],
                history.Extent is { } first ? history.Local(first.FromS) : null,
                history.Extent is { } last ? history.Local(last.UntilS) : null
            );
        }
    }

    private sealed record Line(WearerTotals Totals, string[] Devices, OffsetDateTime? From, OffsetDateTime? Until);
}
