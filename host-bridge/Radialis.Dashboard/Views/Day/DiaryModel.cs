using NodaTime;
using Radialis.Core;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Dashboard.Views.Day;

/// <summary>A night as its form shows it. The times are those of the wearer's clock, as in 23:10.</summary>
internal sealed record NightEntry(LocalDate Morning, string Description, string Asleep, string Awake, bool IsCorrected);

/// <summary>What the wearer can change of a day: its notes, and the times of its nights.</summary>
internal sealed class DiaryModel
{
    private readonly ZonedRange _day;

    /// <param name="diary">The wearer's.</param>
    /// <param name="day">What is shown.</param>
    /// <param name="nights">Those in which the device was worn.</param>
    /// <param name="askedDate">As in 2030-01-31, or null if the last 24 hours stored are shown.</param>
    public DiaryModel(Diary diary, ZonedRange day, List<Night> nights, string? askedDate)
    {
        _day = day;
        Notes = diary.Notes(day.EventRange);
        Nights = nights.ConvertAll(Entry);

        bool isPastDate = askedDate is not null && day.Range.UntilS < Utc.NowS;
        NewNoteTime = isPastDate ? $"{askedDate}T12:00" : null;
    }

    public List<Note> Notes { get; }

    public List<string[]> NoteRows => Notes.ConvertAll<string[]>(note => [TimeOf(note), note.Text]);

    /// <summary>What the form suggests: noon on a day that is over, and otherwise nothing, which means now.</summary>
    public string? NewNoteTime { get; }

    public List<NightEntry> Nights { get; }

    public string TimeOf(Note note) => _day.Format(note.TimeS, "ddd HH:mm");

    private NightEntry Entry(Night night) =>
        new(
            night.Morning,
            NightText.Describe(night, _day),
            Asleep: _day.Format(night.Span.FromS, "HH:mm"),
            Awake: _day.Format(night.Span.UntilS, "HH:mm"),
            IsCorrected: night.Source == SleepSource.Corrected
        );
}
