using Radialis.Analysis.Pulse;
using Radialis.Analysis.Scoring;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Recordings;

namespace Radialis.Reporting.Studies;

/// <summary>One file's waveform, its shape, and its pressures where they can be had.</summary>
internal sealed record PulseRun(
    string Name,
    string Channel,
    Signal Raw,
    PulseShape Shape,
    PulsePressure? Pressure,
    Signal? Reference,
    WaveAgreement? Agreement
);

/// <summary>Analyses the pulse in one recording, with the settings of a <see cref="PulseStudy"/>.</summary>
internal sealed class PulseAnalyser(StudyRequest request)
{
    private const double NeededHz = 250;

    // The value of --reference that means the recording's own arterial line, and not a file.
    private const string SameRecording = "abp";

    /// <summary>The choices of --signal, in the order in which they are tried.</summary>
    private enum Wave
    {
        Force,
        Pulse,
        Abp,
        Ppg,
    }

    public PulseRun Analyse(IReadOnlyList<string> paths)
    {
        Wave? asked = request.Choice<Wave>("signal");
        using Recording recording = request.OpenAs(RoleOfLoneChannel(asked), paths);
        (Wave wave, Signal raw) = LoadFirstWave(recording, Candidates(asked));
        PulseShape shape = PulseShape.Of(raw, ReadSettings(wave));
        Signal? reference = LoadReference(recording);
        CuffReading? cuff = request.Pressure("cuff") ?? MeanPressures(reference);

        bool hasPulse = shape.Mean is not null;
        PulsePressure? pressure = cuff is { } reading && hasPulse ? PulsePressure.Calibrate(raw, shape, reading) : null;
        WaveAgreement? agreement = reference is null ? null : pressure?.Compare(reference);
        bool failedToCalibrate = cuff is not null && pressure is null;
        bool failedToCompare = reference is not null && agreement is null;
        if (hasPulse && (failedToCalibrate || failedToCompare))
        {
            request.Notes.Add(
                $"{recording.Name} could not be calibrated or compared. "
                    + "Check that its pulses point up, and that a reference has beats at the same times."
            );
        }

        return new PulseRun(recording.Name, $"{wave}".ToLowerInvariant(), raw, shape, pressure, reference, agreement);
    }

    private static ChannelRole RoleOfLoneChannel(Wave? asked) =>
        asked switch
        {
            Wave.Ppg => ChannelRole.Ppg,
            Wave.Abp => ChannelRole.Abp,
            _ => ChannelRole.Pulse,
        };

    private static ChannelRole[] RolesOf(Wave wave) =>
        wave switch
        {
            Wave.Force => [ChannelRole.Fx, ChannelRole.Fy, ChannelRole.Fz],
            Wave.Pulse => [ChannelRole.Pulse],
            Wave.Abp => [ChannelRole.Abp],
            _ => [ChannelRole.Ppg],
        };

    private IEnumerable<Wave> Candidates(Wave? asked)
    {
        if (asked is not null)
        {
            return [asked.Value];
        }

        // An arterial line is not compared with itself unless that was asked for.
        bool lineIsReference = request.Text("reference") == SameRecording;
        return Enum.GetValues<Wave>().Where(wave => wave != Wave.Abp || !lineIsReference);
    }

    private (Wave Wave, Signal Raw) LoadFirstWave(Recording recording, IEnumerable<Wave> candidates)
    {
        foreach (Wave wave in candidates)
        {
            Signal[] axes = [.. RolesOf(wave).Select(role => request.Load(recording[role], NeededHz)).OfType<Signal>()];
            if (axes.Length > 0)
            {
                return (wave, axes.Length == 1 ? axes[0] : VectorLength(axes));
            }
        }

        throw new ExplainedException(
            $"{recording.Name} has no such pulse waveform. It has: {string.Join(", ", recording.ChannelNamesInFile)}. "
                + "Name one, as in --map pulse=2."
        );
    }

    /// <summary>Several axes of force count as the length of their vector, at the first axis's times.</summary>
    private static Signal VectorLength(Signal[] axes)
    {
        Signal first = axes[0];
        return first.Map((_, i) => LengthAt(first.TimeS(i)));

        double LengthAt(double timeS)
        {
            double sumOfSquares = 0;
            foreach (Signal axis in axes)
            {
                sumOfSquares += Math.Pow(axis.At(timeS), 2);
            }

            return Math.Sqrt(sumOfSquares);
        }
    }

    private PulseSettings ReadSettings(Wave wave)
    {
        WaveletKind wavelet = request.Choice<WaveletKind>("wavelet") ?? WaveletKind.Meyer;
        double usualFineHz = wave == Wave.Ppg ? 12 : 25;
        double fineHz = request.Number("fine-hz", low: 4, high: 200) ?? usualFineHz;
        double coarseHz = request.Number("coarse-hz", low: 0.05, high: 1.5) ?? 0.39;
        OnsetMethod onsets = request.Choice<OnsetMethod>("onsets") ?? OnsetMethod.SlopeSum;
        bool removesSpline = request.Text("baseline") != "none";
        double leastLikeness = request.Number("likeness", low: 0, high: 1) ?? 0.9;
        return new PulseSettings(wavelet, fineHz, coarseHz, onsets, removesSpline, leastLikeness);
    }

    private Signal? LoadReference(Recording recording)
    {
        if (request.Text("reference") is not { } name)
        {
            return null;
        }

        using Recording? separate = name == SameRecording ? null : request.OpenFurther(name);
        Recording source = separate ?? recording;
        return request.Load(source[ChannelRole.Abp], NeededHz)
            ?? throw new ExplainedException(
                $"{source.Name} has no arterial pressure to compare with. Head its column abp."
            );
    }

    /// <summary>Stands in for a cuff reading, if the reference has beats.</summary>
    private CuffReading? MeanPressures(Signal? reference)
    {
        List<ArterialBeat> beats = reference is null ? [] : ArterialBeats.Find(reference.Values, reference.RateHz, 0);
        if (beats.Count == 0)
        {
            return null;
        }

        request.Notes.Add(
            "With no --cuff, the reference's own mean pressures calibrate it, which flatters the agreement."
        );
        return new CuffReading(0, beats.Average(beat => beat.Sbp), beats.Average(beat => beat.Dbp));
    }
}
