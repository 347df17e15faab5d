using Radialis.Analysis.Transit;
using Radialis.Analysis.Waves;
using Radialis.Validation.Scoring;

namespace Radialis.Tests.Analysis;

public class TransitTimeTests
{
    [Fact]
    public void A_varying_delay_is_recovered_within_a_millisecond_through_noise_and_dropouts()
    {
        double[] errorsMs = StudyValidation.TransitErrorsMs(
            new SimulatedAccelerometer(onNeck: false, seconds: 180),
            new SimulatedAccelerometer(onNeck: true, seconds: 180)
        );

        Assert.InRange(errorsMs.Length, 190, 205);
        Assert.InRange(errorsMs.Average(Math.Abs), 0, 0.4);
        Assert.InRange(errorsMs.Count(error => Math.Abs(error) > 1), 0, errorsMs.Length * 3 / 100);
    }

    [Fact]
    public void A_fit_that_holds_only_in_the_first_half_is_exposed_on_the_second()
    {
        static ReferencedBeat Beat(int n)
        {
            double transitMs = 50 + (n % 10);
            double mmHgPerMs = n < 100 ? -2 : 2;
            return new ReferencedBeat(TimeS: n, transitMs, Sbp: 120 + (mmHgPerMs * (transitMs - 54.5)));
        }

        TransitFit linear = TransitFit.All([.. Enumerable.Range(0, 200).Select(Beat)], window: 51).First();

        Assert.Equal(5, Math.Round(linear.FitMae, 3));
        Assert.Equal(10, Math.Round(linear.UnseenMae, 3));
        Assert.Equal(-1, Math.Round(linear.UnseenCorrelation, 3));
    }

    [Fact]
    public void Smoothing_keeps_a_cubic_to_its_ends()
    {
        double[] cubic = [.. Enumerable.Range(0, 80).Select(n => Math.Pow((n - 30) / 10.0, 3))];

        double[] smoothed = Filters.SavitzkyGolay(cubic, window: 51);

        Assert.All(smoothed, (value, n) => Assert.Equal(cubic[n], value, 1e-9));
    }
}
