using MathNet.Numerics.Statistics;
using Radialis.Analysis.Oscillometry;
using Radialis.Analysis.Pulse;
using Radialis.Analysis.Scoring;
using Radialis.Analysis.Transit;
using Radialis.Analysis.Waves;
using Radialis.Recordings;
using Radialis.Reporting.Studies;

namespace Radialis.Validation.Scoring;

/// <summary>A simulated cuff's cycle, and the mean arterial pressures while it swept.</summary>
internal sealed record CuffTrial(double Stiffness, double Sbp, double Dbp, CuffCycle Cycle);

/// <summary>Scores the three bench analyses, for the tests and for the figures in the docs.</summary>
internal static class StudyValidation
{
    /// <summary>Every record with an arterial line in the folders under a root.</summary>
    public static IEnumerable<(string Name, Signal Arterial, Signal? Ppg)> ArterialRecords(string root)
    {
        foreach (
            string header in Directory
                .GetFiles(root, "*.hea", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
        )
        {
            using Recording recording = Recording.Open(header);
            if (recording[ChannelRole.Abp] is { } line)
            {
                yield return (recording.Name, line.Load(250), recording[ChannelRole.Ppg]?.Load(250));
            }
        }
    }

    /// <summary>There is a mean pulse, and its onsets meet the beats of a separate detector with an F1 of 90 %.</summary>
    public static bool PulseHandles(Signal arterial, PulseSettings settings)
    {
        PulseShape shape = PulseShape.Of(arterial, settings);
        double[] onsetsS = [.. shape.OnsetIndices.Select(onset => arterial.TimeS(onset))];
        List<ArterialBeat> peaks = ArterialBeats.Find(arterial.Values, arterial.RateHz, arterial.StartS);
        int met = peaks
            .Select(peak => Array.FindLastIndex(onsetsS, onsetS => onsetS < peak.TimeS && peak.TimeS - onsetS < 0.35))
            .Where(index => index >= 0)
            .Distinct()
            .Count();
        return shape.Mean is not null && 2.0 * met / (peaks.Count + onsetsS.Length) >= 0.9;
    }

    /// <summary>Three arteries under a cuff, driven by the first 100 s of a real waveform. A shorter one, or one with gaps or no pulse, gives none.</summary>
    public static IEnumerable<CuffTrial> CuffTrials(Signal arterial, bool withPpg, bool onInflation = false)
    {
        Signal drive = arterial.Between(arterial.StartS, arterial.StartS + 100);
        List<ArterialBeat> beats = ArterialBeats.Find(drive.Values, drive.RateHz, 0);
        foreach (
            double stiffness in beats.Count(beat => beat.TimeS is > 16 and < 40) < 10
            || drive.Length < drive.Samples(99)
            || !drive.IsWhole(0, drive.Length)
                ? []
                : (double[])[0.69, 1, 1.44]
        )
        {
            var cuff = new SimulatedCuff(stiffness, beats.Select(beat => beat.Sbp).Median() + 40, onInflation);
            ArterialBeat[] during =
            [
                .. beats.Where(beat => beat.TimeS > cuff.SweepStartS && beat.TimeS < cuff.SweepEndS),
            ];
            CuffCycle cycle = CuffCycle
                .FindAll(new CuffTrace(cuff.Pressure(drive, 1), withPpg ? cuff.Ppg(drive, 2) : null))
                .Single();
            yield return new CuffTrial(
                stiffness,
                during.Average(beat => beat.Sbp),
                during.Average(beat => beat.Dbp),
                cycle
            );
        }
    }

    /// <summary>The error of each transit time from two simulated accelerometers.</summary>
    public static double[] TransitErrorsMs(Channel chest, Channel neck)
    {
        MatchedBeats Detect(Channel channel) => TransitTimes.Detect(channel.Load(500), SensorKind.Accelerometer);
        return
        [
            .. TransitTimes
                .Match(Detect(chest), Detect(neck), SensorKind.Accelerometer)
                .Beats.Select(beat => beat.TransitMs - SimulatedAccelerometer.TransitMs(beat.TimeS)),
        ];
    }
}
