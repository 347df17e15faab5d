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
    private readonly Dictionary<int, CuffReading> _truth = [];
    private readonly List<CalibrationPoint> _training;

    public ThesisProtocols(Patient patient)
    {
        _patient = patient;
        Channel ppg = patient.Recording[ChannelRole.Ppg] ?? throw new ExplainedException($"{patient.Name} has no PPG.");
        double[] segment = new double[(int)(PpgGate.SegmentS * ppg.RateHz)];
        _gates =
        [
            .. Enumerable
                .Range(0, Segment(patient.Recording.EndS) + 1)
                .Select(n =>
                {
                    ppg.Read((long)(n * PpgGate.SegmentS * ppg.RateHz), segment);
                    return PpgGate.Of(segment, ppg.RateHz);
                }),
        ];

        double[] peaksS = [.. patient.Arterial.Select(beat => beat.TimeS)];
        foreach (Beat beat in patient.Beats.Where(beat => beat.RS is not null))
        {
            int next = Sorted.FirstAtOrAfter(peaksS, beat.TimeS + SoonestPeakS);
            if (next < peaksS.Length && peaksS[next] < beat.TimeS + LatestPeakS)
            {
                _truth[beat.Seq] = new CuffReading(beat.TimeS, patient.Arterial[next].Sbp, patient.Arterial[next].Dbp);
            }
        }

        _training = WithoutOutliers([
            .. patient
                .Beats.Where(beat =>
                    beat.TrustedPatMs is not null && beat.RrMs is not null && _truth.ContainsKey(beat.Seq)
                )
                .Take(TrainingBeats)
                .Select(beat => new CalibrationPoint(_truth[beat.Seq], CalibrationPoint.ValuesOf(beat))),
        ]);
    }

    public IEnumerable<Trial> Run(ModelKind kind)
    {
        if (_training.Count < TrainingBeats / 2)
        {
            return [];
        }

        double trainedS = _training[^1].Reading.TimeS;
        CuffReading held = Mean(_training.Select(point => point.Reading));
        Beat[] later =
        [
            .. _patient
                .Reestimate([Fit(kind, trainedS)])
                .Where(beat => beat.TimeS > trainedS && _truth.ContainsKey(beat.Seq)),
        ];

        // With the whole file in hand, its usual PPG is known. A stream knows only the training's.
        return
        [
            Score(Regimen.ThesisWholeFile, beat => beat.Seq, _gates),
            Score(Regimen.ThesisStreaming, beat => Segment(beat.TimeS), _gates[..Segment(trainedS)]),
            Score(
                Regimen.ThesisAveraged,
                beat => (int)((beat.TimeS - trainedS) / AveragedS),
                _gates[..Segment(trainedS)]
            ),
        ];

        Trial Score(Regimen regimen, Func<Beat, int> stretch, PpgGate[] known)
        {
            double usual = known.Select(gate => gate.MeanOverSd).Where(double.IsFinite).Median();
            return new Trial(
                _patient.Name,
                regimen,
                kind,
                _training.Count,
                [
                    .. later
                        .GroupBy(stretch)
                        .Select(beats =>
                            TrackingWindow.Of(
                                beats.First().TimeS,
                                Mean(beats.Select(beat => _truth[beat.Seq])),
                                held,
                                [
                                    .. beats.Where(beat =>
                                        beat.Sbp is not null && _gates[Segment(beat.TimeS)].Passes(usual)
                                    ),
                                ]
                            )
                        ),
                ]
            );
        }
    }

    private static CuffReading Mean(IEnumerable<CuffReading> readings) =>
        new(readings.Max(one => one.TimeS), readings.Average(one => one.Sbp), readings.Average(one => one.Dbp));

    private static CalibrationPoint Mean(IEnumerable<CalibrationPoint> points) =>
        new(
            Mean(points.Select(point => point.Reading)),
            [
                .. Enumerable
                    .Range(0, Features.Count)
                    .Select(i =>
                        points.Select(point => point.Values[i]).Where(value => value != 0).DefaultIfEmpty().Average()
                    ),
            ]
        );

    private static List<CalibrationPoint> WithoutOutliers(List<CalibrationPoint> points)
    {
        Func<CalibrationPoint, double>[] measures =
        [
            point => point.Reading.Sbp,
            point => point.Reading.Dbp,
            point => point.Values[Features.Arrival] + point.Values[Features.Crest],
            point => point.Values[Features.Rate],
        ];
        (double Mean, double Sd)[] spreads =
        [
            .. measures.Select(measure => points.Select(measure).MeanStandardDeviation()),
        ];
        return points.FindAll(point =>
            measures
                .Zip(spreads)
                .All(one => !(Math.Abs(one.First(point) - one.Second.Mean) > OutlierSds * one.Second.Sd))
        );
    }

    // Our model expects cuff readings, so it gets the same beats as 30 s means.
    private PressureModel Fit(ModelKind kind, double trainedS) =>
        kind == ModelKind.Radialis
            ? new ModelFitter(kind, _patient.Prior).Fit([
                .. _training
                    .GroupBy(point => (int)((trainedS - point.Reading.TimeS) / CuffReading.WindowS))
                    .Select(Mean),
            ])
            : new ModelFitter(kind, _patient.Prior).Fit(_training, Mean(_training));

    private int Segment(double timeS) => (int)((timeS - _patient.Recording.StartS) / PpgGate.SegmentS);
}
