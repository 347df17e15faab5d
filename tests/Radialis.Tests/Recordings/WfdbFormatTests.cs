using Radialis.Recordings;

namespace Radialis.Tests.Recordings;

public sealed class WfdbFormatTests : IDisposable
{
    private const double Gap = double.NaN;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>Made by the reference FLAC encoder from <see cref="FlacSample"/>.</summary>
    internal static byte[] Flac(int format)
    {
        string folder = Path.Combine(Repo.Root, "tests", "Radialis.Tests", "Recordings", "Samples");
        return File.ReadAllBytes(Path.Combine(folder, $"flac{format}.bin"));
    }

    [Theory]
    [InlineData(16, "0100 FEFF 0080")]
    [InlineData(61, "0001 FFFE 8000")]
    [InlineData(160, "0180 FE7F 0000")]
    [InlineData(80, "81 7E 00")]
    [InlineData(24, "010000 FEFFFF 000080")]
    [InlineData(32, "01000000 FEFFFFFF 00000080")]
    [InlineData(212, "01F0FE 0008")]
    [InlineData(310, "0200 FC87")]
    [InlineData(311, "01F80F20")]
    public void Each_format_holds_one_and_minus_two_and_a_missing_sample(int format, string hex) =>
        Assert.Equal([1, -2, Gap], Read($"a 1 100\na.dat {format} 1 0 0 0 0 0 II", Bytes(hex)).Ecg);

    [Fact]
    public void Differences_are_summed_from_any_start()
    {
        // Two signals. The first falls by 128 a sample, and the ECG rises by 1 from 500.
        _scratch.Write("a.dat", [.. Enumerable.Range(0, 80_000).Select(i => (byte)(i % 2 == 0 ? 0x80 : 1))]);
        string header = _scratch.Write("a.hea", "a 2 100\na.dat 8 1 8 0 0 0 0 x\na.dat 8 1 8 0 500 0 0 II\n");
        using Recording recording = Recording.Open(header);
        double[] samples = new double[2];

        recording[ChannelRole.Ecg]!.Read(32_767, samples);

        Assert.Equal([33_268, 33_269], samples);
    }

    [Fact]
    public void Several_samples_a_frame_raise_the_rate_and_skew_moves_a_signal()
    {
        _scratch.Write("a.dat", Bytes("81 82 91  83 84 92  85 86 93"));
        string header = _scratch.Write(
            "a.hea",
            "a 2 50 3\na.dat 80x2 1 8 0 0 0 0 II\na.dat 80:1 1/mmHg 8 0 0 0 0 ABP\n"
        );

        using Recording recording = Recording.Open(header);

        Assert.Equal(100, recording[ChannelRole.Ecg]!.RateHz);
        Assert.Equal([1, 2, 3, 4, 5, 6], recording[ChannelRole.Ecg]!.ReadAll());
        Assert.Equal([18, 19, Gap], recording[ChannelRole.Abp]!.ReadAll());
    }

    [Fact]
    public void A_file_cut_short_is_read_as_far_as_it_goes_and_says_so()
    {
        (double[] ecg, string notes) = Read("a 1 100 9\na.dat 16 1 0 0 0 0 0 II", Bytes("0100 0200 03"));

        Assert.Equal([1, 2], ecg);
        Assert.Contains("2 of 9", notes, StringComparison.Ordinal);
    }

    [Fact]
    public void Segments_follow_their_layout_through_gaps_and_changes_of_gain_unit_and_order()
    {
        _scratch.Write("l.hea", "l 2 100 0\n~ 0 1/mV 8 0 0 0 0 II\n~ 0 1/mmHg 8 0 0 0 0 ABP\n");
        _scratch.Write("s1.hea", "s1 1 100 2\na.dat 80 1/mV 8 0 0 0 0 II\n");
        _scratch.Write("s2.hea", "s2 2 100 2\na.dat 80 1/mmHg 8 0 0 0 0 ABP\na.dat 80 0.002/uV 8 0 0 0 0 II\n");
        _scratch.Write("a.dat", Bytes("81 82 83 84"));
        using Recording recording = Recording.Open(_scratch.Write("m.hea", "m/4 2 100 5\nl 0\ns1 2\n~ 1\ns2 2\n"));

        Assert.Equal([1, 2, Gap, 1, 2], recording[ChannelRole.Ecg]!.ReadAll());
        Assert.Equal([Gap, Gap, Gap, 1, 3], recording[ChannelRole.Abp]!.ReadAll());
    }

    [Theory]
    [InlineData(508, 1)]
    [InlineData(516, 2)]
    [InlineData(524, 3)]
    public void Flac_gives_back_what_was_encoded(int format, int channels)
    {
        _scratch.Write("a.dat", Flac(format));
        string signalLines = string.Concat(Enumerable.Repeat($"a.dat {format} 1\n", channels));
        string header = _scratch.Write("a.hea", $"a {channels} 100 1100\n{signalLines}");
        IEnumerable<double> Encoded(int channel) =>
            Enumerable.Range(0, 1100).Select(i => FlacSample(i, channel, bits: format - 500));

        Channel?[] decoded = Source.Find([header], new ReadOptions()).Open([.. Enumerable.Range(0, channels)]);

        Assert.All(decoded, (channel, index) => Assert.Equal(Encoded(index), channel!.ReadAll()));
    }

    [Fact]
    public void Flac_that_is_cut_keeps_its_whole_frames_and_one_wrong_bit_is_refused()
    {
        const string Header = "a 1 100 1100\na.dat 508 1 0 0 0 0 0 II";
        byte[] cut = Flac(508)[..^5];
        byte[] damaged = Flac(508);
        damaged[^1] ^= 1;

        Assert.Equal(1024, Read(Header, cut).Ecg.Length);
        Refusal.AssertSays("not sound FLAC", () => Read(Header, damaged));
    }

    [Theory]
    [InlineData("a/1 1 100\n../s 2", "outside the header's folder")]
    [InlineData("a/1 1 100\na 2", "segments of its own")]
    [InlineData("a/2 1 1000\n~ 1500000000\n~ 1500000000", "limits are")]
    [InlineData("a 1 10000 3000000000\na.dat 16", "limits are")]
    [InlineData("a 1 100 900000\na.dat 16x9999", "limits are")]
    [InlineData("a 1 100\n/etc/hostname 16", "outside the header's folder")]
    public void A_header_cannot_reach_outside_or_past_the_limits(string header, string saying) =>
        Refusal.AssertSays(saying, () => Read(header, Bytes("0000")));

    /// <summary>A noisy triangle wave, with one missing sample and a flat run.</summary>
    private static double FlacSample(int i, int channel, int bits)
    {
        if (i == 100)
        {
            return Gap;
        }

        if (i is >= 256 and < 512)
        {
            return 7;
        }

        int triangle = Math.Abs((i * 3 % 200) - 100) - 50;
        int noise = i * i * (channel + 3) % 7;
        int lowBits = bits > 8 ? i * i % 5 : 0;
        return ((triangle + noise) << (bits - 8)) + lowBits;
    }

    private static byte[] Bytes(string hex) => Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal));

    private (double[] Ecg, string Notes) Read(string header, byte[] signalFile)
    {
        _scratch.Write("a.dat", signalFile);
        using Recording recording = Recording.Open(_scratch.Write("a.hea", header));
        return (recording[ChannelRole.Ecg]!.ReadAll(), string.Concat(recording.Notes));
    }
}
