using Radialis.Protocol;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Days;
using Radialis.Store.Strips;

namespace Radialis.Reporting.Strips;

/// <summary>Words at a place on the paper.</summary>
internal sealed record PaperLabel(PaperPlace Place, string Text);

/// <summary>All that the drawing of one strip shows.</summary>
internal sealed class StripModel
{
    // Two times of one press differ by rounding alone.
    private const double SamePressS = 0.01;

    private readonly EcgStrip _strip;
    private readonly StripTrace _trace;
    private readonly ZonedRange _shown;
    private readonly double[] _otherPressesS;

    public StripModel(EcgStrip strip, History history, ZonedRange shown)
    {
        _strip = strip;
        _shown = shown;
        _trace = new StripTrace(strip);
        Paper = new StripPaper(_trace);

        IEnumerable<double> marksS = history.Events.In(EventCode.Mark, strip.Span).Select(mark => mark.TimeS - PressS);
        _otherPressesS = [.. marksS.Where(timeS => Math.Abs(timeS) > SamePressS)];
    }

    public StripPaper Paper { get; }

    public double PressS => _strip.Stored.PressS;

    public bool HasEcg => _trace.SecondsIn(SampleState.Measured) > 0;

    public string Time =>
        _shown.Format(PressS, "ddd d MMM uuuu, HH:mm:ss")
        + (_strip.Stored.TimeQuality == TimeQuality.Synced ? "" : " (approximate)");

    public string? Caveat => DayText.Caveat([_strip.Stored.Device.Source]);

    public string Scale => $"{StripPaper.MmPerSecond} mm/s, {Paper.Scale.MmPerMillivolt} mm/mV";

    public string Squares =>
        $"A small square is {1000 / StripPaper.MmPerSecond} ms by {1 / Paper.Scale.MmPerMillivolt} mV, and the step "
        + $"before each row is {StripScale.CalibrationMillivolts} mV.";

    public bool Shows(double utcS) => Math.Abs(utcS - PressS) <= SamePressS || _strip.Span.Holds(utcS);

    /// <summary>When each row begins.</summary>
    public IEnumerable<string> RowTimes() =>
        Enumerable.Range(0, Paper.Rows).Select(row => _shown.Format(PressS + Paper.RowStartS(row), "HH:mm:ss"));

    public IEnumerable<PaperLabel> Presses()
    {
        double earlierS = Paper.RowStartS(0);
        yield return new PaperLabel(Paper.PlaceOf(0), earlierS > 0 ? $"Button, {Seconds(earlierS)} earlier" : "Button");
        foreach (double timeS in _otherPressesS)
        {
            // A label each would overlap.
            yield return new PaperLabel(Paper.PlaceOf(timeS), "");
        }
    }

    /// <summary>What is unusual about this strip, in sentences.</summary>
    public IEnumerable<string> Remarks()
    {
        if (Paper.Scale.MmPerMillivolt < StripScale.UsualMmPerMillivolt)
        {
            yield return $"The gain is less than the usual {StripScale.UsualMmPerMillivolt} mm/mV, so that it fits.";
        }

        if (_trace.Millivolts.Values.Any(value => double.IsFinite(value) && !Paper.Scale.Fits(value)))
        {
            yield return "Where the trace is too tall for its row, it is cut off flat.";
        }

        if (_trace.SecondsIn(SampleState.ElectrodeOff) is > 0 and var offS)
        {
            yield return $"An electrode was off for {Seconds(offS)}, inside the dashed lines.";
        }

        if (_trace.SecondsIn(SampleState.Missing) is > 0 and var missingS)
        {
            yield return $"Samples are missing for {Seconds(missingS)}, in grey. The heart is unseen there.";
        }

        if (_trace.Runs is [.., { State: SampleState.Missing }])
        {
            yield return "If the device was still recording at the last sync, the next sync brings the end.";
        }

        if (_otherPressesS.Length > 0)
        {
            yield return "Each upright line is a press of the button.";
        }
    }

    private static string Seconds(double seconds) => seconds < 0.1 ? $"{1000 * seconds:F0} ms" : $"{seconds:F1} s";
}
