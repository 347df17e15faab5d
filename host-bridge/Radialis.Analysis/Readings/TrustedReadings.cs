using Radialis.Analysis.Pressure;
using Radialis.Core;

namespace Radialis.Analysis.Readings;

/// <summary>
/// The readings that one device's pressures are estimated from, with the steps that the wearer's level took among them
/// and the doubt that the held ones leave. The device's calibration and hindsight both start from these.
/// </summary>
internal sealed class TrustedReadings
{
    // A reading is predicted from up to this many before it, back to the last step.
    private const int MostPredictors = 6;

    private readonly List<CalibrationPoint> _points = [];
    private readonly List<Expectation?> _foreseen = [];
    private readonly List<Disagreement> _disagreements = [];

    /// <param name="fitter">The wearer's.</param>
    /// <param name="used">In time order.</param>
    /// <param name="held">The others, with what was expected of each.</param>
    public TrustedReadings(
        ModelFitter fitter,
        List<CalibrationPoint> used,
        IEnumerable<(CalibrationPoint Point, Expectation Expected)> held
    )
    {
        Fitter = fitter;
        TimesS = [.. used.Select(point => point.Reading.TimeS)];
        FindSteps(used);
        foreach ((CalibrationPoint point, Expectation expected) in held)
        {
            _disagreements.Add(Disagreement.At(point.Reading.TimeS, expected.Miss, TimesS));
        }
    }

    public ModelFitter Fitter { get; }

    /// <summary>In time order, each with its <see cref="CalibrationPoint.StepVariance"/>.</summary>
    public IReadOnlyList<CalibrationPoint> Points => _points;

    public double[] TimesS { get; }

    public IReadOnlyList<Disagreement> Disagreements => _disagreements;

    /// <summary>The SD, in mmHg, of the largest disagreement that no later reading has settled.</summary>
    public SbpDbp UnsettledSd
    {
        get
        {
            List<Disagreement> unsettled = _disagreements.FindAll(one => double.IsInfinity(one.Unsettled.UntilS));
            return new SbpDbp(
                unsettled.Select(one => one.Sd.Sbp).DefaultIfEmpty().Max(),
                unsettled.Select(one => one.Sd.Dbp).DefaultIfEmpty().Max()
            );
        }
    }

    /// <summary>
    /// What the readings before it predicted for the one at a time. Null for the first, or if none is then.
    /// </summary>
    public Expectation? ForeseenAt(double timeS)
    {
        int place = Array.BinarySearch(TimesS, timeS);
        return place < 0 ? null : _foreseen[place];
    }

    /// <summary>What a device is to go on with, or null if there is no reading.</summary>
    public PressureModel? LatestModel()
    {
        if (_points.Count == 0)
        {
            return null;
        }

        PressureModel model = Fitter.Fit([.. _points.TakeLast(ModelFitter.MostReadings)]);
        SbpDbp sd = UnsettledSd;
        return model with { Sbp = model.Sbp.Widened(sd.Sbp), Dbp = model.Dbp.Widened(sd.Dbp) };
    }

    /// <summary>The step that would explain a miss, as a share of the pressure, squared.</summary>
    private static double StepVariance(Expectation expected)
    {
        double sbpShare = expected.Miss.Sbp / expected.Predicted.Sbp;
        double dbpShare = expected.Miss.Dbp / expected.Predicted.Dbp;
        return Math.Max(sbpShare * sbpShare, dbpShare * dbpShare);
    }

    // Without a step, the many readings before a real change would outweigh the few after it for days.
    private void FindSteps(List<CalibrationPoint> used)
    {
        int lastStep = 0;
        double stepVariance = 0;
        for (int place = 0; place < used.Count; place++)
        {
            List<CalibrationPoint> earlier = used[Math.Max(lastStep, place - MostPredictors)..place];
            Expectation? expected = place == 0 ? null : Expectation.Of(used[place], earlier, Fitter);
            if (expected is { IsSurprising: true })
            {
                NoteIfOfOneSitting(place, expected);
                CalibrationPoint? next = used.ElementAtOrDefault(place + 1);
                if (expected.IsFar || used[place].IsConfirmed || BearsOut(next, earlier, expected))
                {
                    stepVariance += StepVariance(expected);
                    lastStep = place;
                }
            }

            _foreseen.Add(expected);
            _points.Add(used[place] with { StepVariance = stepVariance });
        }
    }

    /// <summary>Whether the next reading surprises the earlier ones too, and the same way.</summary>
    private bool BearsOut(CalibrationPoint? next, List<CalibrationPoint> earlier, Expectation surprise) =>
        next is not null
        && Expectation.Of(next, earlier, Fitter) is { IsSurprising: true } ofNext
        && ofNext.MissesSameWayAs(surprise);

    private void NoteIfOfOneSitting(int place, Expectation surprise)
    {
        double previousS = TimesS[place - 1];
        if (TimesS[place] - previousS < Disagreement.SittingS)
        {
            _disagreements.Add(Disagreement.At(previousS, surprise.Miss, TimesS));
        }
    }
}
