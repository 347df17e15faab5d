using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Radialis.Tests.Bridge.Bluetooth;

/// <summary>
/// Real BlueZ with two virtual controllers, in a QEMU guest that can reach nothing. Its system bus appears here as a
/// Unix socket.
/// </summary>
internal sealed class BlueZGuest : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly List<Process> _processes = [];
    private readonly Process _qemu;

    public BlueZGuest()
    {
        int port = FreePort();
        string[] qemuArguments =
        [
            .. "-accel tcg -m 384 -display none -monitor none -no-reboot".Split(' '),
            .. Option("-serial", $"file:{_scratch["console"]}"),
            .. Option("-kernel", Repo.File("artifacts/bluez-vm/kernel")),
            .. Option("-initrd", Initrd),
            .. Option("-append", "console=ttyS0 quiet panic=-1"),
            .. Option("-device", "virtio-rng-pci"),
            .. Option("-netdev", $"user,id=net,restrict=on,hostfwd=tcp:127.0.0.1:{port}-:7000"),
            .. Option("-device", "virtio-net-pci,netdev=net,romfile="),
        ];
        _qemu = Start("qemu-system-x86_64", qemuArguments);
        Start("socat", $"UNIX-LISTEN:{_scratch["bus"]},fork", $"TCP:127.0.0.1:{port},nodelay");
    }

    public static string Initrd => Repo.File("artifacts/bluez-vm/initrd");

    public string BusAddress => $"unix:path={_scratch["bus"]}";

    public string Console => File.Exists(_scratch["console"]) ? File.ReadAllText(_scratch["console"]) : "";

    public async Task WaitUntilReadyAsync()
    {
        var watch = Stopwatch.StartNew();
        while (!Console.Contains("guest-ready", StringComparison.Ordinal))
        {
            Assert.True(watch.Elapsed.TotalMinutes < 3 && !_qemu.HasExited, Console);
            await Task.Delay(200);
        }
    }

    public void Dispose()
    {
        foreach (Process process in _processes)
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
            process.Dispose();
        }

        _scratch.Dispose();
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static string[] Option(string name, string value) => [name, value];

    private Process Start(string program, params string[] args)
    {
        var start = new ProcessStartInfo(program, args) { RedirectStandardInput = true, RedirectStandardError = true };
        Process process = Process.Start(start)!;
        _processes.Add(process);
        return process;
    }
}
