using System.Text;
using Radialis.Core;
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
        (string Text, int Width)[] top =
        [
            ("0", 168),
            ("01.02.3010.00.001024", 24),
            (kind, 44),
            (records, 8),
            ("0.1", 8),
            ("3", 4),
        ];
        (string Texts, int Width)[] signals =
        [
            ("ECG V5|ABP|EDF Annotations", 16),
            ("||", 80),
            ("uV|kPa|", 8),
            ("-10000|0|-1", 8),
            ($"10000|{pressureMax}|1", 8),
            ("-10|0|-32768", 8),
            ("10|100|32767", 8),
            ("||", 80),
            ("2|1|8", 8),
            ("||", 32),
        ];
        string header = string.Concat(
            top.Select(field => field.Text.PadRight(field.Width))
                .Concat(signals.SelectMany(field => field.Texts.Split('|').Select(text => text.PadRight(field.Width))))
        );
        return
        [
            .. Encoding.ASCII.GetBytes(header),
            .. onsets.SelectMany(
                (onset, i) =>
                    (byte[])
                        [
                            (byte)i,
                            0,
                            0xFF,
                            0xFF,
                            16,
                            0,
                            .. Encoding.ASCII.GetBytes($"{onset}\u0014\u0014".PadRight(16, '\0')),
                        ]
            ),
        ];
    }

    [Fact]
    public void A_discontinuous_file_has_gaps_mixed_rates_and_converted_units()
    {
        using Recording recording = Recording.Open(_scratch.Write("a.rec", File()));

        Assert.Equal([0, -1, 1, -1, Gap, Gap, 2, -1], recording[ChannelRole.Ecg]!.ReadAll());
        Assert.Equal(
            [120.01, 120.01, Gap, 120.01],
            recording[ChannelRole.Abp]!.ReadAll().Select(mmHg => Math.Round(mmHg, 2))
        );
        Assert.Equal((20, 10), (recording[ChannelRole.Ecg]!.RateHz, recording[ChannelRole.Abp]!.RateHz));
    }

    [Theory]
    [InlineData("3", "")]
    [InlineData("-1", "")]
    [InlineData("5", "3 of 5")]
    public void A_continuous_file_is_as_long_as_its_data(string records, string note)
    {
        using Recording recording = Recording.Open(_scratch.Write("a.edf", File("EDF+C", records)));

        Assert.Equal([0, -1, 1, -1, 2, -1], recording[ChannelRole.Ecg]!.ReadAll());
        Assert.Equal(
            note.Length > 0 ? 1 : 0,
            recording.Notes.Count(said => said.Contains(note, StringComparison.Ordinal))
        );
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
    public void A_bad_file_is_explained(string records, string onset, string saying) =>
        Assert.Contains(
            saying,
            Assert
                .Throws<ExplainedException>(() =>
                    Recording.Open(_scratch.Write("a.edf", File("EDF+D", records, "100", "+0", onset)))
                )
                .Message,
            StringComparison.Ordinal
        );
}
