using System.Collections.Concurrent;
using Radialis.Analysis.Standing;
using Radialis.Bridge.Bluetooth;
using Radialis.Cli;
using Radialis.Cli.Commands.Standing;
using Radialis.Core;
using Radialis.Store;

namespace Radialis.Tests.Cli;

/// <summary>How readings reach a stand-up test: typed, piped, by Bluetooth, and in the check afterwards.</summary>
public sealed class StandCuffInputTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly StringWriter _said = new();

    public void Dispose() => _said.Dispose();

    [Theory]
    [InlineData("-30:130/80 72:112/75 195:118/78", "130/80 112/75 118/78")]
    [InlineData("-30:103/80 -25:130/80 72:121/75 80:112/75", "130/80 112/75 -")]
    [InlineData("20:130/80 155:112/75 195:118/78", "130/80 112/75 118/78")]
    [InlineData("-30:130/80 195:118/78", "130/80 - 118/78")]
    [InlineData("-30:130/80 72:98/60 120:128/80", "130/80 98/60 -")]
    [InlineData("-30:140/85 25:115/75", "140/85 115/75 -")]
    [InlineData("72:84/50 120:128/80", "- 84/50 -")]
    public void A_reading_goes_where_its_time_puts_it_and_a_repeat_hides_no_fall(string typedAtS, string expected)
    {
        var cues = new Queue<(StandPoint Point, double AtS)>(StandReadings.Points.Zip([-75.0, 30, 150]));
        var sheet = new ReadingSheet { StandS = 0 };

        foreach (string[] entry in typedAtS.Split(' ').Select(entry => entry.Split(':')))
        {
            double nowS = Command.Number(entry[0]);
            while (cues.TryPeek(out (StandPoint Point, double AtS) cue) && cue.AtS <= nowS)
            {
                sheet.Ask(cues.Dequeue().Point, cue.AtS);
            }

            sheet.Enter(CuffReadingText.Parse(entry[1]), nowS);
        }

        Assert.Equal(TypedReadings.Of(expected), sheet.Readings);
    }

    [Fact]
    public void A_slip_at_the_terminal_is_refused_and_the_next_line_is_taken()
    {
        StandCuffInput input = InputOf("13080\n80/130\n130/80\n", canAsk: true);

        input.Ask(StandPoint.Lying, 0);
        Assert.True(input.IsAwaited);
        CollectUntil(input, nowS: 40, () => input.Readings.Lying is not null);

        Assert.Equal(TypedReadings.Of("130/80"), input.Readings);
        Assert.Matches("(?s)not '13080'.*If they are swapped.*lying reading is 130/80", _said.ToString());
    }

    [Fact]
    public void Piped_lines_keep_their_places_and_are_never_waited_for()
    {
        StandCuffInput input = InputOf("130/80\nerror\n104/70\n", canAsk: false);

        foreach (StandPoint point in StandReadings.PointsOf(180))
        {
            input.Ask(point, 0);
            Assert.False(input.IsAwaited);
        }

        CollectUntil(input, nowS: 0, () => input.Readings.ThreeMinutes is not null);
        Assert.Equal(TypedReadings.Of("130/80 - 104/70"), input.Readings);
        Assert.Contains("sit or lie down now", _said.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_bluetooth_cuff_that_repeats_itself_or_fails_gives_no_standing_reading()
    {
        using var cuff = new ScriptedCuff();
        using var listener = new CuffListener(cuff, cuffName: null, pause: TimeSpan.FromMilliseconds(5));
        StandCuffInput input = InputOf("", canAsk: false, listener);

        input.Ask(StandPoint.Lying, -75);
        cuff.Sends.Enqueue("00820050000000");
        CollectUntil(input, nowS: -30, () => !input.IsAwaited);

        input.Ask(StandPoint.OneMinute, 30);
        cuff.Sends.Enqueue("00820050000000");
        cuff.Sends.Enqueue("107800500000000100");
        CollectUntil(input, nowS: 70, () => _said.ToString().Contains("you moved", StringComparison.Ordinal));
        Assert.Null(input.Readings.OneMinute);

        cuff.Sends.Enqueue("00640046000000");
        CollectUntil(input, nowS: 110, () => !input.IsAwaited);
        Assert.Equal(TypedReadings.Of("130/80 100/70"), input.Readings);
    }

    [Theory]
    [InlineData("- - -", "130/80|112/75|oops|118/78||y", "130/80 112/75 118/78", true)]
    [InlineData("103/80 112/75 181/78", "n|130/80||none|y|maybe|no", "130/80 112/75 -", false)]
    [InlineData("130/80 - -", "98/60", "130/80 98/60 -", null)]
    public void Afterwards_the_wearer_fills_in_and_corrects_the_readings(
        string before,
        string answers,
        string after,
        bool? stood
    )
    {
        using Database database = Database.InMemory();
        var diary = new Diary(database, new Wearers(database).FindOrAdd("Ada").Id);
        var test = new StandTest(new TimeRange(1000, 1180), TypedReadings.Of(before));
        diary.AddStandTest(test.Standing);
        Terminal terminal = TerminalOf(answers.Replace('|', '\n'), canAsk: true);

        new StandReview(terminal, new TypedLines(terminal), diary.StandTests, test).Run();

        Assert.Equal(
            [test with { Cuff = TypedReadings.Of(after), Stood = stood }],
            diary.StandTests.In(TimeRange.Always)
        );
    }

    private static void CollectUntil(StandCuffInput input, double nowS, Func<bool> isDone)
    {
        bool Collect()
        {
            input.Collect(nowS);
            return isDone();
        }

        Assert.True(SpinWait.SpinUntil(Collect, Patience));
    }

    private Terminal TerminalOf(string typed, bool canAsk) =>
        new(TextWriter.Null, _said, interactive: false, CancellationToken.None)
        {
            In = new StringReader(typed),
            CanAsk = canAsk,
        };

    private StandCuffInput InputOf(string typed, bool canAsk, CuffListener? listener = null)
    {
        Terminal terminal = TerminalOf(typed, canAsk);
        return new StandCuffInput(terminal, new TypedLines(terminal), listener);
    }

    /// <summary>A cuff that is heard whenever it has a measurement, in hex, to send.</summary>
    private sealed class ScriptedCuff : IBluetooth
    {
        public ConcurrentQueue<string> Sends { get; } = new();

        public Task<List<NearbyDevice>> ScanAsync(
            string service,
            TimeSpan duration,
            Func<NearbyDevice, bool> isWanted,
            CancellationToken cancel
        ) => Task.FromResult<List<NearbyDevice>>(Sends.IsEmpty ? [] : [new("Cuff", "00:00:00:00:00:01", null)]);

        public Task<IReadOnlyList<byte[]>> CollectAsync(
            NearbyDevice device,
            string service,
            string characteristic,
            CancellationToken cancel
        ) =>
            Task.FromResult<IReadOnlyList<byte[]>>(
                Sends.TryDequeue(out string? hex) ? [Convert.FromHexString(hex)] : []
            );

        public Task<ITransport> ConnectAsync(NearbyDevice device, int passkey, CancellationToken cancel) =>
            throw new NotSupportedException();

        public Task ForgetBondAsync(NearbyDevice device, CancellationToken cancel) => throw new NotSupportedException();

        public void Dispose() => Sends.Clear();
    }
}
