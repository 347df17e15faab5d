using Radialis.Benchmarks.Lives;

namespace Radialis.Tests.Bridge;

public class RandomLivesTests
{
    [Fact]
    public void No_mishap_in_a_random_life_loses_misplaces_or_misdates_a_beat_or_leaves_a_wrong_calibration()
    {
        using var scratch = new Scratch();

        LivesTally tally = RandomLives.Run(scratch.Folder, firstSeed: 1, lives: 200, steps: 16);

        Assert.All(Enum.GetValues<Step>(), step =>
            Assert.InRange(tally.Steps.GetValueOrDefault(step), 20, int.MaxValue)
        );
        Assert.InRange(tally.BeatsChecked, 100_000, long.MaxValue);
    }
}
