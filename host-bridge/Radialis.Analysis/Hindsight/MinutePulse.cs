using System.Runtime.InteropServices;
using Radialis.Protocol;

namespace Radialis.Analysis.Hindsight;

/// <summary>
/// One minute's mean pulse, from which its pressure can be estimated under any readings without its beats. Stores hold
/// these as they lie in memory, so the layout is part of the store's format. Q4 is sixteenths; a record's features are
/// under 2^10 and its heights under 2^7, so they fit.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 2)]
internal readonly struct MinutePulse
{
    private const short UnknownHeight = short.MinValue;

    private readonly ushort _beats;
    private readonly ushort _arrivalQ4;
    private readonly ushort _riseQ4;
    private readonly ushort _crestQ4;
    private readonly ushort _rateQ4;
    private readonly ushort _widthQ4;
    private readonly short _heightQ4;
    private readonly ushort _heightVariance;
    private readonly ushort _jitterQ4;
    private readonly ushort _forceLogQ4;
    private readonly byte _byForce;
    private readonly byte _irregularPercent;
    private readonly byte _quality;
    private readonly byte _forceMeanQ6;
    private readonly short _forceLevelQ6;

    public MinutePulse(in PulseSample mean, int beats)
    {
        _beats = (ushort)beats;
        _arrivalQ4 = Q4(mean.FeatureValues[Features.Arrival]);
        _riseQ4 = Q4(mean.FeatureValues[Features.Rise]);
        _crestQ4 = Q4(mean.FeatureValues[Features.Crest]);
        _rateQ4 = Q4(mean.FeatureValues[Features.Rate]);
        _widthQ4 = Q4(mean.FeatureValues[Features.Width]);
        _heightQ4 = mean.HeightCm is { } heightCm ? (short)Math.Round(16 * heightCm) : UnknownHeight;
        _heightVariance = (ushort)Math.Round(mean.HeightVariance);
        _jitterQ4 = Q4(mean.JitterMs);
        _forceLogQ4 = Q4(mean.ForceLog);
        _byForce = mean.ByForce ? (byte)1 : (byte)0;
        _irregularPercent = (byte)Math.Round(100 * mean.IrregularShare);
        _quality = (byte)mean.Quality;
        _forceMeanQ6 = (byte)mean.ForceMeanQ6;
        _forceLevelQ6 = (short)mean.ForceLevelQ6;
    }

    /// <summary>How many beats it is the mean of. With 0 there is no pulse.</summary>
    public int Beats => _beats;

    public PulseSample At(double timeS) => At(timeS, new double[Features.Count]);

    /// <summary>With an array to hold its features, for a caller that goes through many.</summary>
    public PulseSample At(double timeS, double[] featureValues)
    {
        featureValues[Features.Arrival] = _arrivalQ4 / 16.0;
        featureValues[Features.Rise] = _riseQ4 / 16.0;
        featureValues[Features.Crest] = _crestQ4 / 16.0;
        featureValues[Features.Rate] = _rateQ4 / 16.0;
        featureValues[Features.Width] = _widthQ4 / 16.0;
        return new PulseSample(timeS, featureValues)
        {
            ByForce = _byForce != 0,
            HeightCm = _heightQ4 == UnknownHeight ? null : _heightQ4 / 16.0,
            HeightVariance = _heightVariance,
            JitterMs = _jitterQ4 / 16.0,
            IrregularShare = _irregularPercent / 100.0,
            Quality = _quality,
            ForceLog = _forceLogQ4 / 16.0,
            ForceMeanQ6 = _forceMeanQ6,
            ForceLevelQ6 = _forceLevelQ6,
        };
    }

    private static ushort Q4(double value) => (ushort)Math.Round(16 * value);
}
