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
    private const double PulseRateHz = 250;
    private const double AccelerometerRateHz = 500;

    private const double LongestUpstrokeS = 0.35;
    private const double LeastF1 = 0.9;

    private const double CuffDriveS = 100;
    private const double CuffAboveSbpMmHg = 40;
    private const int PressureSeed = 1;
    private const int PpgSeed = 2;

    // The artery must have a pulse in the first part of the cuff's sweep.
    private const double PulseNeededFromS = 16;
    private const double PulseNeededUntilS = 40;
    private const int FewestBeats = 10;

    private static readonly double[] Stiffnesses = [0.69, 1, 1.44];

    /// <summary>The sets whose pressure comes from a line in an artery, in intensive care.</summary>
    public static string[] ArterialLineSets => ["bidmc", "challenge2015", "mimic4wdb", "uci-cuffless"];

    /// <summary>
    /// The sets whose pressure comes from a cuff on a finger, with its pauses and steps, in people awake.
    /// </summary>
    public static string[] FingerPressureSets => ["cves", "valsalva-cnap"];

    /// <summary>Every record with a pressure wave in some of the sets under a root.</summary>
    public static IEnumerable<(string Name, Signal Arterial, Signal? Ppg)> ArterialRecords(string root, string[] sets)
    {
        IEnumerable<string> headers = sets.SelectMany(set => Directory.GetFiles(Path.Combine(root, set), "*.hea"));
        foreach (string header in headers.Order(StringComparer.Ordinal))
        {
            using Recording recording = Recording.Open(header);
            if (recording[ChannelRole.Abp] is { } line)
            {
                yield return (recording.Name, line.Load(PulseRateHz), recording[ChannelRole.Ppg]?.Load(PulseRateHz));
            }
        }
    }

    /// <summary>
    /// There is a mean pulse, and its onsets meet the beats of a separate detector with an F1 of 90 %.
    /// </summary>
    public static bool FindsPulse(Signal arterial, PulseSettings settings)
    {
        PulseShape shape = PulseShape.Of(arterial, settings);
        double[] onsetsS = [.. shape.OnsetIndices.Select(onset => arterial.TimeS(onset))];
        List<ArterialBeat> peaks = ArterialBeats.Find(arterial.Values, arterial.RateHz, arterial.StartS);

        int OnsetOf(ArterialBeat peak) =>
            Array.FindLastIndex(onsetsS, onsetS => onsetS < peak.TimeS && peak.TimeS - onsetS < LongestUpstrokeS);

        int matched = peaks.Select(OnsetOf).Where(index => index >= 0).Distinct().Count();
        double f1 = 2.0 * matched / (peaks.Count + onsetsS.Length);
        return shape.Mean is not null && f1 >= LeastF1;
    }

    /// <summary>
    /// Three arteries under a cuff, driven by the first 100 s of a real waveform. A shorter one, or one with gaps or no
    /// pulse, gives none.
    /// </summary>
    public static IEnumerable<CuffTrial> CuffTrials(Signal arterial, bool withPpg, bool onInflation = false)
    {
        Signal drive = arterial.Between(arterial.StartS, arterial.StartS + CuffDriveS);
        List<ArterialBeat> beats = ArterialBeats.Find(drive.Values, drive.RateHz, 0);
        if (!CanDriveCuff(drive, beats))
        {
            yield break;
        }

        double topMmHg = beats.Select(beat => beat.Sbp).Median() + CuffAboveSbpMmHg;
        foreach (double stiffness in Stiffnesses)
        {
            var cuff = new SimulatedCuff(stiffness, topMmHg, onInflation);
            var trace = new CuffTrace(cuff.Pressure(drive, PressureSeed), withPpg ? cuff.Ppg(drive, PpgSeed) : null);
            CuffCycle cycle = CuffCycle.FindAll(trace).Single();

            List<ArterialBeat> swept = beats.FindAll(beat =>
                beat.TimeS > cuff.SweepStartS && beat.TimeS < cuff.SweepEndS
            );
            double sbp = swept.Average(beat => beat.Sbp);
            double dbp = swept.Average(beat => beat.Dbp);
            yield return new CuffTrial(stiffness, sbp, dbp, cycle);
        }
    }

    /// <summary>The error of each transit time from two simulated accelerometers.</summary>
    public static double[] TransitErrorsMs(Channel chest, Channel neck)
    {
        MatchedBeats chestBeats = TransitTimes.Detect(chest.Load(AccelerometerRateHz), SensorKind.Accelerometer);
        MatchedBeats neckBeats = TransitTimes.Detect(neck.Load(AccelerometerRateHz), SensorKind.Accelerometer);
        TransitTimes transits = TransitTimes.Match(chestBeats, neckBeats, SensorKind.Accelerometer);
        return [.. transits.Beats.Select(beat => beat.TransitMs - SimulatedAccelerometer.TransitMs(beat.TimeS))];
    }

    private static bool CanDriveCuff(Signal drive, List<ArterialBeat> beats)
    {
        bool hasPulse = beats.Count(beat => beat.TimeS is > PulseNeededFromS and < PulseNeededUntilS) >= FewestBeats;
        bool isLongEnough = drive.Length >= drive.Samples(CuffDriveS - 1);
        return hasPulse && isLongEnough && drive.IsWhole(0, drive.Length);
    }
}
