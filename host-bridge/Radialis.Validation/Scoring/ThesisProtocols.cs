using MathNet.Numerics.Statistics;
using Radialis.Analysis;
using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;

namespace Radialis.Validation.Scoring;

/// <summary>
/// The three modes of Bennici (2021): train on the first 200 beats of the arterial line, then score each later beat,
/// each 10 s, or each minute. Segments that fail the thesis's gates get no estimate. Holding repeats the training mean.
/// </summary>
internal sealed class ThesisProtocols
{
    private const int TrainingBeats = 200;
    private const double OutlierSds = 5;
    private const double AveragedS = 60;

    // An arterial peak comes this long after its R peak.
    private const double SoonestPeakS = 0.1;
    private const double LatestPeakS = 0.8;

    private readonly Patient _patient;
    private readonly PpgGate[] _gates;
    private readonly Dictionary<int, CuffReading> _truthBySeq;
    private readonly List<CalibrationPoint> _training;

    public ThesisProtocols(Patient patient)
    {
        _patient = patient;
        _gates = GateEachSegment();
        _truthBySeq = MatchArterialBeats(patient);
        _training = WithoutOutliers(FirstTrustedBeats());
    }

    private double TrainedS => _training[^1].Reading.TimeS;

    public IEnumerable<Trial> Run(ModelKind kind)
    {
        if (_training.Count < TrainingBeats / 2)
        {
            return [];
        }

        List<Beat> estimated = _patient.Reestimate([Fit(kind)]);
        List<Beat> later = estimated.FindAll(beat => beat.TimeS > TrainedS && _truthBySeq.ContainsKey(beat.Seq));
        CuffReading held = Mean(_training.Select(point => point.Reading));

        Trial Score(Regimen regimen, Func<Beat, int> windowOf, double usualMeanOverSd)
        {
            List<TrackingWindow> windows =
            [
                .. later.GroupBy(windowOf).Select(beats => Compare(beats, held, usualMeanOverSd)),
            ];
            return new Trial(_patient.Subject, regimen, kind, _training.Count, windows) { Session = _patient.Name };
        }

        // With the whole file in hand, its usual PPG is known. A stream knows only the training's.
        double usualInFile = UsualMeanOverSd(_gates);
        double usualInTraining = UsualMeanOverSd(_gates[..Segment(TrainedS)]);
        return
        [
            Score(Regimen.ThesisWholeFile, beat => beat.Seq, usualInFile),
            Score(Regimen.ThesisStreaming, beat => Segment(beat.TimeS), usualInTraining),
            Score(Regimen.ThesisAveraged, beat => (int)((beat.TimeS - TrainedS) / AveragedS), usualInTraining),
        ];
    }

    /// <summary>The true pressures of each beat that has an arterial peak after its R peak.</summary>
    private static Dictionary<int, CuffReading> MatchArterialBeats(Patient patient)
    {
        var truthBySeq = new Dictionary<int, CuffReading>();
        double[] peaksS = [.. patient.Arterial.Select(beat => beat.TimeS)];
        foreach (Beat beat in patient.Beats.Where(beat => beat.RS is not null))
        {
            int next = Sorted.FirstAtOrAfter(peaksS, beat.TimeS + SoonestPeakS);
            if (next < peaksS.Length && peaksS[next] < beat.TimeS + LatestPeakS)
            {
                ArterialBeat peak = patient.Arterial[next];
                truthBySeq[beat.Seq] = new CuffReading(beat.TimeS, peak.Sbp, peak.Dbp);
            }
        }

        return truthBySeq;
    }

    private static List<CalibrationPoint> WithoutOutliers(List<CalibrationPoint> points)
    {
        Func<CalibrationPoint, double>[] measures =
        [
            point => point.Reading.Sbp,
            point => point.Reading.Dbp,
            point => point.FeatureValues[Features.Arrival] + point.FeatureValues[Features.Crest],
            point => point.FeatureValues[Features.Rate],
        ];
        List<CalibrationPoint> kept = [.. points];
        foreach (Func<CalibrationPoint, double> measure in measures)
        {
            (double mean, double sd) = points.Select(measure).MeanStandardDeviation();
            kept.RemoveAll(point => Math.Abs(measure(point) - mean) > OutlierSds * sd);
        }

        return kept;
    }

    private static double UsualMeanOverSd(PpgGate[] gates) =>
        gates.Select(gate => gate.MeanOverSd).Where(double.IsFinite).Median();

    /// <summary>At the time of the last.</summary>
    private static CuffReading Mean(IEnumerable<CuffReading> readings) =>
        new(
            readings.Max(reading => reading.TimeS),
            readings.Average(reading => reading.Sbp),
            readings.Average(reading => reading.Dbp)
        );

    private static CalibrationPoint Mean(IEnumerable<CalibrationPoint> points)
    {
        double[] means = new double[Features.Count];
        for (int feature = 0; feature < means.Length; feature++)
        {
            // A feature that a beat lacks is 0.
            double[] measured = [.. points.Select(point => point.FeatureValues[feature]).Where(value => value != 0)];
            means[feature] = measured.Length > 0 ? measured.Average() : 0;
        }

        return new CalibrationPoint(Mean(points.Select(point => point.Reading)), means);
    }

    private PpgGate[] GateEachSegment()
    {
        if (_patient.Recording[ChannelRole.Ppg] is not { } ppg)
        {
            throw new ExplainedException($"{_patient.Name} has no PPG.");
        }

        double[] samples = new double[(int)(PpgGate.SegmentS * ppg.RateHz)];
        var gates = new PpgGate[Segment(_patient.Recording.EndS) + 1];
        for (int segment = 0; segment < gates.Length; segment++)
        {
            ppg.Read((long)(segment * PpgGate.SegmentS * ppg.RateHz), samples);
            gates[segment] = PpgGate.Of(samples, ppg.RateHz);
        }

        return gates;
    }

    private List<CalibrationPoint> FirstTrustedBeats()
    {
        bool IsUsable(Beat beat) =>
            beat.TrustedPatMs is not null && beat.RrMs is not null && _truthBySeq.ContainsKey(beat.Seq);
        CalibrationPoint PointOf(Beat beat) => new(_truthBySeq[beat.Seq], CalibrationPoint.ValuesOf(beat));

        return [.. _patient.Beats.Where(IsUsable).Take(TrainingBeats).Select(PointOf)];
    }

    private PressureModel Fit(ModelKind kind)
    {
        var fitter = new ModelFitter(kind, _patient.Prior);
        if (kind != ModelKind.Radialis)
        {
            return fitter.Fit(_training, Mean(_training));
        }

        // Our model expects cuff readings, so it gets the same beats as 30 s means.
        int WindowOf(CalibrationPoint point) => (int)((TrainedS - point.Reading.TimeS) / CuffReading.WindowS);
        return fitter.Fit([.. _training.GroupBy(WindowOf).Select(Mean)]);
    }

    private TrackingWindow Compare(IEnumerable<Beat> beats, CuffReading held, double usualMeanOverSd)
    {
        bool Counts(Beat beat) => beat.Sbp is not null && _gates[Segment(beat.TimeS)].Passes(usualMeanOverSd);

        CuffReading truth = Mean(beats.Select(beat => _truthBySeq[beat.Seq]));
        return TrackingWindow.Of(beats.First().TimeS, truth, held, [.. beats.Where(Counts)]);
    }

    private int Segment(double timeS) => (int)((timeS - _patient.Recording.StartS) / PpgGate.SegmentS);
}
