using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Store.Strips;

/// <summary>What a strip has at the place of one sample.</summary>
internal enum SampleState
{
    /// <summary>The device lost it, or it has not been pulled yet.</summary>
    Missing,
    ElectrodeOff,
    Measured,
}

/// <summary>The ECG that one press of the button kept, as the chip gave it.</summary>
/// <param name="Stored">Where it came from.</param>
/// <param name="Millivolts">Timed from the press. Only measured samples are numbers.</param>
/// <param name="States">One for each sample.</param>
internal sealed record EcgStrip(StoredStrip Stored, Signal Millivolts, SampleState[] States)
{
    // No ECG is sampled outside these rates, so such a record is damaged.
    private const double LowestRateHz = 50;
    private const double HighestRateHz = 4000;

    private const double MillivoltsPerPicovolt = 1e-9;

    /// <summary>In seconds since 1970.</summary>
    public TimeRange Span =>
        new(Stored.PressS + Millivolts.StartS, Stored.PressS + Millivolts.TimeS(Millivolts.Length));

    /// <returns>Null if none of the records can be read, as when a later firmware wrote them.</returns>
    public static EcgStrip? Of(StoredStrip stored, List<byte[]> records)
    {
        // The last has the best measure of the chip's rate.
        var last = new EcgStripRecord();
        if (records.FindLast(bytes => last.TryRead(bytes, 0) && HasPossibleRate(last)) is null)
        {
            return null;
        }

        double[] millivolts = [.. Enumerable.Repeat(double.NaN, last.StripSamples)];
        var signal = new Signal(millivolts, RateHz(last), StartS: -last.PressSample / RateHz(last));
        var strip = new EcgStrip(stored, signal, new SampleState[last.StripSamples]);
        records.ForEach(strip.Fill);
        return strip;
    }

    private static double RateHz(EcgStripRecord record) => 256e6 / record.PeriodUsQ8;

    private static bool HasPossibleRate(EcgStripRecord record) =>
        RateHz(record) is >= LowestRateHz and <= HighestRateHz;

    private void Fill(byte[] bytes)
    {
        var record = new EcgStripRecord();
        if (!record.TryRead(bytes, 0) || record.StripSamples != States.Length)
        {
            return;
        }

        for (int i = 0; i < record.Count; i++)
        {
            int steps = EcgStripRecord.SampleAt(bytes, 0, i);
            bool isOff = Math.Abs(steps) > EcgStripRecord.RailSteps;
            int place = record.FirstSample + i;
            States[place] = isOff ? SampleState.ElectrodeOff : SampleState.Measured;
            Millivolts.Values[place] = isOff ? double.NaN : steps * MillivoltsPerPicovolt * record.StepPicovolts;
        }
    }
}
