using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Analysis.Waves;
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

    // Such recordings are a few minutes long, and no monitor's delay has to be found in them.
    private const double LeadInWithoutPpgS = 10;

    private readonly Recording _joined;
    private readonly MonitorDelay _delay;

    public Patient(PatientRecords records, MonitorRepair repair = MonitorRepair.Full)
    {
        Name = records.Name;
        Subject = records.Subject;
        RecordNames = [.. records.Paths.Select(Path.GetFileNameWithoutExtension).OfType<string>()];
        _joined = records.Join();
        if (_joined[ChannelRole.Abp] is not { } line)
        {
            throw new ExplainedException($"{Name} has no arterial pressure to be scored against.");
        }

        var mmHg = new Signal(ReadMmHg(line), line.RateHz, line.StartS);
        bool hasPpg = !records.IsTimedOnReference;
        Recording = hasPpg ? _joined : WithWaveAsPulse(_joined, mmHg);
        Arterial = ArterialBeats.Find(mmHg.Values, mmHg.RateHz, mmHg.StartS);
        double firstWindowS = Recording.StartS + (hasPpg ? Tracking.LeadInS : LeadInWithoutPpgS);
        Windows = Tracking.Means(Arterial, firstWindowS, Recording.EndS, CuffReading.WindowS);
        _delay = FindDelay(Recording, hasPpg ? repair : MonitorRepair.None);
        Beats = Replayer.Beats(Recording, new ReplayOptions { Delay = _delay });
    }

    public string Name { get; }

    public string Subject { get; }

    public string[] RecordNames { get; }

    /// <summary>What is played to the device.</summary>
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

    public void Dispose() => _joined.Dispose();

    private static MonitorDelay FindDelay(Recording recording, MonitorRepair repair) =>
        repair switch
        {
            MonitorRepair.Full => new Replayer(recording).Delay,
            MonitorRepair.Constant => new MonitorDelay(new Replayer(recording).Delay.MeanS),
            _ => new MonitorDelay(0),
        };

    private static Recording WithWaveAsPulse(Recording recording, Signal mmHg)
    {
        Signal pulse = PressureWave.AsPulse(mmHg);
        var channels = new Dictionary<ChannelRole, Channel>
        {
            [ChannelRole.Ppg] = new ArrayChannel("PLETH", unit: "", pulse.RateHz, pulse.Values, pulse.StartS),
        };
        if (recording[ChannelRole.Ecg] is { } ecg)
        {
            channels[ChannelRole.Ecg] = ecg;
        }

        return new Recording(recording.Name, channels, recording.ChannelNamesInFile);
    }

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
