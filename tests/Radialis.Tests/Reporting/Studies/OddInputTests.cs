using CsCheck;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Reporting.Pages;
using Radialis.Reporting.Studies;
using Radialis.Validation.Replay;
using Radialis.Validation.Scoring;

namespace Radialis.Tests.Reporting.Studies;

public sealed class OddInputTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("pulse")]
    [InlineData("cuff")]
    [InlineData("transit")]
    public void Short_slow_flat_noisy_or_broken_signals_give_a_page_or_an_explanation(string name)
    {
        Study study = Study.All.Single(one => one.Name == name);
        Signal artery = CuffTraceTests.Artery(t => t + (0.1 * Math.Sin(t)));
        Signal[] sound =
        [
            new SimulatedCuff(1, 165).Pressure(artery, 1),
            artery,
            artery.Map((_, i) => artery.At((i / 125.0) - 0.1)),
        ];
        Gen.Select(Gen.Int[0, 1000], Gen.Int[0, 6].Array[3], Gen.Int[0, 3], Gen.Int[0, 3])
            .Check(
                drawn =>
                {
                    (int seed, int[] harms, int pace, int span) = drawn;
                    var random = new Random(seed);
                    int step = ((int[])[1, 2, 5, 12])[pace];
                    int length = ((int[])[140, 500, 5000, artery.Length])[span];
                    double Harm(double value, int i, int how) =>
                        how switch
                        {
                            0 => 0,
                            1 => 200 * random.NextDouble(),
                            2 => (i + seed) % 1000 < seed ? double.NaN : value,
                            3 => -value,
                            _ => value,
                        };
                    string path = _scratch.Write(
                        "a.csv",
                        PulseTests.Csv(
                            "cuff_mmhg,abp,ppg",
                            [
                                .. sound.Zip(harms, (signal, how) =>
                                    new Signal(
                                        [
                                            .. signal
                                                .Values.Take(length)
                                                .Select((value, i) => Harm(value, i, how))
                                                .Where((_, i) => i % step == 0),
                                        ],
                                        125.0 / step
                                    )
                                ),
                            ]
                        )
                    );
                    var request = new StudyRequest(
                        [path],
                        new ReadOptions(),
                        setting =>
                            (name, setting, seed % 2) switch
                            {
                                ("pulse", "reference", 0) => "abp",
                                ("pulse", "onsets", 1) => "adaptive-window",
                                ("transit", "reference", 0) => path,
                                _ => null,
                            },
                        Replayer.RPeaksS
                    );

                    Exception? error = Record.Exception(() =>
                        StudyPage.Data(study.Run(request), [])
                        + System.Text.Json.JsonSerializer.Serialize(
                            study.Run(request).Figures,
                            Radialis.Reporting.Json.Compact
                        )
                    );

                    Assert.True(error is null or ExplainedException, error?.ToString());
                },
                cases: 150
            );
    }
}
