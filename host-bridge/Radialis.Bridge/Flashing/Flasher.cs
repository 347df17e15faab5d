using System.Diagnostics;
using System.Text.RegularExpressions;
using Radialis.Core;

namespace Radialis.Bridge.Flashing;

/// <summary>Puts the runtime and the firmware on a board by driving nanoFramework's <c>nanoff</c>.</summary>
/// <param name="Spec">What to flash.</param>
/// <param name="Tool">The path of nanoff, or null if it was not found.</param>
/// <param name="Port">The board's serial port, or null if none was found.</param>
/// <param name="Image">The built firmware.</param>
internal sealed record Flasher(BoardSpec Spec, string? Tool, string? Port, string Image)
{
    private const string DetailsOption = "--devicedetails";

    private static readonly TimeSpan StepLimit = TimeSpan.FromMinutes(10);
    private static readonly string[] UsbPortPatterns = ["ttyACM*", "ttyUSB*", "cu.usbmodem*"];

    /// <summary>Leaves the runtime as it is.</summary>
    public bool AppOnly { get; init; }

    public static string? FindTool()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string searchPath = Environment.GetEnvironmentVariable("PATH") ?? "";
        string[] folders =
        [
            .. searchPath.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries),
            Path.Combine(home, ".dotnet", "tools"),
        ];
        string fileName = OperatingSystem.IsWindows() ? "nanoff.exe" : "nanoff";
        return folders.Select(folder => Path.Combine(folder, fileName)).FirstOrDefault(File.Exists);
    }

    /// <summary>
    /// The one USB serial port, if there is exactly one. Flashing the wrong thing is worse than asking.
    /// </summary>
    public static string? FindPort()
    {
        if (!Directory.Exists("/dev"))
        {
            return null;
        }

        string[] ports = [.. UsbPortPatterns.SelectMany(pattern => Directory.GetFiles("/dev", pattern))];
        return ports.Length == 1 ? ports[0] : null;
    }

    /// <summary>Everything that stands in the way, each with what to do about it.</summary>
    public List<string> Problems()
    {
        var problems = new List<string>();
        if (Tool is null)
        {
            problems.Add("nanoff is not installed. Install it with: dotnet tool install -g nanoff");
        }

        if (Port is null)
        {
            problems.Add(
                "No single serial port was found. Plug the board in with a data cable, "
                    + "and name its port with --port ('nanoff --listports' lists them)."
            );
        }
        else if (!OperatingSystem.IsWindows() && !File.Exists(Port))
        {
            problems.Add($"There is no port {Port}. Plug the board in, and see 'nanoff --listports'.");
        }

        if (!File.Exists(Image))
        {
            problems.Add(
                $"There is no firmware image at {Image}. "
                    + "Build or download it as docs/device.md says, or name it with --image."
            );
        }

        return problems;
    }

    /// <summary>nanoff's arguments for each step.</summary>
    public List<string[]> Steps()
    {
        string[] port = ["--serialport", Port ?? "PORT"];
        string[] version = Spec.RuntimeVersion == "latest" ? [] : ["--fwversion", Spec.RuntimeVersion];
        string[] flashRuntime = ["--update", "--target", Spec.Target, .. version, .. port];
        string[] readDetails = ["--nanodevice", DetailsOption, .. port];
        string[] deploy = ["--nanodevice", "--deploy", .. port, "--image", Image];
        return AppOnly ? [readDetails, deploy] : [flashRuntime, readDetails, deploy];
    }

    public void Run(Action<string> say, CancellationToken cancel)
    {
        List<string> problems = Problems();
        if (problems.Count > 0)
        {
            throw new ExplainedException(string.Join('\n', problems));
        }

        foreach (string[] step in Steps())
        {
            say($"nanoff {string.Join(' ', step)}");
            string output = RunTool(step, say, cancel);
            if (step.Contains(DetailsOption))
            {
                CheckNativeVersions(output);
            }
        }
    }

    // With a mismatch the firmware would be deployed and then silently never start.
    private void CheckNativeVersions(string details)
    {
        string natives = details.Split("Native Assemblies", 2).ElementAtOrDefault(1) ?? "";
        foreach (NanoPackage package in Spec.Packages.Where(package => package.Native is not null))
        {
            Match match = Regex.Match(natives, $@"\s{Regex.Escape(package.Assembly)} v([0-9.]*[0-9])");
            string boardVersion = match.Groups[1].Value;
            if (match.Success && boardVersion != package.Native)
            {
                throw new ExplainedException(
                    $"The board's runtime has {package.Assembly} {boardVersion}, "
                        + $"and the firmware needs {package.Native}. "
                        + "Choose a runtime that has it with --runtime-version "
                        + "('nanoff --listtargets --platform esp32' lists them)."
                );
            }
        }
    }

    private Process StartTool(string[] arguments)
    {
        var start = new ProcessStartInfo(Tool ?? "nanoff", arguments) { RedirectStandardOutput = true };
        return Process.Start(start)
            ?? throw new ExplainedException(
                "nanoff would not start. Install it again with: dotnet tool update -g nanoff"
            );
    }

    /// <returns>What it printed.</returns>
    private string RunTool(string[] arguments, Action<string> say, CancellationToken cancel)
    {
        using Process process = StartTool(arguments);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(StepLimit);
        using CancellationTokenRegistration stop = limit.Token.Register(() => process.Kill(entireProcessTree: true));
        var lines = new List<string>();
        while (process.StandardOutput.ReadLine() is { } line)
        {
            lines.Add(line);
            say(line);
        }

        process.WaitForExit();
        cancel.ThrowIfCancellationRequested();
        if (process.ExitCode != 0)
        {
            throw new ExplainedException(
                $"nanoff failed with code {process.ExitCode}. Close any serial terminal. "
                    + "To flash the runtime, hold BOOT while pressing RESET, and try again; "
                    + "once the runtime is on, press RESET alone and use --app-only. "
                    + "The log and calibration are untouched."
            );
        }

        return string.Join('\n', lines);
    }
}
