using static Radialis.Simulator.Chips.Max86150DataSheet;

namespace Radialis.Simulator.Chips;

/// <summary>The MAX86150's LEDs, amplifiers and converters, as its registers set them.</summary>
/// <param name="registers">The chip's own, which are only read here.</param>
/// <param name="junk">Fills the bits that the data sheet leaves arbitrary.</param>
internal sealed class Max86150Converters(byte[] registers, SeededRandom junk)
{
    private const double DarkNanoamps = 3;

    /// <summary>A rate that is too high for the pulse width is lowered, and reads back lowered.</summary>
    public static byte LimitPpgRate(byte ppgConfig1)
    {
        int rateCode = PpgRateCode(ppgConfig1);
        int fastestCode = Ppg.FastestRateCodeByPulseWidth[ppgConfig1 & Ppg.PulseWidthMask];
        bool isTooFast = rateCode > fastestCode && rateCode <= Ppg.LastOnePulseRateCode;
        return isTooFast ? (byte)((ppgConfig1 & ~Ppg.RateMask) | (fastestCode << Ppg.RateShift)) : ppgConfig1;
    }

    public double EcgRateHz() => Ecg.RateHzByCode[registers[Register.EcgConfig1] & Ecg.RateMask];

    public double PpgRateHz()
    {
        double rateHz = Ppg.RateHzByCode[PpgRateCode(registers[Register.PpgConfig1])];
        int averagingCode = Math.Min(registers[Register.PpgConfig2] & Ppg.AveragingMask, Ppg.MostAveragingCode);
        return rateHz / (1 << averagingCode);
    }

    public int EcgWord(double microvolts)
    {
        // The chip has no lead-off detection: an open input drifts to the end of the range.
        if (double.IsNaN(microvolts))
        {
            return Ecg.MostCounts;
        }

        int gains = registers[Register.EcgConfig3];
        double inputGain = Ecg.InputGainByCode[gains & Ecg.InputGainMask];
        int pgaGain = 1 << ((gains & Ecg.PgaGainMask) >> Ecg.PgaGainShift);
        double counts = microvolts * (inputGain * pgaGain) / Ecg.MicrovoltsPerCount;
        return Quantise(counts, Ecg.LeastCounts, Ecg.MostCounts) & Ecg.SampleMask;
    }

    public int PpgWord(int slot, double nanoampsPerMilliamp)
    {
        double nanoamps = double.IsNaN(nanoampsPerMilliamp) ? DarkNanoamps : nanoampsPerMilliamp * LedMilliamps(slot);
        int rangeCode = registers[Register.PpgConfig1] >> Ppg.RangeShift;
        int counts = Quantise(nanoamps * (Ppg.CountsPerNanoamp >> rangeCode), 0, Ppg.MostCounts);
        return counts | ((int)junk.NextBits() & Ppg.UnusedBits);
    }

    private static int PpgRateCode(int ppgConfig1) => (ppgConfig1 & Ppg.RateMask) >> Ppg.RateShift;

    private static int Quantise(double counts, int low, int high) => (int)Math.Clamp(Math.Round(counts), low, high);

    private double LedMilliamps(int slot)
    {
        int currentRegister = slot switch
        {
            >= Slot.InfraredPilot => Register.PilotCurrent,
            Slot.Red => Register.RedCurrent,
            _ => Register.InfraredCurrent,
        };
        int highRangeBit = slot is Slot.Red or Slot.RedPilot ? Led.RedHighRange : Led.InfraredHighRange;
        int rangeFactor = (registers[Register.LedRange] & highRangeBit) != 0 ? 2 : 1;
        return registers[currentRegister] * Led.MilliampsPerStep * rangeFactor;
    }
}
