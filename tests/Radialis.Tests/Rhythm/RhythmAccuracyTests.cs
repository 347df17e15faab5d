using Radialis.Analysis.Rhythm;
using Radialis.Recordings.Wfdb;
using Radialis.Validation.Rhythm;

namespace Radialis.Tests.Rhythm;

/// <summary>Holds the figures of docs/rhythm.md.</summary>
public class RhythmAccuracyTests
{
    [RecordingsFact]
    public void The_challenge_is_classed_as_published_and_the_shipped_model_is_the_one_it_teaches()
    {
        LabelledRhythm[] records = LabelledRhythm.ReadAll(Repo.Data("challenge2017"));

        Dictionary<RhythmClass, ClassShares> shares = ClassShares.CrossValidated(records);

        // The aim is 96 % of all the records of fibrillation, and is missed. The other limits are the aims.
        Assert.InRange(shares[RhythmClass.Fibrillation].Irregular, 88, 100);
        Assert.InRange(shares[RhythmClass.Fibrillation].IrregularOfVerdicts, 94.5, 100);
        Assert.InRange(shares[RhythmClass.Normal].Irregular, 0, 2);
        Assert.InRange(shares[RhythmClass.Other].Irregular, 0, 20);
        Assert.InRange(shares[RhythmClass.Fibrillation].WithVerdict, 92, 100);
        Assert.InRange(shares[RhythmClass.Normal].WithVerdict, 92, 100);
        Assert.InRange(shares[RhythmClass.Noisy].WithVerdict, 0, 40);

        RhythmModel learned = RhythmLearner.Learn(records);
        int differing = records.Count(record =>
            record.Rhythm.Judge(learned).Verdict != record.Rhythm.Judge(RhythmModel.Shipped).Verdict
        );
        Assert.True(differing <= 10, $"{differing} verdicts differ. Run the benchmark learn-rhythm.");
    }

    [RecordingsFact]
    public void It_carries_over_to_long_recordings_and_to_the_pulse_alone()
    {
        Dictionary<string, OtherRhythms> groups = OtherRhythms.All(Repo.Data).ToDictionary(group => group.Title);

        foreach (string title in new[] { "mitdb, the others", "bidmc, the others", "bidmc, the others, pulse alone" })
        {
            Assert.InRange(groups[title].ReadablePercent, 90, 100);
            Assert.InRange(groups[title].IrregularPercent, 0, 3);
            Assert.Empty(groups[title].WithEpisodes);
        }

        foreach (string title in new[] { "mitdb 203", "mimic4wdb", "mimic4wdb, pulse alone" })
        {
            Assert.InRange(groups[title].IrregularPercent, 95, 100);
            Assert.Equal(groups[title].ByRecord.Keys, groups[title].WithEpisodes);
        }

        Assert.Empty(groups["nstdb"].WithEpisodes);
        Assert.Equal(["106", "119", "207", "208", "223"], groups["mitdb, bigeminy or trigeminy"].WithEpisodes);
        Assert.InRange(IrregularPercentWithFewEarlyBeats(groups["mitdb, bigeminy or trigeminy"]), 0, 9);

        // That record's ECG and pressure both show bigeminy nearly throughout.
        Assert.Equal(["s0376_sitstand"], groups["cves"].WithEpisodes);
        Assert.InRange(groups["cves"].ReadablePercent, 90, 100);
        Assert.InRange(groups["cves"].IrregularPercent, 0, 3);
    }

    /// <summary>Of the readable half minutes in which mitdb's labels call under a quarter of the beats early.</summary>
    private static double IrregularPercentWithFewEarlyBeats(OtherRhythms group)
    {
        const double RateHz = 360;

        // WFDB's codes for aberrated, ventricular, fusion, junctional, atrial and supraventricular premature beats.
        int[] earlyCodes = [4, 5, 6, 7, 8, 9];
        List<HalfMinute> calm = [];
        foreach ((string record, RhythmSummary rhythm) in group.ByRecord)
        {
            List<Annotation> labels = WfdbAnnotations.Read(Repo.Data($"mitdb/{record}.atr"));
            bool HasFewEarlyBeats(HalfMinute half)
            {
                List<Annotation> beats = labels.FindAll(label =>
                    label.IsBeat && half.Span.Holds(label.Sample / RateHz)
                );
                return 4 * beats.Count(beat => earlyCodes.Contains(beat.Code)) < beats.Count;
            }

            calm.AddRange(rhythm.HalfMinutes.Where(half => half.IsReadable && HasFewEarlyBeats(half)));
        }

        return calm.Average(half => half.IsIrregular ? 100.0 : 0);
    }
}
