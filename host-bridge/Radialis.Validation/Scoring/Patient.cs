using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Store;
using Radialis.Validation.Replay;

namespace Radialis.Validation.Scoring;

/// <summary>
/// One patient's joined recording, with the beats that the firmware finds in it, and those of the arterial line, which
/// the firmware never sees.
/// </summary>
internal sealed class Patient : IDisposable
{
    private const double MmHgPerKpa = 7.50062;

    private readonly MonitorDelay _delay;

    public Patient(PatientRecords records)
    {
        Name = records.Name;
        RecordNames = [.. records.Paths.Select(Path.GetFileNameWithoutExtension).OfType<string>()];
        Recording = records.Join();
        if (Recording[ChannelRole.Abp] is not { } line)
        {
            throw new ExplainedException($"{Name} has no arterial pressure to be scored against.");
        }

        Arterial = ArterialBeats.Find(ReadMmHg(line), line.RateHz, line.StartS);
        Windows = Tracking.ReferenceWindows(Arterial, Recording.StartS, Recording.EndS);
        _delay = new Replayer(Recording).Delay;
        Beats = Replayer.Beats(Recording, new ReplayOptions { Delay = _delay });
    }

    public string Name { get; }

    public string[] RecordNames { get; }

    public Recording Recording { get; }

    public List<ArterialBeat> Arterial { get; }

    /// <summary>The true means of each 30 s window.</summary>
    public List<CuffReading> Windows { get; }

    /// <summary>Uncalibrated.</summary>
    public List<Beat> Beats { get; }

    public Prior Prior => PriorFile.Shipped.Without(RecordNames);

    /// <summary>A point for each reading that the device would accept.</summary>
    public CalibrationPoint[] Points(IEnumerable<CuffReading> readings)
    {
        IEnumerable<CuffReading> possible = readings.Where(reading => reading.Impossibility is null);
        return [.. possible.Select(reading => CalibrationPoint.From(reading, Beats, out _)).OfType<CalibrationPoint>()];
    }

    /// <summary>
    /// Through chip models, drivers, firmware, flash and protocol, with the calibrations sent over the link.
    /// </summary>
    public List<Beat> Replay(IReadOnlyList<CuffReading> readings, ModelFitter fitter) =>
        Replayer.Beats(Recording, OptionsFor(readings, fitter));

    /// <summary>The same and on into a store, which gives each beat as it was logged and in hindsight.</summary>
    /// <returns>Also hindsight's beats for a wearer who confirms no reading, so that odd ones stay held.</returns>
    public (List<RevisedBeat> Beats, List<Beat> Unconfirmed) ReplayIntoStore(
        IReadOnlyList<CuffReading> readings,
        ModelFitter fitter
    )
    {
        ReplayOptions options = OptionsFor(readings, fitter);
        var replayer = new Replayer(Recording, options);
        using Database database = Database.InMemory();
        var store = new ReplayStore(database, Recording, replayer, options, DateTimeOffset.UtcNow);
        replayer.Pulled += (batch, _, _) => store.Add(batch);
        replayer.Run();
        store.Finish(confirm: false);
        List<Beat> unconfirmed = [.. store.BeatsInHindsight().Select(beat => beat.Shown)];
        store.Finish(confirm: true);
        return ([.. store.BeatsInHindsight()], unconfirmed);
    }

    /// <summary>
    /// Through the firmware's pressure stage alone, which is quicker and gives the same. Each model applies from its
    /// anchor's time.
    /// </summary>
    public List<Beat> Reestimate(IEnumerable<PressureModel> models)
    {
        var estimator = new Reestimator();
        var waiting = new Queue<PressureModel>(models);
        var estimated = new List<Beat>(Beats.Count);
        foreach (Beat beat in Beats)
        {
            while (waiting.Count > 0 && waiting.Peek().AnchorTimeS <= beat.TimeS)
            {
                PressureModel model = waiting.Dequeue();
                estimator.Calibrate(model.ToRecord(DeviceTimeUs(model.AnchorTimeS), 0));
            }

            estimated.Add(estimator.Estimate(beat, DeviceTimeUs(beat.TimeS)));
        }

        return estimated;
    }

    public void Dispose() => Recording.Dispose();

    private static double[] ReadMmHg(Channel line)
    {
        double scale = line.Unit.Equals("kPa", StringComparison.OrdinalIgnoreCase) ? MmHgPerKpa : 1;
        return [.. line.ReadAll().Select(value => value * scale)];
    }

    private ReplayOptions OptionsFor(IReadOnlyList<CuffReading> readings, ModelFitter fitter) =>
        new()
        {
            Delay = _delay,
            Cuff = readings,
            Fitter = fitter,
        };

    private long DeviceTimeUs(double timeS) => (long)Math.Round((timeS - Recording.StartS) * 1e6);
}
