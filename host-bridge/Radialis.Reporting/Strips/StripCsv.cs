using System.Globalization;
using System.Text;
using Radialis.Recordings;
using Radialis.Store;
using Radialis.Store.Strips;

namespace Radialis.Reporting.Strips;

/// <summary>A strip's samples, unfiltered, in the columns that <c>record</c> writes and <c>replay</c> reads.</summary>
internal static class StripCsv
{
    /// <summary>Time counts from the first sample. A sample that was lost, or had an electrode off, is empty.</summary>
    public static string Of(EcgStrip strip)
    {
        bool isSimulated = strip.Stored.Device.Source == Sources.Simulated;
        var csv = new StringBuilder($"time_s,ecg (mV){(isSimulated ? "," + Recording.SimulatedColumn : "")}\n");
        foreach ((int index, double millivolts) in strip.Millivolts.Values.Index())
        {
            double timeS = index / strip.Millivolts.RateHz;
            double? cell = double.IsFinite(millivolts) ? millivolts : null;
            csv.Append(CultureInfo.InvariantCulture, $"{timeS:F6},{cell:F5}{(isSimulated ? ",1" : "")}\n");
        }

        return csv.ToString();
    }
}
