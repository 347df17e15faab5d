using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;

namespace Radialis.Validation.Demo;

/// <summary>A simulated device in real time, reached over loopback TCP. Like the radio, it serves one bridge at a time.</summary>
internal sealed class DeviceServer : IDisposable
{
    private const double CuffAtS = 120;
    private const double WearStepS = 600;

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

    /// <summary>Fills the log as fast as it can, with a cuff reading after two minutes. Nothing in the log depends on the date.</summary>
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
            Device.RunUntil(Math.Min(Device.Clock.NowS + WearStepS, untilS));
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

            // The flash and the radio answer between passes too, so a pull is limited only by the link's speed.
            bool busy =
                Device.Clock.NowS - startS <= watch.Elapsed.TotalSeconds
                    ? Step()
                    : Device.Radio.Kbps is null && Device.Firmware.Store.IsIdle() && ServeInNoTime();
            Exchange(busy ? TimeSpan.Zero : TimeSpan.FromMilliseconds(2), cancel);
        }
    }

    public void Dispose()
    {
        _bridge?.Dispose();
        _listener.Dispose();
    }

    private bool Step()
    {
        Device.Step();
        return true;
    }

    // A pull takes seconds of the device's time, which must not put its clock ahead of the world's.
    private bool ServeInNoTime()
    {
        Device.Clock.Stopped = true;
        bool busy = Device.Firmware.Serve();
        Device.Clock.Stopped = false;
        return busy;
    }

    private void Exchange(TimeSpan wait, CancellationToken cancel)
    {
        if (_bridge is null)
        {
            cancel.WaitHandle.WaitOne(5 * wait);
            return;
        }

        try
        {
            while (Device.Radio.TakeNotification() is { } notification)
            {
                _bridge.Send(notification);
            }

            if (_bridge.Receive(wait) is { } packet)
            {
                Device.Radio.Write(packet);
            }
        }
        catch (LinkLostException)
        {
            _bridge.Dispose();
            _bridge = null;
            Device.Radio.Disconnect();
        }
    }
}
