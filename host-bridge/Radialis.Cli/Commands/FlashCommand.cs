using System.CommandLine;
using Radialis.Bridge.Flashing;

namespace Radialis.Cli.Commands;

internal sealed class FlashCommand(Terminal terminal)
{
    private readonly Option<string?> _port = new("--port")
    {
        Description = "The board's serial port. By default, the only one on USB.",
        HelpName = "PORT",
    };
    private readonly Option<string?> _board = new("--board")
    {
        Description = "By default, the ESP32-S3.",
        HelpName = "esp32-s3|esp32",
    };
    private readonly Option<bool> _selfTest = new("--self-test")
    {
        Description = "Put the self-test on it instead, which needs no wiring. Do this first on a new board.",
    };
    private readonly Option<string?> _image = Options.File(
        "--image",
        "The built firmware. By default, where nanoframework.json says."
    );
    private readonly Option<string?> _runtimeVersion = new("--runtime-version")
    {
        Description = "A nanoFramework runtime other than that of nanoframework.json.",
        HelpName = "VERSION",
    };
    private readonly Option<bool> _appOnly = new("--app-only") { Description = "Leave the runtime as it is." };
    private readonly Option<string?> _nanoff = Options.File(
        "--nanoff",
        "The nanoff program, if it is not on the PATH."
    );
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Show the commands, and run nothing." };

    public Command Create() =>
        CommandBuilder.Build(
            "flash",
            "Put the runtime and the firmware on a board.",
            example: "--port /dev/ttyACM0",
            [_port, _board, _selfTest, _image, _runtimeVersion, _appOnly, _nanoff, _dryRun],
            Run
        );

    private void Run(ParseResult parsed)
    {
        Flasher flasher = CreateFlasher(parsed);
        if (parsed.GetValue(_dryRun))
        {
            terminal.PrintEach(flasher.Steps().Select(ShellLine));
            terminal.SayEach(flasher.Problems());
            return;
        }

        terminal.Say("Take the electrodes off before plugging in USB.");
        flasher.Run(terminal.Say, terminal.Cancel);
        terminal.Print($"Flashed. {NextStep(flasher, parsed.GetValue(_selfTest))}");
    }

    private Flasher CreateFlasher(ParseResult parsed)
    {
        string? checkout = BoardSpec.FindCheckout(Environment.CurrentDirectory);
        BoardSpec spec = ReadBoardSpec(parsed, checkout);
        string? nanoff = FindNanoff(parsed);
        string? port = parsed.GetValue(_port) ?? Flasher.FindPort();
        string image = parsed.GetValue(_image) ?? UsualImage(spec, checkout, parsed.GetValue(_selfTest));
        return new Flasher(spec, nanoff, port, Path.GetFullPath(image)) { AppOnly = parsed.GetValue(_appOnly) };
    }

    private BoardSpec ReadBoardSpec(ParseResult parsed, string? checkout)
    {
        // Outside a checkout, the copy that came with the program serves.
        string path = Path.Combine(checkout ?? AppContext.BaseDirectory, BoardSpec.FileName);
        BoardSpec spec = BoardSpec.Read(path).For(parsed.GetValue(_board));
        return spec with { RuntimeVersion = parsed.GetValue(_runtimeVersion) ?? spec.RuntimeVersion };
    }

    private string? FindNanoff(ParseResult parsed)
    {
        string? path = parsed.GetValue(_nanoff);
        if (path is null)
        {
            return Flasher.FindTool();
        }

        return File.Exists(path) ? Path.GetFullPath(path) : null;
    }

    /// <summary>Outside a checkout, a downloaded image is sought in the current folder.</summary>
    private static string UsualImage(BoardSpec spec, string? checkout, bool selfTest)
    {
        string built = selfTest ? spec.SelfTestImage : spec.Image;
        return checkout is null ? Path.GetFileName(built) : Path.Combine(checkout, built);
    }

    private static string NextStep(Flasher flasher, bool selfTest) =>
        selfTest
            ? $"Open {flasher.Port} in a serial terminal, press RESET, and wait for PASSED. "
                + "Then run 'radialis flash --app-only'."
            : $"Press RESET, read the passkey from {flasher.Port} in a serial terminal, and run 'radialis pair'.";

    /// <summary>A call of nanoff that is safe to paste into a shell.</summary>
    private static string ShellLine(IEnumerable<string> arguments) =>
        $"nanoff {string.Join(' ', arguments.Select(Quoted))}";

    private static string Quoted(string argument)
    {
        if (argument.All(NeedsNoQuotes))
        {
            return argument;
        }

        string escapedQuote = OperatingSystem.IsWindows() ? "''" : "'\\''";
        return $"'{argument.Replace("'", escapedQuote, StringComparison.Ordinal)}'";
    }

    private static bool NeedsNoQuotes(char c) =>
        char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.' or '/' or ':' || c == Path.DirectorySeparatorChar;
}
