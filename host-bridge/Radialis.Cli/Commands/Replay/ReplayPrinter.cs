using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Simulator;
using Radialis.Validation.Replay;

namespace Radialis.Cli.Commands.Replay;

/// <summary>Prints what a replay gave, and says why it did not give more.</summary>
internal sealed class ReplayPrinter(Terminal terminal, Recording recording, Replayer replayer, ReplaySummary summary)
{
    // Less trouble than this goes unsaid, unless it is half the recording.
    private const double LeastTroubleS = 3;

    public void Print(bool hasCuffReadings, bool json)
    {
        SayInputTroubles();
        SaySignalTroubles();
        if (!hasCuffReadings && summary.WithArrivalTime > 0)
        {
            terminal.Say("There is no pressure without a cuff reading: give one with --cuff.");
        }

        if (json)
        {
            PrintJson();
        }
        else
        {
            PrintText();
        }
    }

    private void SayInputTroubles()
    {
        foreach ((CuffReading unused, string reason) in replayer.UnusedReadings)
        {
            terminal.Say($"The cuff reading at {unused.TimeS} s was not used: {reason}.");
        }

        foreach ((double timeS, SbpDbp predicted) in replayer.OddReadings)
        {
            terminal.Say(
                $"The cuff reading at {timeS:0.###} s is far from the {predicted.Sbp:F0}/{predicted.Dbp:F0} "
                    + "that the others predict. It was used: if it is a slip, take it out of the file."
            );
        }

        if (replayer.Delay.ImpossibleLagS is { } lagS)
        {
            string when = lagS < 0 ? "before" : "after";
            terminal.Say(
                $"Each pulse comes {1000 * Math.Abs(lagS):F0} ms {when} its R peak, which no body does, so do not "
                    + "trust any arrival time or pressure. Either the ECG was recorded late, or its T waves were taken "
                    + "for beats. Plot the ECG against r_s to see which, and if it is the T waves, use another lead."
            );
        }

        if (replayer.GyroIsMirrored)
        {
            terminal.Say(
                "The gyroscope turns against the accelerometer, as it does with mirrored axes, "
                    + "so its signs were changed to agree."
            );
        }
    }

    /// <summary>
    /// A missing signal matters only when the other half of an arrival time is there. A force pulse can stand in for
    /// the PPG.
    /// </summary>
    private void SaySignalTroubles()
    {
        bool hasEcg = recording[ChannelRole.Ecg] is not null;
        bool hasPpg = recording[ChannelRole.Ppg] is not null;
        if (hasEcg)
        {
            SayUnusable("ECG", EventCode.EcgState);
        }
        else if (hasPpg)
        {
            SayMissing("ECG");
        }

        if (hasPpg)
        {
            SayUnusable("PPG", EventCode.PpgState);
        }
        else if (hasEcg && !replayer.Parts.HasFlag(WristParts.Force))
        {
            SayMissing("PPG");
        }
    }

    private void SayMissing(string signalName) =>
        terminal.Say(
            $"The recording has no {signalName}, so there are no arrival times. "
                + "If it has one under another name, use --map."
        );

    private void SayUnusable(string signalName, EventCode signal)
    {
        double durationS = replayer.DurationS;
        foreach ((SignalState state, double seconds) in UnusableSeconds(signal))
        {
            if (seconds >= Math.Min(LeastTroubleS, durationS / 2))
            {
                terminal.Say(
                    $"The {signalName} was {Describe(state)} for {seconds:F0} of {durationS:F0} s, "
                        + "and gave no arrival times then."
                );
            }
        }
    }

    private static string Describe(SignalState state) =>
        state switch
        {
            SignalState.Flat => "flat",
            SignalState.Noise => "noise",
            _ => "missing or out of range",
        };

    private Dictionary<SignalState, double> UnusableSeconds(EventCode signal) =>
        Enum.GetValues<SignalState>()
            .Where(state => state != SignalState.Good)
            .ToDictionary(state => state, state => summary.Seconds(signal, state));

    private void PrintJson() =>
        terminal.PrintJson(
            new
            {
                replayer.DurationS,
                summary.Beats,
                summary.WithArrivalTime,
                summary.WithPressure,
                PpgDelayMs = replayer.Delay.MeanS * 1000,
                replayer.Delay.HasSawtooth,
                EcgUnusableS = UnusableSeconds(EventCode.EcgState),
                PpgUnusableS = UnusableSeconds(EventCode.PpgState),
            }
        );

    private void PrintText()
    {
        string text =
            $"{summary.Beats} beats in {replayer.DurationS:F0} s: "
            + $"{summary.WithArrivalTime} with an arrival time, {summary.WithPressure} with a pressure.";
        if (replayer.Delay.MeanS != 0)
        {
            string sawtooth = replayer.Delay.HasSawtooth ? " with a sawtooth" : "";
            text += $" A PPG delay of {replayer.Delay.MeanS * 1000:F0} ms{sawtooth} was taken out.";
        }

        terminal.Print(text);
    }
}
