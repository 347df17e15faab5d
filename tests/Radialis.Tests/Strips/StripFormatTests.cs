using CsCheck;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator.Chips;
using Radialis.Store;
using Radialis.Store.Strips;
using Radialis.Tests.Store.Formats;

namespace Radialis.Tests.Strips;

public class StripFormatTests
{
    private const string Documented = "05168038010004008813E4D50971174006320002F0F96400";

    [Fact]
    public void The_bytes_are_those_that_the_protocols_page_gives()
    {
        byte[] pairs = SamplePair.NewBuffer(2);
        SamplePair.Write(pairs, 0, ecg: -6205, ppg: 144_470);
        SamplePair.Write(pairs, 1, ecg: 403, ppg: 0);
        var record = new EcgStripRecord
        {
            PressUs = 20_000_000,
            PeriodUsQ8 = 5000 << 8,
            StepPicovolts = 644_580,
            StripSamples = 6001,
            PressSample = 1600,
            FirstSample = 50,
            Count = 2,
        };
        byte[] bytes = new byte[Radialis.Protocol.Record.MaxBytes];

        string written = Convert.ToHexString(bytes, 0, record.Write(bytes, pairs, firstPair: 0));

        Assert.Equal(Documented, written);
        Assert.Contains(
            Documented,
            File.ReadAllText(Repo.File("docs/protocol.md")).Replace(" ", "", StringComparison.Ordinal),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Any_samples_come_back_without_their_two_lowest_bits() =>
        Gen.Select(Gen.Int[-131_072, 131_071].Array[1, 50], Gen.Int[-2000, 2000])
            .Check(drawn =>
            {
                (int[] counts, int pressSample) = drawn;
                byte[] pairs = SamplePair.NewBuffer(counts.Length + 1);
                foreach ((int i, int count) in counts.Index())
                {
                    SamplePair.Write(pairs, i + 1, count, SamplePair.PpgMask);
                }

                byte[] bytes = new byte[EcgStripRecord.UsualSize];
                var written = new EcgStripRecord
                {
                    PeriodUsQ8 = 1,
                    StepPicovolts = 1,
                    StripSamples = 50,
                    PressSample = pressSample,
                    Count = counts.Length,
                };
                int size = written.Write(bytes, pairs, firstPair: 1);

                var read = new EcgStripRecord();
                Assert.False(read.TryRead(bytes[..(size - 1)], 0));
                Assert.True(read.TryRead(bytes, 0));
                Assert.Equivalent(written, read);
                Assert.Equal(
                    counts.Select(count => count >> 2),
                    counts.Select((_, i) => EcgStripRecord.SampleAt(bytes, 0, i))
                );
            });

    [Fact]
    public void Damaged_records_and_later_forms_give_a_gap_or_no_strip_and_never_a_fault()
    {
        var stored = new StoredStrip(null, default, PressS: 0, TimeQuality.Synced);
        byte[] sound = Convert.FromHexString(Documented);
        byte[] laterForm = [.. sound];
        laterForm[6] += 4;
        Assert.Null(EcgStrip.Of(stored, [laterForm]));
        Assert.True(EcgStripRecord.TryReadPress(laterForm, 0, out long pressUs));
        Assert.Equal(20_000_000, pressUs);

        Gen.Select(Gen.Int[0, sound.Length - 1], Gen.Byte, Gen.Int[0, 3])
            .Check(drawn =>
            {
                (int at, byte value, int cut) = drawn;
                byte[] damaged = [.. sound];
                damaged[at] = value;
                EcgStrip strip = EcgStrip.Of(stored, [sound, damaged[..^cut], sound]);
                Assert.Equal(-1.0, strip.Millivolts.Values[50], 0.001);
                Assert.InRange(EcgStrip.Of(stored, [sound, damaged[..^cut]]).Millivolts.RateHz, 50, 4000);
            });
    }

    // The button of a simulated device was pressed at 20 s, its loop stalled for half a second at 30 s, and its power
    // went at 50 s. Its heart beat every 0.8 s, and one beat fell in the stall.
    [Fact]
    public void Flash_version_1_with_a_strip_of_form_1()
    {
        using var rig = new Pressing(Bodies.Nobody);
        rig.Device.Clock.Start += TimeSpan.FromHours(1);
        foreach (
            (int index, byte[] sector) in StoredFormatTests
                .Sample("flash-v1-strip.bin.gz")
                .Chunk(W25Q128Model.SectorBytes)
                .Index()
        )
        {
            sector.CopyTo(rig.Device.Flash.At(index * W25Q128Model.SectorBytes));
        }

        AssertIsTheSample(Assert.Single(rig.SyncAt(5)));
    }

    // The first release's radialis pulled that flash.
    [Fact]
    public void A_store_that_the_first_release_filled_shows_its_strip()
    {
        using var scratch = new Scratch();

        string store = scratch.Write("s.db", StoredFormatTests.Sample("store-v1-strip.db.gz"));

        AssertIsTheSample(Assert.Single(Pressing.StripsIn(store)));
    }

    private static void AssertIsTheSample(EcgStrip strip)
    {
        double[] millivolts = strip.Millivolts.Values;
        Assert.Equal("2030-01-01T00:00:20", $"{Utc.Instant(strip.Stored.PressS):uuuu-MM-ddTHH:mm:ss}");
        Assert.Equal(30, strip.Span.Seconds, 0.02);
        Assert.Equal(0.4, Pressing.SecondsIn(strip, SampleState.Missing), 0.1);
        Assert.Equal(36, millivolts.Zip(millivolts.Skip(1)).Count(pair => pair is { First: < 0.7, Second: >= 0.7 }));
    }
}
