using System.IO.Compression;
using System.Text;
using Radialis.Recordings;
using Radialis.Simulator.Physiology;

namespace Radialis.Tests.Recordings;

public sealed class TextLayoutTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(
        "'Elapsed time','II'\n'hh:mm:ss.mmm','mV'\n"
            + "'59:59.990',1\n'1:00:00.000',2\n'1:00:00.010',3\n'1:00:00.020',-\n",
        3599.99
    )]
    [InlineData(
        "'Time and date','II'\n'hh:mm:ss.mmm dd/mm/yyyy','uV'\n"
            + "'[23:59:59.990 01/02/2030]',1000\n"
            + "'[00:00:00.000 02/02/2030]',2000\n"
            + "'[00:00:00.010 02/02/2030]',3000\n",
        0
    )]
    [InlineData("'sample interval','II'\n'0.01 sec','mV'\n100,1\n101,2\n102,3\n", 1)]
    [InlineData("time [H:M:S:f],ECG [\u00b5V]\n23:59:59:990000,1000\n00:00:00:000000,2000\n00:00:00:010000,3000\n", 0)]
    [InlineData(
        "timestamp,ecg\n2030-10-27T02:59:59.99+02:00,1\n2030-10-27T02:00:00+01:00,2\n2030-10-27T01:00:00.01Z,3\n",
        0
    )]
    [InlineData("Date;Time;ecg\n31.01.2030;23:59:59,99;1\n01.02.2030;00:00:00,00;2\n01.02.2030;00:00:00,01;3\n", 0)]
    [InlineData("#t_ms;ecg;\n500;1;\n510;2;\n520;3;\n", 0.5)]
    public void Every_way_of_giving_time_leads_to_the_same_samples(string text, double startS)
    {
        using Recording recording = Recording.Open(_scratch.Write("a.csv", text));

        Channel ecg = recording[ChannelRole.Ecg]!;
        Assert.Equal([1, 2, 3], ecg.ReadAll().Select(mv => Math.Round(mv, 9)));
        Assert.Equal(100, Math.Round(ecg.RateHz, 4));
        Assert.Equal(startS, Math.Round(recording.StartS, 6));
    }

    [Fact]
    public void Motion_force_and_pressure_come_in_one_unit_each()
    {
        const string Table =
            "t,f_z,Acc X (m/s\u00b2),ay_g,pressure_hpa,ABP [kPa]\n0,2,9.80665,0.5,1013.25,16\n0.01,2,0,0,1000,16\n";
        ChannelRole[] roles = [ChannelRole.Fz, ChannelRole.Ax, ChannelRole.Ay, ChannelRole.Pressure, ChannelRole.Abp];

        using Recording recording = Recording.Open(_scratch.Write("a.csv", Table));

        IEnumerable<double> firstValues = roles.Select(role => Math.Round(recording[role]!.ReadAll()[0], 2));
        Assert.Equal([2, 1, 0.5, 101_325, 120.01], firstValues);
    }

    [Fact]
    public void Inspect_shows_roles_gaps_and_what_options_settled()
    {
        // A row each 4 ms, with 50 left out.
        IEnumerable<int> numbers = Enumerable.Range(0, 300).Where(n => n is < 100 or >= 150);
        string rows = string.Concat(numbers.Select(n => $"{4 * n}\t{n % 7}\t5\n"));
        string path = _scratch.Write("a.txt", "A title\n" + rows);

        Command.Run("inspect", path).AssertFails(1, "--rate");
        Command.Run("inspect", path, "--map", "time=1,ecg=2").AssertFails(1, "--time-unit ms");
        string shown = Command.Succeed("inspect", path, "--map", "time=1,ecg=2", "--time-unit", "ms").Out;

        Assert.Matches(@"column 2 +ecg +250 +1\.2 +0 to 6 +1\n", shown.ReplaceLineEndings("\n"));
        Assert.Contains("column 3 lacks 0.2 s: 0.2 s at 0.4 s", shown, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_PPG_is_the_right_way_up_however_it_was_saved(int sign)
    {
        var wearer = new SimulatedWearer(1);
        double[] upright = [.. Enumerable.Range(0, 3000).Select(n => -wearer.At(n / 100.0).PpgNanoampsPerMilliamp)];
        string path = _scratch.Write("a.csv", "ppg\n" + string.Concat(upright.Select(value => $"{sign * value:R}\n")));

        using Recording detected = Recording.Open(path, new ReadOptions { RateHz = 100 });
        using Recording statedUp = Recording.Open(path, new ReadOptions { RateHz = 100, PpgPolarity = Polarity.Up });

        Assert.Equal(upright, detected[ChannelRole.Ppg]!.ReadAll());
        Assert.Equal(sign < 0 ? 1 : 0, detected.Notes.Count);
        Assert.Equal(sign * upright[0], statedUp[ChannelRole.Ppg]!.ReadAll()[0]);
    }

    [Theory]
    [InlineData(0.3, 0.2, 1)]
    [InlineData(0.3, 0.3, -1)]
    [InlineData(0.4, 0.2, -1)]
    [InlineData(0.4, 0.3, 1)]
    public void A_ringing_pulse_is_turned_over_only_if_it_points_down(double periodS, double echoShare, int sign)
    {
        WaveShape pulse = WaveShape.RingingPulse(periodS, echoShare);
        IEnumerable<int> samples = Enumerable.Range(0, 3000).Select(n => (int)(sign * 1000 * pulse.At(n % 95 / 100.0)));
        string path = _scratch.Write("a.csv", "ppg\n" + string.Join('\n', samples));

        using Recording recording = Recording.Open(path, new ReadOptions { RateHz = 100 });

        Assert.Equal(sign < 0 ? 1 : 0, recording.Notes.Count);
        Assert.InRange(recording[ChannelRole.Ppg]!.ReadAll().Max(), 700, 2000);
    }

    [RecordingsFact]
    public void No_real_PPG_is_taken_for_upside_down()
    {
        string[] dataSets = ["bidmc", "uci-cuffless", "challenge2015", "mimic4wdb"];
        string[] headers = [.. dataSets.SelectMany(dataSet => Directory.GetFiles(Repo.Data(dataSet), "*.hea"))];

        Assert.All(headers, header =>
        {
            using Recording recording = Recording.Open(header, new ReadOptions { PpgPolarity = Polarity.Up });
            Assert.NotEqual(Polarity.Down, PulseDirection.Find(recording[ChannelRole.Ppg]!));
        });
    }

    [Fact]
    public void Gzip_that_is_cut_or_swells_and_an_endless_line_are_refused()
    {
        string rows = string.Concat(Enumerable.Range(0, 600).Select(n => $"{n / 100.0},{n % 17}\n"));
        byte[] table = Encoding.ASCII.GetBytes("t,ecg\n" + rows);
        byte[] blankLine = Encoding.ASCII.GetBytes("\n".PadLeft(1000));
        IEnumerable<byte> blankLines = Enumerable.Repeat(blankLine, 70_000).SelectMany(line => line);
        IEnumerable<byte> endlessLine = Enumerable.Repeat((byte)',', 3 << 20);
        void Open(byte[] bytes) => Recording.Open(_scratch.Write("a.csv", bytes));

        Refusal.AssertSays("cut short", () => Open(Gzip(table)[..^200]));
        Refusal.AssertSays("200 times", () => Open(Gzip([.. table, .. blankLines])));
        Refusal.AssertSays("million characters", () => Open([.. table, .. endlessLine]));
    }

    internal static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
