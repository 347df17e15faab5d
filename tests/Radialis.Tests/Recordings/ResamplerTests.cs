using CsCheck;
using Radialis.Recordings;

namespace Radialis.Tests.Recordings;

public sealed class ResamplerTests
{
    private const double Gap = double.NaN;

    [Theory]
    [InlineData(25, 3)]
    [InlineData(125, 25)]
    [InlineData(10_000, 25)]
    public void The_resampler_follows_a_sine_between_samples(double rateHz, double sineHz)
    {
        Resampler resampler = Resample(rateHz, count: (int)(4 * rateHz), n => double.SinPi(2 * sineHz * n / rateHz));
        IEnumerable<double> timesS = Enumerable.Range(0, 400).Select(n => 1 + (n / 203.0));

        Assert.All(timesS, timeS => Assert.Equal(double.SinPi(2 * sineHz * timeS), resampler.At(timeS), 0.003));
    }

    [Fact]
    public void The_resampler_bridges_a_glitch_keeps_a_gap_and_stops_aliases()
    {
        Resampler holed = Resample(rateHz: 250, count: 1000, n => n is 100 or (>= 500 and < 600) ? Gap : 3);
        Resampler shrill = Resample(rateHz: 1000, count: 1000, n => double.CosPi(2 * 190 * n / 1000.0));

        // In the glitch; before, in and after the gap; and beyond the end.
        double[] timesS = [0.4, 1.99, 2.2, 2.401, 4.1];

        Assert.Equal([3, 3, Gap, 3, Gap], timesS.Select(timeS => Math.Round(holed.At(timeS), 6)));
        Assert.Equal(0, shrill.At(0.5), 0.001);
    }

    [Fact]
    public void The_vectorised_dot_product_agrees_with_a_plain_loop()
    {
        Gen<int> lengths = Gen.Int[1, 100].Select(eighths => 8 * eighths);
        var factors = lengths.SelectMany(length =>
            Gen.Select(Gen.Double[-1, 1].Array[length], Gen.Double[-1, 1].Array[length])
        );

        factors.Check(arrays =>
        {
            (double[] samples, double[] kernel) = arrays;

            // The products are added in another order, so the last bits may differ.
            Assert.Equal(PlainDot(samples, kernel), Resampler.Dot(samples, kernel), 1e-11);
        });
    }

    private static double PlainDot(double[] samples, double[] kernel)
    {
        double sum = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            sum += samples[i] * kernel[i];
        }

        return sum;
    }

    private static Resampler Resample(double rateHz, int count, Func<int, double> sample)
    {
        double[] samples = [.. Enumerable.Range(0, count).Select(sample)];
        return new Resampler(new ArrayChannel(name: "", unit: "", rateHz, samples), cutoffHz: 65);
    }
}
