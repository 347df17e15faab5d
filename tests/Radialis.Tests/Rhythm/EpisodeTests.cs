using Radialis.Analysis.Rhythm;
using Radialis.Core;

namespace Radialis.Tests.Rhythm;

public class EpisodeTests
{
    private static RhythmModel Model => RhythmModel.Shipped;

    /// <summary>A letter is a half minute: I clearly irregular, i barely, r regular, and a dot unreadable.</summary>
    [Theory]
    [InlineData("rrIIIrr", "", "Regular")]
    [InlineData("rrIIIIrr", "2-6", "Irregular")]
    [InlineData("rIIr.IIr", "1-7", "Irregular")]
    [InlineData("IIrrIIrrr", "", "Regular")]
    [InlineData("I..I..I..Irrrrr", "", "Regular")]
    [InlineData("rrrrrrriiiiiirrr", "", "Regular")]
    [InlineData("iiiiiir", "", "Irregular")]
    [InlineData("IIII..........i", "0-15", "Irregular")]
    [InlineData("IIII...........IIII", "0-4 15-19", "Irregular")]
    [InlineData("IIIIrrIIII", "0-4 6-10", "Irregular")]
    [InlineData("r.........", "", "Unreadable")]
    [InlineData("I.........", "", "Unreadable")]
    [InlineData("I.", "", "Irregular")]
    [InlineData("ir", "", "Regular")]
    public void An_episode_is_two_clearly_irregular_minutes_in_three(string letters, string spans, string verdict)
    {
        RhythmSummary rhythm = Summarise(letters, new TimeRange(0, 30 * letters.Length));

        Assert.Equal(spans, Spans(rhythm));
        Assert.Equal(verdict, $"{rhythm.Verdict}");
    }

    [Fact]
    public void An_episode_that_only_reaches_into_a_range_is_cut_to_it()
    {
        RhythmSummary rhythm = Summarise("IIIIrrr.", new TimeRange(90, 240));

        Assert.Equal("3-4", Spans(rhythm));
        Assert.Equal([120, 30, 25], new[] { rhythm.ReadableS, rhythm.UnreadableS, rhythm.EpisodePercent });
    }

    [Fact]
    public void A_month_with_two_false_half_minutes_in_a_hundred_has_no_episode()
    {
        var random = new Random(1);
        string letters = string.Concat(Enumerable.Range(0, 30 * 2880).Select(_ => random.Next(50) == 0 ? 'I' : 'r'));

        RhythmSummary rhythm = Summarise(letters, TimeRange.Always);

        Assert.Empty(rhythm.Episodes);
        Assert.False(rhythm.IsOftenIrregular);
        Assert.InRange(rhythm.IrregularPercent ?? 0, 1.8, 2.2);
    }

    private static string Spans(RhythmSummary rhythm) =>
        string.Join(' ', rhythm.Episodes.Select(episode => $"{episode.Span.FromS / 30}-{episode.Span.UntilS / 30}"));

    private static RhythmSummary Summarise(string letters, TimeRange range)
    {
        static HalfMinute Half(char letter, int index)
        {
            double? score = letter switch
            {
                'I' => Model.ClearAbove + 1,
                'i' => Model.IrregularAbove + 0.1,
                'r' => Model.RegularBelow - 3,
                _ => null,
            };
            return new HalfMinute(new TimeRange(30 * index, 30 * (index + 1)), Model.Judge(score), score, 80, false);
        }

        return new RhythmSummary([.. letters.Select(Half)], range, Model);
    }
}
