namespace Radialis.Benchmarks.Lives;

/// <summary>What some lives came to, when none of them broke a rule.</summary>
internal sealed record LivesTally(int Lives, Dictionary<Step, int> Steps, long BeatsChecked)
{
    public override string ToString() =>
        $"{Lives:N0} simulated lives broke no rule in {Steps.Values.Sum():N0} steps, "
        + $"with {BeatsChecked:N0} beats checked.\n"
        + string.Join('\n', Steps.OrderBy(step => step.Key).Select(step => $"{step.Key}: {step.Value:N0}"));
}

internal static class RandomLives
{
    /// <summary>Throws at the first broken rule, with the seed and the steps that led there.</summary>
    public static LivesTally Run(string folder, int firstSeed, int lives, int steps)
    {
        Dictionary<Step, int> taken = [];
        long beatsChecked = 0;
        foreach (int seed in Enumerable.Range(firstSeed, lives))
        {
            Life life = Live(Directory.CreateDirectory(Path.Combine(folder, $"{seed}")), seed, steps);
            beatsChecked += life.BeatsChecked;
            foreach ((Step step, _) in life.Story)
            {
                taken[step] = taken.GetValueOrDefault(step) + 1;
            }
        }

        return new LivesTally(lives, taken, beatsChecked);
    }

    private static Life Live(DirectoryInfo folder, int seed, int steps)
    {
        var life = new Life(folder.FullName, seed);
        try
        {
            while (life.Story.Count < steps)
            {
                life.TakeStep();
            }

            life.End();
        }
        catch (Exception error)
        {
            throw new BrokenRuleException($"Seed {seed}: {error.Message} After: {string.Join(' ', life.Story)}", error);
        }

        folder.Delete(recursive: true);
        return life;
    }
}
