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
        Assert.Equal(0, Flash("echo 'Native Assemblies:'; echo '  mscorlib v100.5.0.24, checksum 0x1549C856'").Exit);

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
        Command run = Command.Run(
            "flash",
            "--nanoff",
            _scratch["none"],
            "--port",
            _scratch["none"],
            "--image",
            _scratch["none"]
        );

        Assert.All(["dotnet tool install -g nanoff", "There is no port", "There is no firmware image"], saying =>
            run.AssertFails(1, saying)
        );
    }

    private Command Flash(string script, params string[] options)
    {
        string tool = _scratch.Write(
            "nanoff",
            $"#!/bin/sh\nprintf '%s|' \"$@\" >>'{_scratch["calls"]}'\necho >>'{_scratch["calls"]}'\n{script}\n"
        );
        File.SetUnixFileMode(tool, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        return Command.Run([
            "flash",
            "--nanoff",
            tool,
            "--port",
            _scratch.Write("port", ""),
            "--image",
            _scratch.Write("my $(app).bin", "x"),
            .. options,
        ]);
    }
}
