using Radialis.Core;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Analysis.Hindsight;

/// <summary>Gives one boot's beats their pressures in hindsight, holding only a minute or so of them.</summary>
internal sealed class BeatHindsight(HindsightEstimator estimator)
{
    /// <summary>A beat's estimate depends on the beats this far to either side.</summary>
    public const double MarginS = 30;

    private const double HalfWindowS = CuffReading.WindowS / 2;
    private const double CourseS = 3600;

    private readonly PulseSampler _sampler = new();
    private readonly Queue<Waiting> _waiting = new();

    // The samples with an arrival time, from half a window before the first waiting beat.
    private readonly Queue<PulseSample> _recent = new();
    private PulseCourse? _course;

    /// <summary>A beat with no pressure, for want of a reading that could give it one.</summary>
    public static Beat Uncalibrated(Beat beat)
    {
        BeatRecord record = beat.ToRecord(timeUs: 0);
        BeatFlags flags = PulseSampler.CanUse(record) ? BeatFlags.Uncalibrated : BeatFlags.None;
        return With(beat, record, new HindsightPressure(flags));
    }

    /// <param name="beats">In the order they were logged, and timed on the readings' clock.</param>
    /// <returns>One for each, in that order.</returns>
    public IEnumerable<Beat> Estimate(IEnumerable<Beat> beats)
    {
        foreach (Beat beat in beats)
        {
            Take(beat);
            while (_waiting.Peek().Beat.TimeS < beat.TimeS - HalfWindowS)
            {
                yield return Finish(_waiting.Dequeue());
            }
        }

        while (_waiting.Count > 0)
        {
            yield return Finish(_waiting.Dequeue());
        }
    }

    private static Beat With(Beat beat, BeatRecord record, HindsightPressure pressure)
    {
        record.Flags = (record.Flags & ~PressureEstimator.PressureFlags) | pressure.Flags;
        record.Sources = pressure.Sources;
        record.SbpQ2 = pressure.SbpQ2;
        record.DbpQ2 = pressure.DbpQ2;
        record.SbpSdQ2 = pressure.SbpSdQ2;
        record.DbpSdQ2 = pressure.DbpSdQ2;
        return beat.WithPressureOf(Beat.From(beat.Seq, beat.Boot, record));
    }

    private void Take(Beat beat)
    {
        BeatRecord record = beat.ToRecord((long)(beat.TimeS * 1e6));
        PulseSample? sample = PulseSampler.CanUse(record) ? _sampler.Add(record, beat.TimeS) : null;
        _waiting.Enqueue(new Waiting(beat, record, sample));
        if (sample is { HasArrival: true } timed)
        {
            _recent.Enqueue(timed);
        }
    }

    private Beat Finish(Waiting waiting)
    {
        while (_recent.TryPeek(out PulseSample oldest) && oldest.TimeS < waiting.Beat.TimeS - HalfWindowS)
        {
            _recent.Dequeue();
        }

        if (waiting.Sample is not { } sample)
        {
            BeatFlags flags = PulseSampler.CanUse(waiting.Record) ? BeatFlags.ArrivalOutlier : BeatFlags.None;
            return With(waiting.Beat, waiting.Record, new HindsightPressure(flags));
        }

        return With(waiting.Beat, waiting.Record, estimator.Estimate(sample.HasArrival ? Steadied(sample) : sample));
    }

    // The half-minute around the beat is steadied, and not the beat itself, so the changes from beat to beat are kept.
    private PulseSample Steadied(PulseSample sample)
    {
        var around = new PulseTotals();
        foreach (PulseSample other in _recent)
        {
            if (other.TimeS <= sample.TimeS + HalfWindowS && other.IsComparableWith(sample))
            {
                around.Add(other);
            }
        }

        if (_course is null || !_course.Range.Holds(sample.TimeS))
        {
            _course = estimator.CourseIn(new TimeRange(sample.TimeS, sample.TimeS + CourseS));
        }

        double[] values = _course.Steadying(around.MeanAt(sample.TimeS));
        for (int feature = 0; feature < values.Length; feature++)
        {
            double own = sample.FeatureValues[feature];
            values[feature] = own == 0 ? 0 : own + values[feature];
        }

        return sample with
        {
            FeatureValues = values,
        };
    }

    /// <summary>A beat that waits for those after it. It has no sample if it can give no pressure.</summary>
    private sealed record Waiting(Beat Beat, BeatRecord Record, PulseSample? Sample);
}
