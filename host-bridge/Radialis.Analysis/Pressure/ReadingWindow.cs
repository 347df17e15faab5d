using MathNet.Numerics.Statistics;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>The beats of the 30 s that a cuff reading describes: whether to trust them, and what they show.</summary>
internal sealed class ReadingWindow
{
    private const int FewestBeats = 5;
    private const double MostDisturbedShare = 1 / 3.0;

    private readonly CuffReading _reading;
    private readonly Beat[] _beatsWithLeadIn;
    private readonly Beat[] _beats;

    // With too few arrival times at the finger, those at the force sensor serve.
    private readonly bool _byForce;

    // Each is empty if there are too few.
    private readonly Beat[] _trustedBeats;
    private readonly ForceShape[] _forcePulses;

    public ReadingWindow(CuffReading reading, IEnumerable<Beat> beats)
    {
        double leadInS = reading.TimeS - CalibrationPoint.SpanS;
        _reading = reading;
        _beatsWithLeadIn = [.. beats.Where(beat => beat.TimeS >= leadInS && beat.TimeS <= reading.TimeS)];
        _beats = [.. _beatsWithLeadIn.Where(beat => beat.TimeS >= reading.TimeS - CuffReading.WindowS)];
        _byForce = TrustedBeats(byForce: false).Count() < FewestBeats;
        _trustedBeats = EnoughOrNone(TrustedBeats(_byForce));
        _forcePulses = EnoughOrNone(UndisturbedForcePulses());
    }

    /// <returns>Why the beats cannot be trusted, or null.</returns>
    public string? Refusal()
    {
        if (_beats.Length == 0)
        {
            return "the device logged no beats in the 30 s before it";
        }

        if (ShareFlagged(BeatFlags.Moving) > MostDisturbedShare)
        {
            return "the arm was moving in the 30 s before it";
        }

        BeatFlags pulseNoise = _byForce && _forcePulses.Length > 0 ? BeatFlags.ForceNoise : BeatFlags.PpgNoise;
        if (ShareFlagged(BeatFlags.EcgNoise | pulseNoise) > MostDisturbedShare)
        {
            return "the signal was disturbed in the 30 s before it, as it is by movement";
        }

        if (_trustedBeats.Length == 0 && _forcePulses.Length == 0)
        {
            return "too few beats had an arrival time in the 30 s before it, "
                + "so a sensor was off or the cuff was on the same arm";
        }

        return null;
    }

    public CalibrationPoint ToPoint() =>
        new(_reading, TypicalFeatures())
        {
            HeightCm = _trustedBeats.Average(beat => beat.HeightCm) ?? 0,
            ByForce = _byForce && _trustedBeats.Length > 0,
            ForceLog = MeanOrZero(_forcePulses.Select(pulse => (double)pulse.AmplitudeLog)),
            ForceMeanShare = MeanOrZero(_forcePulses.Select(pulse => pulse.MeanShare)),
            Noise = _trustedBeats.Length > 0 ? MeasureNoise() : null,
        };

    private static T[] EnoughOrNone<T>(IEnumerable<T> source)
    {
        T[] items = [.. source];
        return items.Length < FewestBeats ? [] : items;
    }

    private static double MeanOrZero(IEnumerable<double> values) => values.DefaultIfEmpty().Average();

    /// <returns>The median of the last few beats that have a feature, or NaN if none has.</returns>
    private static double RunningMedian(IEnumerable<double[]> valuesByBeat, int feature)
    {
        IEnumerable<double> measured = valuesByBeat.Select(values => values[feature]).Where(value => value != 0);
        return measured.TakeLast(Features.SmoothingBeats).Median();
    }

    private IEnumerable<Beat> TrustedBeats(bool byForce) =>
        _beats.Where(beat => beat.TrustedPatMs is not null && beat.IsForcePulse == byForce);

    private IEnumerable<ForceShape> UndisturbedForcePulses() =>
        _beats
            .Where(beat => (beat.Flags & (BeatFlags.Moving | BeatFlags.ForceNoise)) == 0)
            .Select(beat => beat.Force)
            .OfType<ForceShape>();

    private PulseNoise MeasureNoise()
    {
        double[] arrivalsMs = [.. _trustedBeats.Select(beat => beat.PatMs).OfType<double>()];
        IEnumerable<double> stepsMs = arrivalsMs.Zip(arrivalsMs[1..], (before, after) => Math.Abs(after - before));
        return new PulseNoise(stepsMs.Median(), _trustedBeats.Average(beat => beat.Quality));
    }

    private double ShareFlagged(BeatFlags flags) =>
        _beats.Count(beat => (beat.Flags & flags) != 0) / (double)_beats.Length;

    /// <summary>
    /// The mean of the running medians at the trusted beats, as the device takes them, so that it gives back the
    /// reading for the same beats.
    /// </summary>
    private double[] TypicalFeatures()
    {
        Beat[] smoothedBeats = [.. _beatsWithLeadIn.Where(EntersMedians)];
        double[][] valuesByBeat = [.. smoothedBeats.Select(CalibrationPoint.ValuesOf)];
        int[] beatsSoFar = [.. _trustedBeats.Select(beat => Array.IndexOf(smoothedBeats, beat) + 1)];

        double[] typical = new double[Features.Count];
        for (int feature = 0; feature < typical.Length; feature++)
        {
            IEnumerable<double> medians = beatsSoFar.Select(count => RunningMedian(valuesByBeat.Take(count), feature));
            typical[feature] = MeanOrZero(medians.Where(double.IsFinite));
        }

        return typical;
    }

    private bool EntersMedians(Beat beat) =>
        beat.PatMs is not null && beat.IsForcePulse == _byForce && !beat.Flags.HasFlag(BeatFlags.Moving);
}
