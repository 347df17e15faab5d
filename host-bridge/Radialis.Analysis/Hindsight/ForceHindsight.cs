using Radialis.Analysis.Pressure;
using Radialis.Analysis.Readings;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Analysis.Hindsight;

/// <summary>
/// Runs the firmware's force model, with a gain from the readings before and after that were taken with the dome
/// seated as it then was.
/// </summary>
internal sealed class ForceHindsight(TrustedReadings readings, IPulseHistory history)
{
    // Both are filled again for each sample.
    private readonly CalibrationRecord _calibration = new();
    private readonly BeatRecord _beat = new();

    private TimeRange _seating;
    private CalibrationPoint[] _seated = [];
    private double[] _seatedTimesS = [];

    /// <summary>Readies the model for a sample.</summary>
    /// <returns>False when the sample has no force pulse, or no reading gives its gain.</returns>
    public bool TryTake(in PulseSample sample)
    {
        if (sample.ForceLog == 0)
        {
            return false;
        }

        if (!_seating.Holds(sample.TimeS))
        {
            FindSeating(sample.TimeS);
        }

        if (_seated.Length == 0)
        {
            return false;
        }

        int next = Sorted.FirstAtOrAfter(_seatedTimesS, sample.TimeS);
        int earlier = Math.Max(next - 1, 0);
        int later = Math.Min(next, _seated.Length - 1);
        double gapS = _seatedTimesS[later] - _seatedTimesS[earlier];
        Fill(sample, _seated[earlier], _seated[later], gapS > 0 ? (sample.TimeS - _seatedTimesS[earlier]) / gapS : 0);
        return true;
    }

    /// <summary>Blends the force's pulse pressure into an estimate from arrival time.</summary>
    public void Merge(Estimate estimate) => ForceModel.Merge(_calibration, _beat, transientLeftQ12: 0, estimate);

    /// <summary>Estimates from the force alone, around the readings' level.</summary>
    /// <param name="level">In mmHg.</param>
    /// <param name="levelSd">Its SD, had there been an arrival time to follow.</param>
    /// <param name="estimate">Gets the result.</param>
    public void Apply(SbpDbp level, SbpDbp levelSd, Estimate estimate)
    {
        // The model takes its mean and its gain from one pair of levels, so both move until the mean is this one.
        double meanShare = _calibration.ForceMeanQ6 / 64.0;
        double gainMeanQ2 = double.Lerp(_calibration.Dbp.LevelQ2, _calibration.Sbp.LevelQ2, meanShare);
        int shiftQ2 = Rounded((4 * double.Lerp(level.Dbp, level.Sbp, meanShare)) - gainMeanQ2);
        _calibration.Sbp.LevelQ2 += shiftQ2;
        _calibration.Dbp.LevelQ2 += shiftQ2;
        _calibration.Sbp.BaseSdQ2 = Rounded(4 * levelSd.Sbp);
        _calibration.Dbp.BaseSdQ2 = Rounded(4 * levelSd.Dbp);
        ForceModel.Apply(_calibration, _beat, ageS: 0, transientLeftQ12: 0, estimate);
    }

    private static int Rounded(double value) => (int)Math.Round(value);

    private void FindSeating(double timeS)
    {
        _seating = history.Seating(timeS);
        int from = Sorted.FirstAtOrAfter(readings.TimesS, _seating.FromS + PressureEstimator.SeatedBeforeReadingS);
        int until = Sorted.FirstAtOrAfter(readings.TimesS, _seating.UntilS);
        _seated = [.. readings.Points.Skip(from).Take(until - from).Where(point => point.ForceLog != 0)];
        _seatedTimesS = Array.ConvertAll(_seated, LocalFits.MiddleS);
    }

    private void Fill(in PulseSample sample, CalibrationPoint earlier, CalibrationPoint later, double laterShare)
    {
        // A record holds a whole logarithm, so a mean's fraction is taken from the reference instead.
        _beat.ForceAmplitudeLog = Rounded(sample.ForceLog);
        double fraction = sample.ForceLog - _beat.ForceAmplitudeLog;
        _beat.ForceMeanQ6 = sample.ForceMeanQ6;
        _beat.ForceLevelQ6 = sample.ForceLevelQ6;
        _beat.Quality = sample.Quality;

        double referenceLog = double.Lerp(earlier.ForceLog, later.ForceLog, laterShare);
        _calibration.ForceAmplitudeLogQ4 = Rounded(16 * (referenceLog - fraction));
        _calibration.ForceMeanQ6 = Rounded(64 * double.Lerp(earlier.ForceMeanShare, later.ForceMeanShare, laterShare));
        _calibration.Sbp.LevelQ2 = Rounded(4 * double.Lerp(earlier.Reading.Sbp, later.Reading.Sbp, laterShare));
        _calibration.Dbp.LevelQ2 = Rounded(4 * double.Lerp(earlier.Reading.Dbp, later.Reading.Dbp, laterShare));
    }
}
