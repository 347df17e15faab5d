using System.Text.Json;
using CsCheck;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Reporting.Pages;
using Radialis.Reporting.Studies;
using Radialis.Tests.Analysis;
using Radialis.Validation.Replay;
using Radialis.Validation.Scoring;

namespace Radialis.Tests.Reporting.Studies;

public sealed class OddInputTests : IDisposable
{
    private readonly Scratch _scratch = new();

    /// <summary>What is done to a channel. A drawn number beyond these leaves it sound.</summary>
    private enum Harm
    {
        Flat,
        Noise,
        Gaps,
        UpsideDown,
    }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("pulse")]
    [InlineData("cuff")]
    [InlineData("transit")]
    public void Short_slow_flat_noisy_or_broken_signals_give_a_page_or_an_explanation(string name)
    {
        Study study = Study.All.Single(candidate => candidate.Name == name);
        Signal artery = SyntheticSignals.Artery(timeS => timeS + (0.1 * Math.Sin(timeS)));
        Signal cuff = new SimulatedCuff(Stiffness: 1, TopMmHg: 165).Pressure(artery, seed: 1);
        Signal ppg = artery.Map((_, i) => artery.At(artery.TimeS(i) - 0.1));
        Signal[] channels = [cuff, artery, ppg];
        int[] strides = [1, 2, 5, 12];
        int[] lengths = [140, 500, 5000, artery.Length];

        Gen.Select(Gen.Int[0, 1000], Gen.Int[0, 6].Array[3], Gen.Int[0, 3], Gen.Int[0, 3]).Check(Holds, cases: 150);

        void Holds((int Seed, int[] Harms, int StrideIndex, int LengthIndex) drawn)
        {
            var random = new Random(drawn.Seed);
            Signal Spoiled(Signal channel, int harm)
            {
                Signal start = channel.Slice(0, Math.Min(lengths[drawn.LengthIndex], channel.Length));
                return Thinned(Harmed(start, (Harm)harm, drawn.Seed, random), strides[drawn.StrideIndex]);
            }

            Signal[] spoiled = [.. channels.Zip(drawn.Harms, Spoiled)];
            string path = _scratch.Write("a.csv", StudyCommands.Csv("cuff_mmhg,abp,ppg", spoiled));
            StudyRequest request = Request(name, path, variant: drawn.Seed % 2);

            Exception? error = Record.Exception(() => PageAndFigures(study, request));

            Assert.True(error is null or ExplainedException, error?.ToString());
        }
    }

    private static Signal Harmed(Signal signal, Harm harm, int seed, Random random) =>
        harm switch
        {
            Harm.Flat => signal.Map((_, _) => 0),
            Harm.Noise => signal.Map((_, _) => 200 * random.NextDouble()),
            Harm.Gaps => signal.Map((value, i) => (i + seed) % 1000 < seed ? double.NaN : value),
            Harm.UpsideDown => signal.Map((value, _) => -value),
            _ => signal,
        };

    private static Signal Thinned(Signal signal, int stride) =>
        new([.. signal.Values.Where((_, i) => i % stride == 0)], signal.RateHz / stride);

    private static StudyRequest Request(string studyName, string path, int variant)
    {
        string? Setting(string setting) =>
            (studyName, setting, variant) switch
            {
                ("pulse", "reference", 0) => "abp",
                ("pulse", "onsets", 1) => "adaptive-window",
                ("transit", "reference", 0) => path,
                _ => null,
            };
        return new StudyRequest([path], new ReadOptions(), Setting, Replayer.RPeaksS);
    }

    private static string PageAndFigures(Study study, StudyRequest request) =>
        StudyPage.Data(study.Run(request), [])
        + JsonSerializer.Serialize(study.Run(request).Figures, Radialis.Reporting.Json.Compact);
}
