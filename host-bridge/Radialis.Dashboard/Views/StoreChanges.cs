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
        var readings = new CuffReadings(request.Database);
        long id = readings.AddNew(request.Wearer, time, reading);
        new CuffReadingMatcher(request.Database).Resolve(request.Wearer);

        string? refusal = readings.Of(request.Wearer.Id).Find(stored => stored.Id == id)?.Refusal;
        if (refusal is not null)
        {
            return $"{reading.Sbp}/{reading.Dbp} is stored, but cannot be used: {refusal}. "
                + "Sit still with the device on, and take another.";
        }

        return $"Stored {reading.Sbp}/{reading.Dbp}. {WhenSent}";
    }

    public static string RemoveCuffReading(ViewRequest request)
    {
        bool wasThere = new CuffReadings(request.Database).Remove(request.Wearer.Id, request.Id());
        return wasThere ? $"The reading is removed. {WhenSent}" : "That reading had already gone.";
    }
}
