using Radialis.Core;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Dashboard.Views;

/// <summary>What the views' forms do to the store. Each returns the message to show.</summary>
internal static class StoreChanges
{
    private const string WhenSent =
        "The device learns of it within seconds if it is connected, and otherwise at the next sync.";

    public static string AddNote(ViewRequest request)
    {
        double timeS = request.AtS();
        request.Diary.AddNote(timeS, request["text"] ?? "");
        return $"Noted at {request.History.Local(timeS):HH:mm 'on' yyyy-MM-dd}.";
    }

    public static string RemoveNote(ViewRequest request)
    {
        bool wasThere = request.Diary.RemoveNote(request.Id());
        return wasThere ? "The note is removed." : "That note had already gone.";
    }

    public static string CorrectNight(ViewRequest request)
    {
        bool isUndo = request["undo"] is not null;
        string? times = isUndo ? null : $"{request["asleep"]}-{request["awake"]}";
        return NightText.Correct(request.History, request["morning"] ?? "", times);
    }

    public static string AddCuffReading(ViewRequest request)
    {
        CuffReading reading = CuffReadingText.Parse(request["reading"] ?? "");
        DateTimeOffset time = Utc.Instant(request.AtS()).ToDateTimeOffset();
        List<StoredCuffReading> before = request.History.Readings.All;
        long id = new CuffReadings(request.Database).AddNew(request.Wearer, time, reading);
        new CuffReadingMatcher(request.Database).Resolve(request.Wearer);
        var change = new ReadingChange(before, new ReviewedReadings(request.Database, request.Wearer).All);
        StoredCuffReading? refused = change.After.Find(stored => stored.Id == id && stored.Refusal is not null);
        string?[] sentences =
        [
            refused is null ? $"Stored {reading.Sbp}/{reading.Dbp}." : ReadingAdvice.WhyRefused(refused),
            ReadingAdvice.IfVeryHigh(reading),
            .. change.NewlyHeld.Select(ReadingAdvice.WhyHeld),
            .. change.Released.Select(ReadingAdvice.NowCounts),
            refused is null && change.NewlyHeld.Count == 0 ? WhenSent : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    public static string ConfirmCuffReading(ViewRequest request)
    {
        long id = request.Id();
        if (request.History.Readings.All.Find(stored => stored.Id == id) is not { } reading)
        {
            return "That reading has been removed.";
        }

        new CuffReadings(request.Database).Confirm(request.Wearer.Id, [id]);
        return $"{reading.Sbp}/{reading.Dbp} is confirmed. {WhenSent}";
    }

    public static string RemoveCuffReading(ViewRequest request)
    {
        bool wasThere = new CuffReadings(request.Database).Remove(request.Wearer.Id, request.Id());
        return wasThere ? $"The reading is removed. {WhenSent}" : "That reading had already gone.";
    }
}
