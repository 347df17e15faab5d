using System.CommandLine;
using Radialis.Bridge.Flashing;

namespace Radialis.Cli.Commands;

internal static class FlashCommand
{
    public static Command Create(Terminal terminal)
    {
        var port = new Option<string?>("--port")
        {
            Description = "The board's serial port. By default, the only one on USB.",
            HelpName = "PORT",
        };
        Option<string?> image = Options.File(
            "--image",
            "The built firmware. By default, where nanoframework.json says."
        );
        var runtime = new Option<string?>("--runtime-version")
        {
            Description = "A nanoFramework runtime other than that of nanoframework.json.",
            HelpName = "VERSION",
        };
        var appOnly = new Option<bool>("--app-only") { Description = "Leave the runtime as it is." };
        Option<string?> tool = Options.File("--nanoff", "The nanoff program, if it is not on the PATH.");
        var board = new Option<string?>("--board")
        {
            Description = "By default, the ESP32-S3.",
            HelpName = "esp32-s3|esp32",
        };
        var selfTest = new Option<bool>("--self-test")
        {
            Description = "Put the self-test on it instead, which needs no wiring. Do this first on a new board.",
        };
        var dryRun = new Option<bool>("--dry-run") { Description = "Show the commands, and run nothing." };
        Command command = Options.Command(
            "flash",
            "Put the runtime and the firmware on a board.",
            "--port /dev/ttyACM0",
            port,
            board,
            selfTest,
            image,
            runtime,
            appOnly,
            tool,
            dryRun
        );
        command.SetAction(given =>
        {
            // Outside a checkout, the copy that came with the program serves, and a downloaded image is sought in this folder.
            string? checkout = BoardSpec.FindCheckout(Environment.CurrentDirectory);
            BoardSpec spec = BoardSpec
                .Read(Path.Combine(checkout ?? AppContext.BaseDirectory, BoardSpec.FileName))
                .For(given.GetValue(board));
            string built = given.GetValue(selfTest) ? spec.SelfTestImage : spec.Image;
            var flasher = new Flasher(
                spec with
                {
                    RuntimeVersion = given.GetValue(runtime) ?? spec.RuntimeVersion,
                },
                given.GetValue(tool) is { } named
                    ? (File.Exists(named) ? Path.GetFullPath(named) : null)
                    : Flasher.FindTool(),
                given.GetValue(port) ?? Flasher.FindPort(),
                Path.GetFullPath(
                    given.GetValue(image)
                        ?? (checkout is null ? Path.GetFileName(built) : Path.Combine(checkout, built))
                )
            )
            {
                AppOnly = given.GetValue(appOnly),
            };
            if (given.GetValue(dryRun))
            {
                flasher.Steps().ForEach(step => terminal.Print($"nanoff {string.Join(' ', step.Select(Quoted))}"));
                flasher.Problems().ForEach(terminal.Say);
                return;
            }

            terminal.Say("Take the electrodes off before plugging in USB.");
            flasher.Run(terminal.Say, terminal.Cancel);
            terminal.Print(
                given.GetValue(selfTest)
                    ? $"Flashed. Open {flasher.Port} in a serial terminal, press RESET, and wait for PASSED. Then run 'radialis flash --app-only'."
                    : $"Flashed. Press RESET, read the passkey from {flasher.Port} in a serial terminal, and run 'radialis pair'."
            );
        });
        return command;
    }

    /// <summary>So that a printed line is safe to paste into a shell.</summary>
    private static string Quoted(string argument) =>
        argument.All(c =>
            char.IsAsciiLetterOrDigit(c)
            || "-_./:".Contains(c, StringComparison.Ordinal)
            || c == Path.DirectorySeparatorChar
        )
            ? argument
            : $"'{argument.Replace("'", OperatingSystem.IsWindows() ? "''" : "'\\''", StringComparison.Ordinal)}'";
}
