extern alias hosted;
using System.Text.Json.Serialization;
using hosted::Radialis.Hosted;
using NodaTime;
using Radialis.Bridge;
using Radialis.Bridge.Link;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Store;

namespace Radialis.Benchmarks.Budget;

/// <summary>What one run of the firmware cost.</summary>
/// <param name="Name">The wearer's state.</param>
/// <param name="BeatsAMinute">Logged while the link was live.</param>
/// <param name="WithPressurePercent">Of those beats.</param>
/// <param name="UnitsPerSecond">While a bridge follows the log.</param>
/// <param name="StreamingUnitsPerSecond">While it also takes the ECG, PPG and force traces.</param>
/// <param name="WorstPassUnits">After start-up, which is the first 3 s.</param>
/// <param name="StartUpPassUnits">The worst of those.</param>
/// <param name="Allocations">After start-up.</param>
/// <param name="LostSamples">By any FIFO, after start-up and before the traces are asked for.</param>
/// <param name="ByMethod">Units a second while the link was live, by each method's number.</param>
internal sealed record ScenarioCost(
    string Name,
    double BeatsAMinute,
    double WithPressurePercent,
    long UnitsPerSecond,
    long StreamingUnitsPerSecond,
    long WorstPassUnits,
    long StartUpPassUnits,
    long Allocations,
    long LostSamples,
    [property: JsonIgnore] double[] ByMethod
);

/// <summary>The board's own <c>Main</c>, with every sensor on: calibrated, followed live, left alone, and then pulled at both ends of the range of MTUs.</summary>
internal sealed class Scenario(string name, IBody body, string folder)
{
    private const double StartUpS = 3;
    private const double ReadingS = 45;
    private const double LiveS = 120;
    private const double AloneS = 150;

    /// <param name="unitsPerSecond">The interpreter's speed. With null it takes no time.</param>
    public ScenarioCost Run(int? unitsPerSecond = null)
    {
        using var board = new HostedBoard(body) { Interpret = Metered };
        long owed = 0;
        Meter.Charge = unitsPerSecond is not { } speed
            ? null
            : units =>
            {
                (long us, owed) = Math.DivRem(owed + (units * 1_000_000L), speed);
                board.Clock.Spend(us);
            };
        long Lost() => board.FrontEnd.LostSamples + board.Wrist.Motion.Fifo.LostFrames;

        Meter.WorstPass = 0;
        board.RunFor(StartUpS);
        (long startUp, long allocations, long lost, Meter.WorstPass) = (Meter.WorstPass, Meter.Allocations, Lost(), 0);

        using Database database = Database.Open(Path.Combine(folder, $"{Guid.NewGuid()}.db"), create: true);
        var sync = new LogSync(database) { Zone = DateTimeZone.Utc, Following = true };
        var client = new DeviceClient(new HostedTransport(board, mtu: 247), board.Clock);
        Follow(sync, client, ReadingS);
        new CuffReadings(database).Add(sync.Device?.WearerId ?? 0, board.Clock.GetUtcNow(), 112, 58);
        Follow(sync, client, 25);

        (long[] before, long beats) = ([.. Meter.ByMethod], sync.Beats);
        double liveS = Follow(sync, client, LiveS);
        double[] byMethod = [.. Meter.ByMethod.Zip(before, (now, then) => (now - then) / liveS)];
        double beatsAMinute = (sync.Beats - beats) * 60 / liveS;
        double withPressure = Math.Round(
            new RecordStore(database)
                .Beats(new Devices(database).All()[0])
                .Skip((int)beats)
                .Average(stored => stored.Beat.Sbp is null ? 0 : 100)
        );
        foreach (int mtu in (int[])[23, 247])
        {
            board.Link.Disconnect();
            board.RunFor(AloneS);
            sync.Pull(client = new DeviceClient(new HostedTransport(board, mtu), board.Clock));
            _ = DeviceStatus.Ask(client).Calibrated
                ? 0
                : throw new InvalidOperationException(
                    $"{name}: the reading is {new CuffReadings(database).Of(1)[0].State}, so the pressure stage went unmetered."
                );
        }

        (lost, long units) = (Lost() - lost, Meter.Units);
        client.StreamWaves(60, Streams.EcgAndPpg | Streams.ForcePulse);
        double streamingS = Follow(sync, client, 30);
        return new ScenarioCost(
            name,
            Math.Round(beatsAMinute),
            withPressure,
            (long)byMethod.Sum(),
            (long)((Meter.Units - units) / streamingS),
            Meter.WorstPass,
            startUp,
            Meter.Allocations - allocations,
            lost,
            byMethod
        );
    }

    private static void Metered(Action firmware)
    {
        Meter.IsOn = true;
        firmware();
        Meter.IsOn = false;
    }

    /// <summary>As <c>radialis sync --follow</c> does.</summary>
    /// <returns>For how many seconds.</returns>
    private static double Follow(LogSync sync, DeviceClient client, double seconds)
    {
        long start = client.Time.GetTimestamp();
        while (client.Time.GetElapsedTime(start).TotalSeconds < seconds)
        {
            sync.Pull(client);
            client.Listen(LogSync.FollowGap);
        }

        return client.Time.GetElapsedTime(start).TotalSeconds;
    }
}
