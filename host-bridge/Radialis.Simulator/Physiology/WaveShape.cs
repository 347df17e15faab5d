namespace Radialis.Simulator.Physiology;

/// <summary>One beat's waveform, tabulated each millisecond and zero outside its span.</summary>
internal sealed class WaveShape(double fromS, double untilS, Func<double, double> shape)
{
    private readonly double[] _values =
    [
        .. Enumerable.Range(0, (int)((untilS - fromS) * 1000) + 1).Select(ms => shape(fromS + (ms / 1000.0))),
    ];

    /// <summary>P wave and QRS in µV, with the R peak at 0.</summary>
    public static WaveShape Normal { get; } =
        new(-0.3, 0.12, t =>
            Bell(t, -0.17, 0.022, 110)
            + Bell(t, -0.028, 0.008, -110)
            + Bell(t, 0, 0.0105, 1150)
            + Bell(t, 0.03, 0.009, -240)
        );

    /// <summary>A wide ventricular complex with its inverted T wave.</summary>
    public static WaveShape Ectopic { get; } =
        new(-0.15, 0.5, t => Bell(t, 0, 0.026, 1500) + Bell(t, 0.07, 0.025, -450) + Bell(t, 0.27, 0.055, -480));

    /// <summary>The T wave in µV, with its peak at 0.</summary>
    public static WaveShape TWave { get; } = new(-0.22, 0.16, t => Bell(t, 0, t < 0 ? 0.055 : 0.038, 290));

    /// <summary>A finger pulse about 1 high, whose steepest tangent meets the baseline at 0, with a dicrotic wave and run-off.</summary>
    public static WaveShape Pulse { get; } =
        new(-0.1, 1.6, t =>
            Bell(t, 0.13, t < 0.13 ? 0.065 : 0.1, 1)
            + Bell(t, 0.39, 0.06, 0.2)
            + Bell(t, 0.42, t < 0.42 ? 0.08 : 0.3, 0.22)
        );

    /// <summary>A wrist's pressure pulse about 1 high, with its foot at 0, a reflected wave, and an incisura at 0.31 s.</summary>
    public static WaveShape Radial { get; } =
        new(-0.1, 1.6, t =>
            Bell(t, 0.09, t < 0.09 ? 0.045 : 0.075, 0.97)
            + Bell(t, 0.225, 0.045, 0.42)
            + Bell(t, 0.38, t < 0.38 ? 0.05 : 0.17, 0.36)
        );

    public double At(double timeS)
    {
        double position = (timeS - fromS) * 1000;
        int index = (int)position;
        return position < 0 || index >= _values.Length - 1
            ? 0
            : _values[index] + ((_values[index + 1] - _values[index]) * (position - index));
    }

    private static double Bell(double t, double centre, double width, double height) =>
        height * Math.Exp(-0.5 * Math.Pow((t - centre) / width, 2));
}
