namespace Radialis.Protocol;

/// <summary>
/// An ECG and a PPG sample in one long, so that one instruction works on both: the PPG in the low half, and the ECG in
/// the high half with an offset that keeps it from being negative.
/// </summary>
internal static class SamplePair
{
    public const int EcgOffset = 1 << 17;

    public static long Of(int ecg, int ppg) => ((long)(ecg + EcgOffset) << 32) + ppg;

    public static int Ecg(long pair) => (int)(pair >> 32) - EcgOffset;

    public static int Ppg(long pair) => (int)pair;
}
