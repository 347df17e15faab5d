using Radialis.Analysis.Standing;
using Radialis.Core;

namespace Radialis.Tests.Support;

internal static class TypedReadings
{
    /// <summary>A stand-up test's readings in order, as in "130/80 - 110/70". A dash is a missing one.</summary>
    public static StandReadings Of(string text)
    {
        StandReadings readings = StandReadings.None;
        foreach ((StandPoint point, string word) in StandReadings.Points.Zip(text.Split(' ')))
        {
            if (word != "-")
            {
                CuffReading reading = CuffReadingText.Parse(word);
                readings = readings.With(point, new SbpDbp(reading.Sbp, reading.Dbp));
            }
        }

        return readings;
    }
}
