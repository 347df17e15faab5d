extern alias hosted;
using System.Text.Json.Serialization;
using hosted::Radialis.Hosted;
using NodaTime;
using Radialis.Bridge;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Store;
using Radialis.Store.Days;
using Radialis.Store.Strips;

namespace Radialis.Benchmarks.Budget;

/// <summary>What one run of the firmware cost.</summary>
/// <param name="Name">The wearer's state.</param>
/// <param name="BeatsAMinute">Logged while the link was live.</param>
/// <param name="WithPressurePercent">Of those beats.</param>
/// <param name="UnitsPerSecond">While a bridge follows the log.</param>
/// <param name="StreamingUnitsPerSecond">While it also takes the ECG, PPG and force traces.</param>
/// <param name="StripUnitsPerSecond">While it follows the log, and a press of the button has a strip written.</param>
/// <param name="StripsPercent">How much reached the store of two strips, one of them written during a pull.</param>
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
    long StripUnitsPerSecond,
    double StripsPercent,
    long WorstPassUnits,
    long StartUpPassUnits,
    long Allocations,
    long LostSamples,
    [property: JsonIgnore] double[] ByMethod
);

/// <summary>
/// The board's own <c>Main</c>, with every sensor on: calibrated, followed live, left alone, and then pulled at both
/// ends of the range of MTUs. Its button is pressed during a pull, and again while it is followed.
/// </summary>
internal sealed class Scenario(string name, IBody body, string folder)
{
    private const double StartUpS = 3;
    private const double ReadingS = 45;
    private const double LiveS = 120;
    private const double AloneS = 150;
    private const double StripAfterPressS = 23;
    private const int Strips = 2;

    /// <param name="unitsPerSecond">The interpreter's speed. With null it takes no time.</param>
    public ScenarioCost Run(int? unitsPerSecond = null)
    {
        using var board = new HostedBoard(body) { Interpret = Metered };
        Meter.Charge = unitsPerSecond is { } speed ? ChargeAsTime(board.Clock, speed) : null;
        long Lost() => board.FrontEnd.LostSamples + board.Wrist.Motion.Fifo.LostFrames;

        Meter.WorstPass = 0;
        board.RunFor(StartUpS);
        long startUpPassUnits = Meter.WorstPass;
        long startUpAllocations = Meter.Allocations;
        long lostAtStartUp = Lost();
        Meter.WorstPass = 0;

        using Database database = Database.Open(Path.Combine(folder, $"{Guid.NewGuid()}.db"), create: true);
        var sync = new LogSync(database) { Zone = DateTimeZone.Utc, Following = true };
        var client = new DeviceClient(new HostedTransport(board, mtu: 247), board.Clock);
        Follow(sync, client, ReadingS);
        new CuffReadings(database).Add(sync.Device?.WearerId ?? 0, board.Clock.GetUtcNow(), 112, 58);
        Follow(sync, client, 25);

        long[] unitsBefore = [.. Meter.ByMethod];
        long beatsBefore = sync.Beats;
        double liveS = Follow(sync, client, LiveS);
        double[] byMethod = [.. Meter.ByMethod.Zip(unitsBefore, (now, before) => (now - before) / liveS)];
        double beatsAMinute = (sync.Beats - beatsBefore) * 60 / liveS;
        double withPressurePercent = WithPressurePercent(database, beatsBefore);

        PullAfterAbsence(board, database, sync, mtu: 23, pressesButton: true);
        client = PullAfterAbsence(board, database, sync, mtu: 247, pressesButton: false);
        double stripUnitsPerSecond = PressWhileFollowed(board, sync, client);
        long lostSamples = Lost() - lostAtStartUp;

        long unitsBeforeStreaming = Meter.Units;
        client.StreamWaves(60, Streams.EcgAndPpg | Streams.ForcePulse);
        double streamingS = Follow(sync, client, 30);
        return new ScenarioCost(
            name,
            Math.Round(beatsAMinute),
            Math.Round(withPressurePercent),
            UnitsPerSecond: (long)byMethod.Sum(),
            StreamingUnitsPerSecond: (long)((Meter.Units - unitsBeforeStreaming) / streamingS),
            StripUnitsPerSecond: (long)stripUnitsPerSecond,
            StripsPercent(database),
            Meter.WorstPass,
            startUpPassUnits,
            Meter.Allocations - startUpAllocations,
            lostSamples,
            byMethod
        );
    }

    private static Action<int> ChargeAsTime(VirtualClock clock, int unitsPerSecond)
    {
        long remainder = 0;
        return units =>
        {
            (long us, remainder) = Math.DivRem(remainder + (units * 1_000_000L), unitsPerSecond);
            clock.Spend(us);
        };
    }

    private static double WithPressurePercent(Database database, long skippedBeats)
    {
        IEnumerable<StoredBeat> beats = new RecordStore(database).Beats(new Devices(database).All()[0]);
        return beats.Skip((int)skippedBeats).Average(stored => stored.Beat.Sbp is null ? 0 : 100);
    }

    private static double StripsPercent(Database database)
    {
        var strips = new EcgStrips(database, History.Of(database, wearer: null));
        IEnumerable<EcgStrip> stored = strips.In(TimeRange.Always).Select(strips.Read).OfType<EcgStrip>();
        return stored.Sum(strip => strip.States.Average(state => state == SampleState.Missing ? 0 : 100)) / Strips;
    }

    /// <returns>Units a second until the strip is written.</returns>
    private static double PressWhileFollowed(HostedBoard board, LogSync sync, DeviceClient client)
    {
        long unitsBefore = Meter.Units;
        board.PressButton();
        double seconds = Follow(sync, client, StripAfterPressS);
        return (Meter.Units - unitsBefore) / seconds;
    }

    private DeviceClient PullAfterAbsence(
        HostedBoard board,
        Database database,
        LogSync sync,
        int mtu,
        bool pressesButton
    )
    {
        board.Link.Disconnect();
        board.RunFor(AloneS);
        if (pressesButton)
        {
            board.PressButton();
        }

        var client = new DeviceClient(new HostedTransport(board, mtu), board.Clock);
        sync.Pull(client);
        if (!DeviceStatus.Ask(client).Calibrated)
        {
            string state = new CuffReadings(database).Of(1)[0].State;
            throw new InvalidOperationException(
                $"{name}: the reading is {state}, so the pressure stage went unmetered."
            );
        }

        return client;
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
