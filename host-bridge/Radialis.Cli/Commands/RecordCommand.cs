using System.CommandLine;
using Radialis.Bridge;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;

namespace Radialis.Cli.Commands;

internal static class RecordCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string?> device = Options.Device();
        Option<string?> outPath = Options.File("--out", "Where to write the waveforms, as CSV.", required: true);
        Option<double?> seconds = Options.Number(
            "--seconds",
            "S",
            "How long. By default, 60; Ctrl+C ends it early and keeps what came.",
            1,
            86_400
        );
        Command command = Options.Command(
            "record",
            "Save every sensor's raw samples in a file that replay reads.",
            "--seconds 120 --out raw.csv",
            device,
            outPath,
            seconds
        );
        command.SetAction(given =>
            Run(terminal, given.GetValue(device), given.GetValue(outPath) ?? "", given.GetValue(seconds) ?? 60)
        );
        return command;
    }

    private static Streams RunningStreams(DeviceStatus status) =>
        Streams.EcgAndPpg
        | (status.Force == SensorHealth.Running ? Streams.Force : 0)
        | (status.Motion == SensorHealth.Running ? Streams.Motion : 0)
        | (status.Barometer == SensorHealth.Running ? Streams.Air : 0);

    private static void Run(Terminal terminal, string? device, string path, double seconds)
    {
        using var link = new DeviceLink(terminal, device);
        using var output = new OutputFile(path);
        DeviceClient client = link.Client;
        var recorder = new WaveRecorder(output.Writer, RunningStreams(DeviceStatus.Ask(client)));
        Action<double> progress = terminal.Progress("Recording");
        try
        {
            recorder.Record(client, seconds, () => progress(recorder.SpanS / seconds));
        }
        catch (OperationCanceledException) when (recorder.Samples > 0)
        {
            // The user has enough.
        }
        finally
        {
            // Waveforms cannot be asked for again, so what came is kept whatever happened.
            if (recorder.Samples > 0)
            {
                output.Commit();
                terminal.Print(
                    $"{recorder.SpanS:F1} s are in {path}: {recorder.Samples:N0} samples, and {recorder.Signals.LostSamples:N0} lost on the way."
                );
            }
        }

        if (recorder.SpanS < seconds && !terminal.Cancel.IsCancellationRequested)
        {
            throw new ExplainedException($"{client.Name} is sending no samples. Run 'radialis status' to see why.");
        }
    }
}
