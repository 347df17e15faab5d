namespace Radialis.Simulator.Chips;

/// <summary>
/// The MAX86150's registers, bit fields and tables. They are kept apart from the driver's constants, so that a mistake
/// in either shows.
/// </summary>
internal static class Max86150DataSheet
{
    public static class Register
    {
        public const int Status1 = 0x00;
        public const int Status2 = 0x01;
        public const int WritePointer = 0x04;
        public const int OverflowCount = 0x05;
        public const int ReadPointer = 0x06;
        public const int FifoData = 0x07;
        public const int FifoConfig = 0x08;
        public const int Slots1And2 = 0x09;
        public const int Slots3And4 = 0x0A;
        public const int SystemControl = 0x0D;
        public const int PpgConfig1 = 0x0E;
        public const int PpgConfig2 = 0x0F;
        public const int InfraredCurrent = 0x11;
        public const int RedCurrent = 0x12;
        public const int LedRange = 0x14;
        public const int PilotCurrent = 0x15;
        public const int EcgConfig1 = 0x3C;
        public const int EcgConfig3 = 0x3E;
        public const int PartId = 0xFF;
        public const int Count = 0x100;
    }

    public static class Status1
    {
        public const int AlmostFull = 0x80;
        public const int PpgReady = 0x40;
        public const int AmbientLightOverflow = 0x20;
        public const int PowerReady = 0x01;
    }

    public static class Status2
    {
        public const int EcgReady = 0x04;
    }

    public static class Fifo
    {
        public const int Depth = 32;
        public const int PointerMask = Depth - 1;
        public const int MostOverflowCount = 31;
        public const int SlotBytes = 3;
        public const int MostSampleBytes = 4 * SlotBytes;
    }

    public static class FifoConfig
    {
        public const int ReadClearsAlmostFull = 0x40;
        public const int FlagOnce = 0x20;
        public const int OverwriteWhenFull = 0x10;

        /// <summary>How many places are still free when the FIFO counts as almost full.</summary>
        public const int AlmostFullMask = 0x0F;
    }

    /// <summary>What a slot holds. A register has two slots, the earlier in its low four bits.</summary>
    public static class Slot
    {
        public const int Bits = 4;
        public const int Mask = 0x0F;
        public const int None = 0;
        public const int Red = 2;
        public const int InfraredPilot = 5;
        public const int RedPilot = 6;
        public const int Ecg = 9;
    }

    public static class SystemControl
    {
        public const int FifoEnable = 0x04;
        public const int Shutdown = 0x02;
        public const int Reset = 0x01;
    }

    public static class Ppg
    {
        // In PPG config 1.
        public const int RangeShift = 6;
        public const int RateShift = 2;
        public const int RateMask = 0x0F << RateShift;
        public const int PulseWidthMask = 0x03;

        // In PPG config 2: 2^n samples are averaged.
        public const int AveragingMask = 0x07;
        public const int MostAveragingCode = 5;

        // The range's code halves this at each step.
        public const int CountsPerNanoamp = 128;

        // A sample is 19 bits, unsigned. The rest of its slot is arbitrary.
        public const int MostCounts = 0x7FFFF;
        public const int UnusedBits = 0xF80000;

        // Later rate codes give two pulses a sample.
        public const int LastOnePulseRateCode = 10;

        public static ReadOnlySpan<int> RateHzByCode =>
            [10, 20, 50, 84, 100, 200, 400, 800, 1000, 1600, 3200, 10, 20, 50, 84, 100];

        public static ReadOnlySpan<int> FastestRateCodeByPulseWidth => [10, 9, 8, 8];
    }

    public static class Led
    {
        /// <summary>Twice this in the high range.</summary>
        public const double MilliampsPerStep = 0.2;

        // In the LED range register.
        public const int InfraredHighRange = 0x01;
        public const int RedHighRange = 0x04;
    }

    public static class Ecg
    {
        // In ECG config 1.
        public const int RateMask = 0x07;

        // In ECG config 3. The PGA's gain is 2^n.
        public const int PgaGainShift = 2;
        public const int PgaGainMask = 0x03 << PgaGainShift;
        public const int InputGainMask = 0x03;

        // At a gain of 1.
        public const double MicrovoltsPerCount = 12.247;

        // A sample is 18 bits, in two's complement. The rest of its slot is zero.
        public const int LeastCounts = -131_072;
        public const int MostCounts = 131_071;
        public const int SampleMask = 0x3FFFF;

        public static ReadOnlySpan<int> RateHzByCode => [1600, 800, 400, 200, 3200, 1600, 800, 400];

        public static ReadOnlySpan<double> InputGainByCode => [5, 9.5, 20, 50];
    }
}
