using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Reporting;
using Radialis.Reporting.Text;
using Radialis.Store;

namespace Radialis.Cli.Commands.Standing;

/// <summary>Checks a test's readings with the wearer once they are seated. Each answer is stored at once.</summary>
internal sealed class StandReview(Terminal terminal, TypedLines lines, StandTests tests, StandTest test)
{
    private readonly List<StandPoint> _points = StandReadings.PointsOf(Math.Round(test.Standing.Seconds, 3));

    /// <summary>With the answers so far.</summary>
    public StandTest Test { get; private set; } = test;

    public void Run()
    {
        foreach (StandPoint point in _points.FindAll(point => Test.Cuff.At(point) is null))
        {
            AskFor(point, "Type it, or press Enter if you have none.");
        }

        while (Test.Cuff != StandReadings.None && !AreRight())
        {
            foreach (StandPoint point in _points)
            {
                AskFor(point, $"Type the right one, or '{ReadingOptions.NoReading}', or press Enter to keep it.");
            }
        }

        if (Test.Cuff.Upright().Any())
        {
            AskWhetherStood();
        }
    }

    private static bool? YesOrNo(string? answer) =>
        answer?.ToLowerInvariant() switch
        {
            "y" or "yes" => true,
            "n" or "no" => false,
            _ => null,
        };

    private bool AreRight()
    {
        IEnumerable<string> each = _points.Select(point =>
            $"{StandVerdictText.Name(point)} {Table.Figure(Test.Cuff.At(point))}"
        );
        string? answer = lines.Ask($"The readings are: {string.Join(", ", each)}. Are they right? [Y/n]");
        return answer is null or "" || YesOrNo(answer) == true;
    }

    private void AskFor(StandPoint point, string how)
    {
        SbpDbp? before = Test.Cuff.At(point);
        while (lines.Ask($"{ReadingSheet.Describe(point, before, before)} {how}") is { Length: > 0 } line)
        {
            SbpDbp? after = null;
            if (line != ReadingOptions.NoReading)
            {
                if (StandCuffInput.TryParse(terminal, line) is not { } reading)
                {
                    continue;
                }

                after = new SbpDbp(reading.Sbp, reading.Dbp);
            }

            Save(Test with { Cuff = Test.Cuff.With(point, after) });
            return;
        }
    }

    // The device cannot see someone sit down again, and a reading taken seated would hide a fall.
    private void AskWhetherStood()
    {
        const string Question = "Did you get up from lying when told to, and stand until the last reading? [y/n]";
        while (Test.Stood is null && lines.Ask(Question) is { } answer)
        {
            Save(Test with { Stood = YesOrNo(answer) });
        }
    }

    private void Save(StandTest changed)
    {
        tests.Save(changed);
        Test = changed;
    }
}
