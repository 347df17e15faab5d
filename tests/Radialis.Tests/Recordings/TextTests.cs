using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsCheck;
using Radialis.Recordings;

namespace Radialis.Tests.Recordings;

public sealed class TextTests : IDisposable
{
    private const string Clean = "time_s,ecg,ppg\n10.00,0.5,7\n10.01,-1.25,8\n10.02,2,9\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(Clean)]
    [InlineData("\uFEFFTime_S, ECG ,Pleth\r\n10.00, 0.5, 7\r\n\r\n10.01,-1.25,8\r\n10.02,2,9")]
    [InlineData("time_s;ecg;ppg\r10,00;0,5;7\r10,01;\u22121,25;8\r10,02;2;9\r;;\r")]
    [InlineData(
        "My ECG, Tuesday\n\nTime (ms)\tNote\tPPG\tII [mV]\n"
            + "10000\tsat down\t7\t0.5\n10010\t\t8\t-1.25\n10020\t\t9\t2\nTotal\t\t24\t1.25\n"
    )]
    [InlineData("'Time','II','PLETH'\n'seconds','mV','NU'\n10.00,0.5,7\n10.01,-1.25,8\n10.02,2,9\n")]
    [InlineData(
        "\"time_s\",\"ecg\",\"ppg\"\n\"10,00\",\"0,5\",\"7\"\n\"10,01\",\"-1,25\",\"8\"\n\"10,02\",\"2\",\"9\"\n"
    )]
    public void The_ways_people_save_a_table_give_the_same_samples(string text) =>
        AssertClean(_scratch.Write("a.csv", text));

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("latin1", false)]
    public void Any_usual_encoding_gzipped_too(string name, bool marked)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        byte[] byteOrderMark = marked ? encoding.GetPreamble() : [];
        string text = Clean.Replace("ppg", "ppg (\u00b5V)", StringComparison.Ordinal);
        using (var zipped = new GZipStream(File.Create(_scratch["a.csv.gz"]), CompressionMode.Compress))
        {
            zipped.Write([.. byteOrderMark, .. encoding.GetBytes(text)]);
        }

        AssertClean(_scratch["a.csv.gz"]);
    }

    [Fact]
    public void A_table_without_a_header_is_read_by_map_and_rate()
    {
        string path = _scratch.Write("a.csv", "7,0.5\n8,1.5\n");
        var map = new Dictionary<ChannelRole, string> { [ChannelRole.Ecg] = "2" };

        using Recording recording = Recording.Open(path, new ReadOptions { Map = map, RateHz = 50 });

        Assert.Equal([0.5, 1.5], recording[ChannelRole.Ecg]!.ReadAll());
        Assert.Equal(50, recording[ChannelRole.Ecg]!.RateHz, 1e-9);
    }

    [Theory]
    [InlineData(360, "F3")]
    [InlineData(249.89, "F4")]
    [InlineData(700, "F3")]
    public void Rounded_times_empty_cells_and_missing_rows_keep_every_sample_in_its_place(double rateHz, string format)
    {
        static bool IsMissingRow(int n) => n is >= 5000 and < 5700;
        static bool IsEmptyCell(int n) => n is >= 9000 and < 9100;
        string Row(int n)
        {
            string time = (n / rateHz).ToString(format, CultureInfo.InvariantCulture);
            return IsEmptyCell(n) ? $"{time}," : $"{time},{n}";
        }

        IEnumerable<int> numbers = Enumerable.Range(0, 20_000);
        IEnumerable<string> rows = numbers.Where(n => !IsMissingRow(n)).Select(Row);

        using Recording recording = Recording.Open(_scratch.Write("a.csv", "time_s,ecg\n" + string.Join('\n', rows)));

        IEnumerable<double> expected = numbers.Select(n => IsMissingRow(n) || IsEmptyCell(n) ? double.NaN : n);
        Assert.Equal(rateHz, recording[ChannelRole.Ecg]!.RateHz, 0.02);
        Assert.Equal(expected, recording[ChannelRole.Ecg]!.ReadAll());
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("time_s,ecg\n", "no rows of numbers")]
    [InlineData("ecg,ppg\n1,2\n3,4\n", "--rate")]
    [InlineData("time_s,ecg\n0,1\n0.01,oops\n0.02,3\n", "line 3: 'oops'")]
    [InlineData("time_s,ecg\n0,1\nlunch,2\n0.02,3\n", "line 3: 'lunch'")]
    [InlineData("time_s,ecg\n0,1\n0.02,2\n0.01,3\n", "line 4: the time")]
    [InlineData("time_s,ecg\n0,1\n0,2\n", "line 3 repeats the time")]
    [InlineData("time_s,ecg\n0,1\n0,01,2,5\n", "4 cells under 2 headings")]
    [InlineData("time_s;ecg\n0.01;1,234\n", "points and commas")]
    [InlineData("time,ecg\n0,1\n4,2\n8,3\n", "time_ms")]
    [InlineData("PK\u0003\u0004\0\0\0\0abcdefghijklmnop", "not text")]
    public void A_table_that_could_be_misread_is_explained(string text, string saying)
    {
        string path = _scratch.Write("a.csv", text);

        Refusal.AssertSays(saying, () => Recording.Open(path));
    }

    [Fact]
    public void A_mutated_table_gives_samples_or_an_explanation()
    {
        const string Alphabet = "0123456789.,;-e\"\n\r\t x";
        Gen<string> tables = TextEdits.Of(Clean, lastPlace: Clean.Length - 3, mostRemoved: 2, Alphabet);

        void AssertReadOrExplained(string table)
        {
            string path = _scratch.Write("a.csv", table);
            Refusal.AssertNoneOrExplained(() => Recording.Open(path).Dispose());
        }

        tables.Check(AssertReadOrExplained, cases: 2000);
    }

    private static void AssertClean(string path)
    {
        using Recording recording = Recording.Open(path);

        Assert.Equal([0.5, -1.25, 2], recording[ChannelRole.Ecg]!.ReadAll());
        Assert.Equal([7, 8, 9], recording[ChannelRole.Ppg]!.ReadAll());
        Assert.Equal(10, recording.StartS, 1e-9);
        Assert.Equal(100, recording[ChannelRole.Ecg]!.RateHz, 1e-6);
    }
}
