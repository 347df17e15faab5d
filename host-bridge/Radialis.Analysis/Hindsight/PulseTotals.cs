using Radialis.Protocol;

namespace Radialis.Analysis.Hindsight;

/// <summary>Adds up pulse samples of one site, for their mean. What a sample lacks does not count.</summary>
internal sealed class PulseTotals
{
    private readonly Total[] _features = new Total[Features.Count];
    private Total _heightCm;
    private Total _heightSquared;
    private Total _jitterMs;
    private Total _irregularShare;
    private Total _quality;
    private Total _forceLog;
    private Total _forceMeanQ6;
    private Total _forceLevelQ6;
    private bool _byForce;

    public int Count => _quality.Count;

    public void Add(in PulseSample sample)
    {
        for (int feature = 0; feature < _features.Length; feature++)
        {
            if (sample.FeatureValues[feature] != 0)
            {
                _features[feature].Add(sample.FeatureValues[feature]);
            }
        }

        if (sample.HeightCm is { } heightCm)
        {
            _heightCm.Add(heightCm);
            _heightSquared.Add(heightCm * heightCm);
        }

        if (sample.ForceLog != 0)
        {
            _forceLog.Add(sample.ForceLog);
            _forceMeanQ6.Add(sample.ForceMeanQ6);
            _forceLevelQ6.Add(sample.ForceLevelQ6);
        }

        _jitterMs.Add(sample.JitterMs);
        _irregularShare.Add(sample.IrregularShare);
        _quality.Add(sample.Quality);
        _byForce = sample.ByForce;
    }

    /// <summary>It has a force pulse only if at least half the samples had one.</summary>
    public PulseSample MeanAt(double timeS) =>
        new(timeS, Array.ConvertAll(_features, feature => feature.Mean))
        {
            ByForce = _byForce,
            HeightCm = _heightCm.Count == 0 ? null : _heightCm.Mean,
            HeightVariance = Math.Max(_heightSquared.Mean - (_heightCm.Mean * _heightCm.Mean), 0),
            JitterMs = _jitterMs.Mean,
            IrregularShare = _irregularShare.Mean,
            Quality = (int)Math.Round(_quality.Mean),
            ForceLog = 2 * _forceLog.Count >= Count ? _forceLog.Mean : 0,
            ForceMeanQ6 = (int)Math.Round(_forceMeanQ6.Mean),
            ForceLevelQ6 = (int)Math.Round(_forceLevelQ6.Mean),
        };

    private struct Total
    {
        private double _sum;

        public int Count { get; private set; }

        public readonly double Mean => Count == 0 ? 0 : _sum / Count;

        public void Add(double value)
        {
            _sum += value;
            Count++;
        }
    }
}
