using System.Runtime.Versioning;

namespace Radialis.Tests.Cli;

public sealed class ShellFactAttribute : FactAttribute
{
    public ShellFactAttribute() =>
        Skip = OperatingSystem.IsWindows() ? "Its stand-in for nanoff is a shell script." : null;
}

/// <summary>Against a script that stands in for nanoff and notes how it was called.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class FlashCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [ShellFact]
    public void The_runtime_goes_on_first_then_the_firmware_and_names_stay_whole()
    {
        Command run = Flash("echo 'Native Assemblies:'; echo '  mscorlib v100.5.0.24, checksum 0x1549C856'");

        Assert.Equal(0, run.Exit);
        Assert.Equal(
            [
                $"--update|--target|ESP32_S3_QUAD|--serialport|{_scratch["port"]}|",
                $"--nanodevice|--devicedetails|--serialport|{_scratch["port"]}|",
                $"--nanodevice|--deploy|--serialport|{_scratch["port"]}|--image|{_scratch["my $(app).bin"]}|",
            ],
            File.ReadAllLines(_scratch["calls"])
        );
    }

    [ShellFact]
    public void A_dry_run_shows_the_commands_and_runs_none()
    {
        Command run = Flash("", "--dry-run", "--runtime-version", "1.2.3.4");

        Assert.StartsWith(
            "nanoff --update --target ESP32_S3_QUAD --fwversion 1.2.3.4 --serialport",
            run.Out,
            StringComparison.Ordinal
        );
        Assert.Contains($"--image '{_scratch["my $(app).bin"]}'", run.Out, StringComparison.Ordinal);
        Assert.False(File.Exists(_scratch["calls"]));
    }

    [ShellFact]
    public void A_failure_or_a_runtime_that_does_not_fit_stops_before_deploying()
    {
        Flash("exit 3").AssertFails(1, "hold BOOT");
        Flash("echo 'Native Assemblies:'; echo '  mscorlib v100.22.0.4, checksum 0x1'")
            .AssertFails(1, "has mscorlib 100.22.0.4, and the firmware needs 100.5.0.24");

        Assert.DoesNotContain("--deploy", File.ReadAllText(_scratch["calls"]), StringComparison.Ordinal);
    }

    [ShellFact]
    public void A_missing_tool_port_and_image_are_each_explained()
    {
        string missing = _scratch["none"];

        Command run = Command.Run("flash", "--nanoff", missing, "--port", missing, "--image", missing);

        run.AssertFails(1, "dotnet tool install -g nanoff");
        run.AssertFails(1, "There is no port");
        run.AssertFails(1, "There is no firmware image");
    }

    /// <summary>The stand-in notes its arguments in the file "calls", and then runs the script.</summary>
    private Command Flash(string script, params string[] options)
    {
        string calls = _scratch["calls"];
        string nanoff = _scratch.Write(
            "nanoff",
            $"#!/bin/sh\nprintf '%s|' \"$@\" >>'{calls}'\necho >>'{calls}'\n{script}\n"
        );
        File.SetUnixFileMode(nanoff, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        string port = _scratch.Write("port", "");
        string image = _scratch.Write("my $(app).bin", "x");
        return Command.Run(["flash", "--nanoff", nanoff, "--port", port, "--image", image, .. options]);
    }
}
