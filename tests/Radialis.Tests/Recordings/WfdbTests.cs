using CsCheck;
using Radialis.Recordings;
using Radialis.Recordings.Wfdb;

namespace Radialis.Tests.Recordings;

public sealed class WfdbTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Format_16_with_an_offset_a_baseline_and_a_missing_sample()
    {
        _scratch.Write("a.mat", [9, 9, 9, 0x6E, 0, 2, 0, 0x00, 0x80, 0xFC, 0xFF]);
        string header = _scratch.Write(
            "a.hea",
            "# note\r\na 2 125 2\r\na.mat 16+3 100(10)/mV 16 0 0 0 0 II\r\na.mat 16+3 2/NU 16 0 0 0 0 PLETH\r\n"
        );

        using Recording recording = Recording.Open(header[..^4]);

        Assert.Equal([1, double.NaN], recording[ChannelRole.Ecg]!.ReadAll());
        Assert.Equal([1, -2], recording[ChannelRole.Ppg]!.ReadAll());
    }

    [Fact]
    public void Format_212_with_an_odd_count_from_any_start()
    {
        _scratch.Write("a.dat", [0x01, 0xF0, 0xFF, 0xFF, 0x07]);
        using Recording recording = Recording.Open(_scratch.Write("a.hea", "a 1 360 3\na.dat 212 0 12 0 0 0 0 MLII\n"));
        double[] tail = new double[3];
        recording[ChannelRole.Ecg]!.Read(1, tail);

        Assert.Equal([1 / 200.0, -1 / 200.0, 2047 / 200.0], recording[ChannelRole.Ecg]!.ReadAll());
        Assert.Equal([-1 / 200.0, 2047 / 200.0, double.NaN], tail);
    }

    [Theory]
    [InlineData("a 1 360 900\na.dat 16 200 12 0 0 0 0 II", "cut short")]
    [InlineData("a 1 360 9000000000000\na.dat 16 200 12 0 0 0 0 II", "limits are")]
    [InlineData("a 1 360 2\nb.dat 16 200 12 0 0 0 0 II", "not beside it")]
    [InlineData("a 1 360 2\n../a.dat 16 200 12 0 0 0 0 II", "outside the header's folder")]
    [InlineData("a 1 360 2\na.dat 17 200 12 0 0 0 0 II", "format 17")]
    [InlineData("a 2 360 2\na.dat 16 200 12 0 0 0 0 II", "promises 2 signals")]
    [InlineData("", "first line")]
    public void A_bad_header_is_explained(string header, string saying)
    {
        _scratch.Write("a.dat", [1, 0, 2, 0]);
        string path = _scratch.Write("a.hea", header);

        Refusal.AssertSays(saying, () => Recording.Open(path));
    }

    [Fact]
    public void A_mutated_header_gives_samples_or_an_explanation()
    {
        const string Header = "a 2 125 8\na.dat 212+1 100(10)/mV 12 0 0 0 0 II\na.dat 212+1 2/NU 12 0 0 0 0 PLETH\n";
        const string Alphabet = "0123456789 .-+e()/x:\n#";
        _scratch.Write("a.dat", new byte[25]);
        Gen<string> headers = TextEdits.Of(Header, lastPlace: Header.Length - 1, mostRemoved: 1, Alphabet);

        void AssertReadOrExplained(string header)
        {
            string path = _scratch.Write("a.hea", header);
            Refusal.AssertNoneOrExplained(() =>
            {
                using Recording recording = Recording.Open(path);
                recording[ChannelRole.Ecg]?.ReadAll();
            });
        }

        headers.Check(AssertReadOrExplained, cases: 3000);
    }

    [Fact]
    public void Annotations_step_over_text_and_long_skips()
    {
        byte[] beatAfter5 = [5, 0x04];
        byte[] threeBytesOfText = [3, 0xFC, 1, 2, 3, 0];
        byte[] skip65536 = [0, 0xEC, 1, 0, 0, 0];
        byte[] rhythmChangeAfter2 = [2, 0x70];
        byte[] end = [0, 0];
        byte[] file = [.. beatAfter5, .. threeBytesOfText, .. skip65536, .. rhythmChangeAfter2, .. end];

        List<Annotation> annotations = WfdbAnnotations.Read(_scratch.Write("a.atr", file));

        Assert.Equal([new Annotation(Sample: 5, Code: 1), new Annotation(Sample: 65_543, Code: 28)], annotations);
    }

    [RecordingsTheory]
    [InlineData("mitdb/101", 200, 1024, 29_832)]
    [InlineData("challenge2015/a556s", 5597, 0, 17_384)]
    [InlineData("mimic4wdb/83404654_0006", 200, 8192, -824)]
    public void Real_samples_add_up_to_the_checksum_in_their_header(
        string record,
        double gain,
        int baseline,
        short checksum
    )
    {
        long Stored(double mv) => double.IsNaN(mv) ? -32_768 : (long)Math.Round((mv * gain) + baseline);
        using Recording recording = Recording.Open(Repo.Data(record));

        long sum = recording[ChannelRole.Ecg]!.ReadAll().Sum(Stored);

        Assert.Equal(checksum, (short)sum);
    }

    [RecordingsFact]
    public void The_labelled_beats_of_mitdb_are_as_many_as_published()
    {
        string[] paths = Directory.GetFiles(Repo.Data("mitdb"), "*.atr");

        int beats = paths.SelectMany(WfdbAnnotations.Read).Count(label => label.IsBeat);

        Assert.Equal(55_345, beats);
    }
}
