using Radialis.Recordings;

namespace Radialis.Tests.Recordings;

public sealed class LvmTests : IDisposable
{
    private const string FileHeader =
        "LabVIEW Measurement\t\n"
        + "Writer_Version\t2\n"
        + "Separator\tTab\n"
        + "Decimal_Separator\t.\n"
        + "Date\t2030/01/31\n"
        + "Time\t09:00:00\n"
        + "***End_of_Header***\t\n"
        + "\t\n";

    private readonly Scratch _scratch = new();

    internal static string Sample => FileHeader + Segment("10:00:00.25", "0.00\t1\t7\tbegun\n0.01\t2\t8\n0.02\t3\t9\n");

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("0.00\t1\t7\tbegun\n0.01\t2\t8\n0.02\t3\t9\n", "X_Value\tECG\tPPG\tComment")]
    [InlineData("\t1\t7\n\n\t2\t8\n\t3\t9\nThe end\n", "X_Value\tECG\tPPG\tComment")]
    [InlineData("0.00\t1\t0.00\t7\n0.01\t2\t0.01\t8\n0.02\t3\t0.02\t9\n", "X_Value\tECG\tX_Value\tPPG\tComment")]
    [InlineData(
        "0.00\t1\t7\n***Start_Special***\n5\t5\t5\n***End_Special***\n0.01\t2\t8\n0.02\t3\t9\n",
        "X_Value\tECG\tPPG"
    )]
    public void Each_layout_is_read_with_points_or_commas(string rows, string headings)
    {
        string text = FileHeader + Segment("10:00:00.25", rows, headings);
        string[] savedForms =
        [
            text,
            text.Replace('.', ','),
            text.Replace('\t', ','),
            text.Replace('.', ',').Replace('\t', ';').ToUpperInvariant(),
        ];
        foreach (string saved in savedForms)
        {
            using Recording recording = Recording.Open(_scratch.Write("a.lvm", saved));

            Assert.Equal([1000, 2000, 3000], recording[ChannelRole.Ecg]!.ReadAll());
            Assert.Equal([7, 8, 9], recording[ChannelRole.Ppg]!.ReadAll());
            Assert.Equal(100, recording[ChannelRole.Ppg]!.RateHz, 6);
        }
    }

    [Fact]
    public void A_series_is_joined_by_its_numbers_its_times_and_its_stamps()
    {
        string runsOn = Segment("10:00:00.28", "0.03\t4\t0\n0.04\t5\t0\n");
        string startsAgainAtOnce = Segment("10:00:00.31", "\t6\t0\n\t7\t0\n");
        string startsAgainLater = Segment("10:00:02.31", "0.00\t8\t0\n0.01\t9\t0\n");
        _scratch.Write("run.lvm", Sample);
        _scratch.Write("run_2.lvm", FileHeader + runsOn + startsAgainAtOnce);
        _scratch.Write("run_10.lvm", FileHeader + startsAgainLater);

        using Recording recording = Recording.Open(_scratch.Folder);

        Assert.Equal(
            [1, 2, 3, 4, 5, 6, 7, .. Enumerable.Repeat(double.NaN, 198), 8, 9],
            recording[ChannelRole.Ecg]!.ReadAll().Select(mv => Math.Round(mv / 1000, 6))
        );
    }

    [Theory]
    [InlineData("09:00:00", "0.00\t1\t2\n", "X_Value\tECG\tPPG", "time starts again")]
    [InlineData("11:00:00", "0.00\t1\t2\n", "X_Value\tPPG\tECG", "other channels")]
    [InlineData("11:00:00", "0.00\t1\t2\noops\t1\t2\n0.02\t1\t2\n", "X_Value\tECG\tPPG", "'oops'")]
    public void Parts_that_do_not_follow_are_explained(string time, string rows, string headings, string saying)
    {
        string path = _scratch.Write("a.lvm", Sample + Segment(time, rows, headings));

        Refusal.AssertSays(saying, () => Recording.Open(path));
    }

    private static string Segment(string time, string rows, string headings = "X_Value\tECG\tPPG\tComment") =>
        "Channels\t2\t\t\n"
        + "Date\t2030/01/31\t2030/01/31\t\n"
        + $"Time\t{time}\t{time}\t\n"
        + "Y_Unit_Label\tVolts\tVolts\t\n"
        + "X0\t0.0E+0\t0.0E+0\t\n"
        + "Delta_X\t0.01\t0.01\t\n"
        + "***End_of_Header***\t\t\t\n"
        + $"{headings}\n{rows}";
}
