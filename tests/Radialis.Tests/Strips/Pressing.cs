using NodaTime;
using Radialis.Bridge;
using Radialis.Core;
using Radialis.Simulator;
using Radialis.Store;
using Radialis.Store.Days;
using Radialis.Store.Strips;

namespace Radialis.Tests.Strips;

/// <summary>A simulated device whose button is pressed, and the store that it is synced with.</summary>
internal sealed class Pressing(IBody body, HardwareOptions? hardware = null) : IDisposable
{
    private const double RampMillivoltsPerS = 0.5;
    private const double RampS = 80;

    private readonly Scratch _scratch = new();

    /// <summary>An ECG that tells the time: it climbs steadily through the chip's range every 80 s.</summary>
    public static IBody Ramp { get; } =
        Bodies.Metronome(0.8).WithEcg((timeS, _) => 1000 * RampMillivoltsPerS * ((timeS % RampS) - (RampS / 2)));

    public SimulatedDevice Device { get; } = new(body, hardware);

    public string Db => _scratch["s.db"];

    public string this[string name] => _scratch[name];

    public static List<EcgStrip> StripsIn(string storePath, string? wearer = null, TimeRange? range = null)
    {
        using Database database = Database.Open(storePath, create: false);
        var strips = new EcgStrips(database, History.Of(database, wearer));
        return strips.In(range ?? TimeRange.Always).ConvertAll(strips.Read);
    }

    public static double SecondsIn(EcgStrip strip, SampleState state) =>
        strip.States.Count(found => found == state) / strip.Millivolts.RateHz;

    public void PressAt(params double[] timesS)
    {
        foreach (double timeS in timesS)
        {
            Device.RunUntil(timeS);
            Device.PressButton();
        }
    }

    /// <returns>All the strips that the store then has.</returns>
    public List<EcgStrip> SyncAt(double timeS, string? wearer = null)
    {
        Device.RunUntil(timeS);
        using (Database database = Database.Open(Db, create: true))
        {
            new LogSync(database) { Zone = DateTimeZone.Utc, Wearer = wearer }.Pull(Device.Client());
        }

        Device.Radio.Disconnect();
        return StripsIn(Db, wearer);
    }

    /// <summary>On the body's clock.</summary>
    public double TimeS(EcgStrip strip, double sample) =>
        strip.Stored.PressS - Utc.Seconds(Device.Clock.Start) + strip.Millivolts.TimeS(sample);

    /// <summary>Holds each sample of a strip of <see cref="Ramp"/> to the time that it was taken.</summary>
    public void AssertTimesAreTrue(EcgStrip strip, double withinS = 0.02)
    {
        foreach (
            (int sample, double millivolts) in strip.Millivolts.Values.Index().Where(one => !double.IsNaN(one.Item))
        )
        {
            double errorS = (millivolts / RampMillivoltsPerS) + (RampS / 2) - TimeS(strip, sample);
            Assert.Equal(0, Math.IEEERemainder(errorS, RampS), withinS);
        }
    }

    public void Dispose() => _scratch.Dispose();
}
