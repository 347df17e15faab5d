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
        var readings = new CuffReadings(request.Database);
        long id = readings.AddNew(request.Wearer, time, reading);
        if (request["confirm"] is not null)
        {
            readings.Confirm(request.Wearer.Id, [id]);
        }

        new CuffReadingMatcher(request.Database).Resolve(request.Wearer);
        var change = new ReadingChange(before, new ReviewedReadings(request.Database, request.Wearer).All);
        string? refusal = change.After.Find(stored => stored.Id == id)?.Refusal;
        string outcome = refusal is null
            ? $"Stored {reading.Sbp}/{reading.Dbp}."
            : $"{reading.Sbp}/{reading.Dbp} is stored, but cannot be used: {refusal}. "
                + "Sit still with the device on, and take another.";
        string?[] sentences =
        [
            outcome,
            ReadingAdvice.IfVeryHigh(reading),
            .. change.NewlyHeld.Select(ReadingAdvice.WhyHeld),
            .. change.Released.Select(ReadingAdvice.NowCounts),
            refusal is null && change.NewlyHeld.Count == 0 ? WhenSent : null,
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
