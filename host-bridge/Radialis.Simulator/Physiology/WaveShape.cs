namespace Radialis.Simulator.Physiology;

/// <summary>One beat's waveform, tabulated each millisecond and zero outside its span.</summary>
internal sealed class WaveShape(double fromS, double untilS, Func<double, double> shape)
{
    public const double RMicrovolts = 1150;

    private readonly double[] _values = Tabulate(fromS, untilS, shape);

    /// <summary>P wave and QRS in µV, with the R peak at 0.</summary>
    public static WaveShape Normal { get; } = new(fromS: -0.3, untilS: 0.12, NormalAt);

    /// <summary>That complex's S wave alone, 1 deep.</summary>
    public static WaveShape SWave { get; } = new(fromS: -0.02, untilS: 0.08, timeS => SWaveAt(timeS, depth: 1));

    /// <summary>A wide ventricular complex with its inverted T wave.</summary>
    public static WaveShape Ectopic { get; } = new(fromS: -0.15, untilS: 0.5, EctopicAt);

    /// <summary>The T wave in µV, with its peak at 0.</summary>
    public static WaveShape TWave { get; } = new(fromS: -0.22, untilS: 0.16, TWaveAt);

    /// <summary>A finger pulse about 1 high, whose steepest tangent meets the baseline at 0.</summary>
    public static WaveShape Pulse { get; } = DicroticPulse(dicroticHeight: 0.2);

    /// <summary>A wrist's pressure pulse about 1 high, with its foot at 0 and an incisura at 0.31 s.</summary>
    public static WaveShape Radial { get; } = new(fromS: -0.1, untilS: 1.6, RadialAt);

    /// <summary>A T wave with its peak at 0. Chest electrodes often give a tall and narrow one.</summary>
    public static WaveShape PeakedTWave(double microvolts, double fallS) =>
        new(fromS: -0.26, untilS: 0.2, timeS => SkewedBell(timeS, peakS: 0, riseS: 1.5 * fallS, fallS, microvolts));

    /// <summary>Like <see cref="Pulse"/>, whose dicrotic wave is 0.2 high. The young have larger ones.</summary>
    public static WaveShape DicroticPulse(double dicroticHeight) =>
        new(fromS: -0.1, untilS: 1.6, timeS => PulseAt(timeS, dicroticHeight));

    /// <summary>A pulse that swings on after its peak, as a sensor's band-pass filter makes it.</summary>
    /// <param name="periodS">Of one swing.</param>
    /// <param name="echoShare">Each swing's height over the one before.</param>
    public static WaveShape RingingPulse(double periodS, double echoShare)
    {
        double SwingAt(double timeS)
        {
            double onset = 1 - Bell(timeS, peakS: 0, widthS: 0.035, height: 1);
            double fading = Math.Pow(echoShare, timeS / periodS) * Math.Exp(-Math.Pow(timeS, 4));
            return onset * fading * double.SinPi(2 * timeS / periodS);
        }

        return new(fromS: 0, untilS: 1.6, timeS => SwingAt(timeS) + (0.35 * PulseAt(timeS, dicroticHeight: 0)));
    }

    public double At(double timeS)
    {
        double positionMs = (timeS - fromS) * 1000;
        int index = (int)positionMs;
        if (positionMs < 0 || index >= _values.Length - 1)
        {
            return 0;
        }

        return _values[index] + ((_values[index + 1] - _values[index]) * (positionMs - index));
    }

    private static double[] Tabulate(double fromS, double untilS, Func<double, double> shape)
    {
        int count = (int)((untilS - fromS) * 1000) + 1;
        return [.. Enumerable.Range(0, count).Select(ms => shape(fromS + (ms / 1000.0)))];
    }

    private static double NormalAt(double timeS)
    {
        double p = Bell(timeS, peakS: -0.17, widthS: 0.022, height: 110);
        double q = Bell(timeS, peakS: -0.028, widthS: 0.008, height: -110);
        double r = Bell(timeS, peakS: 0, widthS: 0.0105, height: RMicrovolts);
        return p + q + r + SWaveAt(timeS, depth: 240);
    }

    private static double SWaveAt(double timeS, double depth) => Bell(timeS, peakS: 0.03, widthS: 0.009, -depth);

    private static double EctopicAt(double timeS)
    {
        double r = Bell(timeS, peakS: 0, widthS: 0.026, height: 1500);
        double s = Bell(timeS, peakS: 0.07, widthS: 0.025, height: -450);
        double t = Bell(timeS, peakS: 0.27, widthS: 0.055, height: -480);
        return r + s + t;
    }

    private static double TWaveAt(double timeS) => SkewedBell(timeS, peakS: 0, riseS: 0.055, fallS: 0.038, height: 290);

    private static double PulseAt(double timeS, double dicroticHeight)
    {
        double systolic = SkewedBell(timeS, peakS: 0.13, riseS: 0.065, fallS: 0.1, height: 1);
        double dicrotic = Bell(timeS, peakS: 0.39, widthS: 0.06, dicroticHeight);
        double runOff = SkewedBell(timeS, peakS: 0.42, riseS: 0.08, fallS: 0.3, height: 0.22);
        return systolic + dicrotic + runOff;
    }

    private static double RadialAt(double timeS)
    {
        double systolic = SkewedBell(timeS, peakS: 0.09, riseS: 0.045, fallS: 0.075, height: 0.97);
        double reflected = Bell(timeS, peakS: 0.225, widthS: 0.045, height: 0.42);
        double diastolic = SkewedBell(timeS, peakS: 0.38, riseS: 0.05, fallS: 0.17, height: 0.36);
        return systolic + reflected + diastolic;
    }

    /// <summary>A bell with one width before its peak, and another after.</summary>
    private static double SkewedBell(double timeS, double peakS, double riseS, double fallS, double height) =>
        Bell(timeS, peakS, timeS < peakS ? riseS : fallS, height);

    /// <summary>A Gaussian, whose width is its SD.</summary>
    private static double Bell(double timeS, double peakS, double widthS, double height) =>
        height * Math.Exp(-0.5 * Math.Pow((timeS - peakS) / widthS, 2));
}
