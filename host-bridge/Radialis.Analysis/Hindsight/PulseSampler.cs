using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Analysis.Hindsight;

/// <summary>
/// Turns logged beats into pulse samples, with the firmware's own running medians and test for outliers.
/// </summary>
internal sealed class PulseSampler
{
    private static readonly double[] NoFeatures = new double[Features.Count];

    // Each is made when it is first needed, since most minutes have only the first.
    private Site? _finger;
    private Site? _wrist;

    /// <summary>Whether a beat has what a pressure is estimated from.</summary>
    public static bool CanUse(BeatRecord beat) =>
        (beat.Flags & BeatFlags.Moving) == 0 && (beat.HasArrivalTime() || beat.HasForce());

    /// <param name="beat">The next one that can be used.</param>
    /// <param name="timeS">Its time.</param>
    /// <returns>Null when its arrival time is far from its neighbours', or has too few.</returns>
    public PulseSample? Add(BeatRecord beat, double timeS)
    {
        var sample = new PulseSample(timeS, NoFeatures)
        {
            Quality = beat.Quality,
            ForceLog = beat.HasForce() ? beat.ForceAmplitudeLog : 0,
            ForceMeanQ6 = beat.ForceMeanQ6,
            ForceLevelQ6 = beat.ForceLevelQ6,
        };
        if (!beat.HasArrivalTime())
        {
            return sample;
        }

        bool byForce = (beat.Flags & BeatFlags.ForcePulse) != 0;
        Site site = byForce ? _wrist ??= new Site() : _finger ??= new Site();
        return site.Add(beat, sample with { ByForce = byForce });
    }

    /// <summary>The last few beats that were timed at one place.</summary>
    private sealed class Site
    {
        private readonly FeatureSmoother _smoother = new();

        // The arrival time is corrected for height later, so the height must lag as its median does.
        private readonly RunningMedian _heightsCm = new(Features.SmoothingBeats);

        public PulseSample? Add(BeatRecord beat, PulseSample sample)
        {
            bool isTrusted = _smoother.Add(beat, Features.ValueQ4(beat, Features.Arrival));
            bool startedAfresh = _smoother.MediansQ4[Features.Arrival].Count == 1;
            if (startedAfresh || beat.Arm == ArmPosition.Unknown)
            {
                _heightsCm.Clear();
            }

            if (beat.Arm != ArmPosition.Unknown)
            {
                _heightsCm.Add(beat.HeightCm);
            }

            if (!isTrusted)
            {
                return null;
            }

            return sample with
            {
                FeatureValues = Medians(),
                HeightCm = _heightsCm.Count == 0 ? null : _heightsCm.Median,
                JitterMs = _smoother.JitterQ4 / 16.0,
                IrregularShare = _smoother.IrregularQ8 / 256.0,
            };
        }

        private double[] Medians()
        {
            double[] medians = new double[Features.Count];
            for (int feature = 0; feature < medians.Length; feature++)
            {
                RunningMedian medianQ4 = _smoother.MediansQ4[feature];
                medians[feature] = medianQ4.Count == 0 ? 0 : medianQ4.Median / 16.0;
            }

            return medians;
        }
    }
}
