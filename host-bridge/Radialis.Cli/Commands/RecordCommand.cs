using System.CommandLine;
using Radialis.Bridge;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;

namespace Radialis.Cli.Commands;

internal sealed class RecordCommand(Terminal terminal)
{
    private const double UsualSeconds = 60;

    private readonly Option<string?> _device = Options.Device();
    private readonly Option<string?> _out = Options.File(
        "--out",
        "Where to write the waveforms, as CSV.",
        required: true
    );
    private readonly Option<double?> _seconds = Options.Number(
        "--seconds",
        "S",
        $"How long. By default, {UsualSeconds}; Ctrl+C ends it early and keeps what came.",
        low: 1,
        high: 86_400
    );

    public Command Create() =>
        CommandBuilder.Build(
            "record",
            "Save every sensor's raw samples in a file that replay reads.",
            example: "--seconds 120 --out raw.csv",
            [_device, _out, _seconds],
            Run
        );

    private void Run(ParseResult parsed)
    {
        string path = parsed.GetValue(_out) ?? "";
        double seconds = parsed.GetValue(_seconds) ?? UsualSeconds;
        using var link = new DeviceLink(terminal, parsed.GetValue(_device));
        using var output = new OutputFile(path);
        var recorder = new WaveRecorder(output.Writer, RunningStreams(DeviceStatus.Ask(link.Client)));
        try
        {
            Record(recorder, link.Client, seconds);
        }
        finally
        {
            // Waveforms cannot be asked for again, so what came is kept whatever happened.
            Keep(recorder, output, path);
        }

        if (recorder.SpanS < seconds && !terminal.Cancel.IsCancellationRequested)
        {
            throw new ExplainedException(
                $"{link.Client.Name} is sending no samples. Run 'radialis status' to see why."
            );
        }
    }

    private static Streams RunningStreams(DeviceStatus status) =>
        Streams.EcgAndPpg
        | (status.Force == SensorHealth.Running ? Streams.Force : Streams.None)
        | (status.Motion == SensorHealth.Running ? Streams.Motion : Streams.None)
        | (status.Barometer == SensorHealth.Running ? Streams.Air : Streams.None);

    private void Record(WaveRecorder recorder, DeviceClient client, double seconds)
    {
        Action<double> progress = terminal.Progress("Recording");
        try
        {
            recorder.Record(client, seconds, () => progress(recorder.SpanS / seconds));
        }
        catch (OperationCanceledException) when (recorder.Samples > 0)
        {
            // The user has enough.
        }
    }

    private void Keep(WaveRecorder recorder, OutputFile output, string path)
    {
        if (recorder.Samples > 0)
        {
            output.Commit();
            terminal.Print(
                $"{recorder.SpanS:F1} s are in {path}: {recorder.Samples:N0} samples, "
                    + $"and {recorder.Signals.LostSamples:N0} lost on the way."
            );
        }
    }
}
