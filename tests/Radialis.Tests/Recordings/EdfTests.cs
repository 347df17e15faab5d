using System.Text;
using Radialis.Recordings;

namespace Radialis.Tests.Recordings;

public sealed class EdfTests : IDisposable
{
    private const double Gap = double.NaN;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>Records of 0.1 s: two ECG samples, one of pressure, and the onset.</summary>
    internal static byte[] File(
        string kind = "EDF+D",
        string records = "3",
        string pressureMax = "100",
        params string[] onsets
    )
    {
        onsets = onsets.Length > 0 ? onsets : ["+0.5", "+0.6", "+0.8"];
        (string Text, int Width)[] fileFields =
        [
            ("0", 168), // The version, and no patient or recording.
            ("01.02.30", 8),
            ("10.00.00", 8),
            ("1024", 8), // Bytes in the header.
            (kind, 44),
            (records, 8),
            ("0.1", 8), // Seconds in a record.
            ("3", 4), // Signals.
        ];
        (string[] Texts, int Width)[] signalFields =
        [
            (["ECG V5", "ABP", "EDF Annotations"], 16),
            (["", "", ""], 80), // Transducer type.
            (["uV", "kPa", ""], 8),
            (["-10000", "0", "-1"], 8), // Physical minimum.
            (["10000", pressureMax, "1"], 8), // Physical maximum.
            (["-10", "0", "-32768"], 8), // Digital minimum.
            (["10", "100", "32767"], 8), // Digital maximum.
            (["", "", ""], 80), // Prefiltering.
            (["2", "1", "8"], 8), // Samples in a record.
            (["", "", ""], 32), // Reserved.
        ];
        string[] header =
        [
            .. fileFields.Select(field => field.Text.PadRight(field.Width)),
            .. signalFields.SelectMany(field => field.Texts.Select(text => text.PadRight(field.Width))),
        ];
        return [.. Encoding.ASCII.GetBytes(string.Concat(header)), .. onsets.SelectMany(DataRecord)];
    }

    [Fact]
    public void A_discontinuous_file_has_gaps_mixed_rates_and_converted_units()
    {
        using Recording recording = Recording.Open(_scratch.Write("a.rec", File()));

        Channel ecg = recording[ChannelRole.Ecg]!;
        Channel abp = recording[ChannelRole.Abp]!;
        Assert.Equal([0, -1, 1, -1, Gap, Gap, 2, -1], ecg.ReadAll());
        Assert.Equal([120.01, 120.01, Gap, 120.01], abp.ReadAll().Select(mmHg => Math.Round(mmHg, 2)));
        Assert.Equal(20, ecg.RateHz);
        Assert.Equal(10, abp.RateHz);
    }

    [Theory]
    [InlineData("3", "")]
    [InlineData("-1", "")]
    [InlineData("5", "3 of 5")]
    public void A_continuous_file_is_as_long_as_its_data(string records, string note)
    {
        using Recording recording = Recording.Open(_scratch.Write("a.edf", File("EDF+C", records)));

        Assert.Equal([0, -1, 1, -1, 2, -1], recording[ChannelRole.Ecg]!.ReadAll());
        int matchingNotes = recording.Notes.Count(text => text.Contains(note, StringComparison.Ordinal));
        Assert.Equal(note.Length > 0 ? 1 : 0, matchingNotes);
    }

    [Fact]
    public void A_channel_whose_minimum_is_its_maximum_keeps_its_numbers_and_loses_its_unit()
    {
        using Recording recording = Recording.Open(_scratch.Write("a.edf", File("", pressureMax: "0")));

        Assert.Equal([16, 16, 16], recording[ChannelRole.Abp]!.ReadAll());
        Assert.Contains("no scale", Assert.Single(recording.Notes), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("99999999", "+1", "limits are")]
    [InlineData("2", "+0.05", "record 2")]
    [InlineData("2", "soon", "record 2")]
    [InlineData("2", "+9999999999", "limits are")]
    public void A_bad_file_is_explained(string records, string secondOnset, string saying)
    {
        string path = _scratch.Write("a.edf", File("EDF+D", records, onsets: ["+0", secondOnset]));

        Refusal.AssertSays(saying, () => Recording.Open(path));
    }

    /// <summary>The ECG is stored as the record's index and then −1, and the pressure as 16.</summary>
    private static byte[] DataRecord(string onset, int index)
    {
        byte[] ecg = [(byte)index, 0, 0xFF, 0xFF];
        byte[] pressure = [16, 0];
        byte[] annotations = Encoding.ASCII.GetBytes($"{onset}\u0014\u0014".PadRight(16, '\0'));
        return [.. ecg, .. pressure, .. annotations];
    }
}
