using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;

namespace Radialis.Validation.Demo;

/// <summary>
/// A simulated device in real time, reached over loopback TCP. Like the radio, it serves one bridge at a time.
/// </summary>
internal sealed class DeviceServer : IDisposable
{
    private const double CuffAtS = 120;
    private const double ProgressEveryS = 600;

    private static readonly TimeSpan WaitForPacket = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan WaitForBridge = TimeSpan.FromMilliseconds(10);

    private readonly TcpListener _listener;
    private TcpTransport? _bridge;

    /// <summary>Takes the port at once, so that a clash shows before the long part.</summary>
    public DeviceServer(IPEndPoint endPoint, SimulatedDevice device)
    {
        Device = device;
        _listener = new TcpListener(endPoint);
        try
        {
            _listener.Start();
        }
        catch (SocketException error)
        {
            _listener.Dispose();
            throw new ExplainedException(
                $"Cannot listen on {endPoint}: {error.Message}. Choose another port, or 0 for any.",
                error
            );
        }
    }

    public SimulatedDevice Device { get; }

    public EndPoint EndPoint => _listener.LocalEndpoint;

    /// <summary>
    /// Fills the log as fast as it can, with a cuff reading after two minutes. Nothing in the log depends on the date.
    /// </summary>
    public void Wear(SimulatedWearer wearer, double hours, bool thenFreeze, Action<double> progress)
    {
        double untilS = Math.Max(hours * 3600, 1);
        if (untilS > CuffAtS + InProcessBridge.LongestLagS)
        {
            Device.RunUntil(CuffAtS);
            new InProcessBridge(Device).TryCalibrate(wearer.ReadCuff(CuffAtS), out _);
            Device.Radio.Disconnect();
        }

        while (Device.Clock.NowS < untilS)
        {
            Device.RunUntil(Math.Min(Device.Clock.NowS + ProgressEveryS, untilS));
            progress(Device.Clock.NowS / untilS);
        }

        Device.Firmware.Store.Log.Paused = thenFreeze;
        while (thenFreeze && Device.Firmware.Store.Log.Unsaved > 0)
        {
            Device.Step();
        }
    }

    /// <summary>Runs until cancelled.</summary>
    public void Serve(CancellationToken cancel)
    {
        double startS = Device.Clock.NowS;
        var watch = Stopwatch.StartNew();
        while (!cancel.IsCancellationRequested)
        {
            if (_bridge is null && _listener.Pending())
            {
                _bridge = TcpTransport.Over(_listener.AcceptSocket(), "the bridge");
                Device.Radio.Connect();
            }

            bool isBehindRealTime = Device.Clock.NowS - startS <= watch.Elapsed.TotalSeconds;
            if (isBehindRealTime)
            {
                Device.Step();
            }

            bool busy = isBehindRealTime || ServeBetweenPasses();
            if (_bridge is null)
            {
                cancel.WaitHandle.WaitOne(busy ? TimeSpan.Zero : WaitForBridge);
            }
            else
            {
                Exchange(_bridge, busy ? TimeSpan.Zero : WaitForPacket);
            }
        }
    }

    public void Dispose()
    {
        _bridge?.Dispose();
        _listener.Dispose();
    }

    /// <summary>The flash and the radio answer between passes too, so only the link's speed limits a pull.</summary>
    /// <returns>Whether there was anything to do.</returns>
    private bool ServeBetweenPasses()
    {
        if (Device.Radio.Kbps is not null || !Device.Firmware.Store.IsIdle())
        {
            return false;
        }

        // A pull takes seconds of the device's time, which must not put its clock ahead of the world's.
        Device.Clock.Stopped = true;
        bool busy = Device.Firmware.Serve();
        Device.Clock.Stopped = false;
        return busy;
    }

    private void Exchange(TcpTransport bridge, TimeSpan wait)
    {
        try
        {
            while (Device.Radio.TakeNotification() is { } notification)
            {
                bridge.Send(notification);
            }

            if (bridge.Receive(wait) is { } packet)
            {
                Device.Radio.Write(packet);
            }
        }
        catch (LinkLostException)
        {
            bridge.Dispose();
            _bridge = null;
            Device.Radio.Disconnect();
        }
    }
}
