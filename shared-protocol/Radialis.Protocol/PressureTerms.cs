namespace Radialis.Protocol;

/// <summary>
/// The coefficients of one pressure. With d the change of each feature from its reference, and f the share of the
/// transient that is left, the estimate is level + f × transient + Σ slope × d + the curve in arrival time.
/// Q2 is quarters of a mmHg; slopes are Q12, 1/4096 mmHg for each unit of their feature.
/// </summary>
public sealed class PressureTerms
{
    public const int CurveTerms = 4;

    public int LevelQ2;

    /// <summary>What the latest reading says beyond the wearer's lasting level. It fades with age.</summary>
    public int TransientQ2;

    public readonly int[] SlopesQ12 = new int[Features.Count];

    /// <summary>
    /// 1/256 mmHg for u², u³, u⁴ and u⁵, where u is the change of arrival time over the longer side of its range.
    /// </summary>
    public readonly int[] CurveQ8 = new int[CurveTerms];

    /// <summary>The error's standard deviation at the reading itself.</summary>
    public int BaseSdQ2;

    /// <summary>What is added to it, in quadrature, as the transient fades.</summary>
    public int DriftSdQ2;

    /// <summary>What is added for each day of age.</summary>
    public int DailySdQ2;

    public readonly int[] SlopeSdsQ12 = new int[Features.Count];

    internal int Write(byte[] bytes, int bit)
    {
        bit = BitCursor.Write(bytes, bit, 16, LevelQ2);
        bit = BitCursor.Write(bytes, bit, 16, TransientQ2);
        bit = BitCursor.WriteAll(bytes, bit, 16, SlopesQ12);
        bit = BitCursor.WriteAll(bytes, bit, 24, CurveQ8);
        bit = BitCursor.Write(bytes, bit, 16, BaseSdQ2);
        bit = BitCursor.Write(bytes, bit, 16, DriftSdQ2);
        bit = BitCursor.Write(bytes, bit, 16, DailySdQ2);
        return BitCursor.WriteAll(bytes, bit, 16, SlopeSdsQ12);
    }

    internal void Read(byte[] bytes, ref int bit)
    {
        LevelQ2 = BitCursor.Read(bytes, ref bit, 16);
        TransientQ2 = BitCursor.ReadSigned(bytes, ref bit, 16);
        BitCursor.ReadAllSigned(bytes, ref bit, 16, SlopesQ12);
        BitCursor.ReadAllSigned(bytes, ref bit, 24, CurveQ8);
        BaseSdQ2 = BitCursor.Read(bytes, ref bit, 16);
        DriftSdQ2 = BitCursor.Read(bytes, ref bit, 16);
        DailySdQ2 = BitCursor.Read(bytes, ref bit, 16);
        BitCursor.ReadAllSigned(bytes, ref bit, 16, SlopeSdsQ12);
    }
}
