using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Radialis.Tests.Bridge.Bluetooth;

public sealed class BlueZFactAttribute : FactAttribute
{
    public BlueZFactAttribute() =>
        Skip =
            File.Exists(BlueZGuest.Initrd) && Environment.IsPrivilegedProcess
                ? null
                : "Needs QEMU, the guest that .ci/bluez-vm makes, and root, which is the only user the guest knows.";
}

/// <summary>Real BlueZ with two virtual controllers, in a QEMU guest that can reach nothing. Its system bus appears here as a Unix socket.</summary>
internal sealed class BlueZGuest : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly List<Process> _processes = [];

    public BlueZGuest()
    {
        int port;
        using (var free = new TcpListener(IPAddress.Loopback, 0))
        {
            free.Start();
            port = ((IPEndPoint)free.LocalEndpoint).Port;
        }

        Start(
            "qemu-system-x86_64",
            "-accel",
            "tcg",
            "-m",
            "384",
            "-display",
            "none",
            "-monitor",
            "none",
            "-no-reboot",
            "-serial",
            $"file:{_scratch["console"]}",
            "-kernel",
            Repo.File("artifacts/bluez-vm/kernel"),
            "-initrd",
            Initrd,
            "-append",
            "console=ttyS0 quiet panic=-1",
            "-device",
            "virtio-rng-pci",
            "-netdev",
            $"user,id=net,restrict=on,hostfwd=tcp:127.0.0.1:{port}-:7000",
            "-device",
            "virtio-net-pci,netdev=net,romfile="
        );
        Start("socat", $"UNIX-LISTEN:{_scratch["bus"]},fork", $"TCP:127.0.0.1:{port},nodelay");
    }

    public static string Initrd => Repo.File("artifacts/bluez-vm/initrd");

    public string BusAddress => $"unix:path={_scratch["bus"]}";

    public string Console => File.Exists(_scratch["console"]) ? File.ReadAllText(_scratch["console"]) : "";

    public async Task WaitUntilReadyAsync()
    {
        for (
            var watch = Stopwatch.StartNew();
            !Console.Contains("guest-ready", StringComparison.Ordinal);
            await Task.Delay(200)
        )
        {
            Assert.True(watch.Elapsed.TotalMinutes < 3 && !_processes[0].HasExited, Console);
        }
    }

    public void Dispose()
    {
        _processes.ForEach(process =>
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
            process.Dispose();
        });
        _scratch.Dispose();
    }

    private void Start(string program, params string[] args) =>
        _processes.Add(
            Process.Start(
                new ProcessStartInfo(program, args) { RedirectStandardInput = true, RedirectStandardError = true }
            )!
        );
}
