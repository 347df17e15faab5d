using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Validation.Replay;

namespace Radialis.Validation.Scoring;

/// <summary>One patient's joined recording, with the beats the firmware finds in it and those of the arterial line, which it never sees.</summary>
internal sealed class Patient : IDisposable
{
    private readonly MonitorDelay _delay;

    public Patient(PatientRecords records)
    {
        Name = records.Name;
        RecordNames = [.. records.Paths.Select(Path.GetFileNameWithoutExtension).OfType<string>()];
        Recording = records.Join();
        Channel line = Recording[ChannelRole.Abp]
            ?? throw new ExplainedException($"{Name} has no arterial pressure to be scored against.");
        double scale = line.Unit.Equals("kPa", StringComparison.OrdinalIgnoreCase) ? 7.50062 : 1;
        Arterial = ArterialBeats.Find([.. line.ReadAll().Select(value => value * scale)], line.RateHz, line.StartS);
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

    /// <returns>Null when the device would refuse the reading.</returns>
    public CalibrationPoint? Point(CuffReading reading) =>
        reading.Impossibility is null ? CalibrationPoint.From(reading, Beats, out _) : null;

    /// <summary>Through chip models, drivers, firmware, flash and protocol, with the calibrations sent over the link.</summary>
    public List<Beat> Replay(IReadOnlyList<CuffReading> readings, ModelFitter fitter) =>
        Replayer.Beats(
            Recording,
            new ReplayOptions
            {
                Delay = _delay,
                Cuff = readings,
                Fitter = fitter,
            }
        );

    /// <summary>Through the firmware's pressure stage alone, which is quicker and gives the same. Each model applies from its anchor's time.</summary>
    public List<Beat> Reestimate(IEnumerable<PressureModel> models)
    {
        var estimator = new Reestimator();
        var due = new Queue<PressureModel>(models);
        return Beats.ConvertAll(beat =>
        {
            while (due.TryPeek(out PressureModel? model) && model.AnchorTimeS <= beat.TimeS)
            {
                estimator.Calibrate(due.Dequeue().ToRecord(Microseconds(model.AnchorTimeS), 0));
            }

            return estimator.Estimate(beat, Microseconds(beat.TimeS));
        });
    }

    public void Dispose() => Recording.Dispose();

    private long Microseconds(double timeS) => (long)Math.Round((timeS - Recording.StartS) * 1e6);
}
