using System.Collections.Concurrent;
using Radialis.Bridge.Bluetooth;
using Radialis.Bridge.Calibration;
using Radialis.Cli.Commands.Calibrate;
using Radialis.Core;

namespace Radialis.Cli.Commands.Standing;

/// <summary>A new reading from the cuff, or else what went wrong.</summary>
internal sealed record CuffNews(CuffReading? Reading, string? Failure);

/// <summary>Listens to a Bluetooth cuff on another thread, for as long as a test lasts.</summary>
/// <param name="bluetooth">Not the one that the device's link uses.</param>
/// <param name="cuffName">Null for the first cuff heard.</param>
/// <param name="pause">Between one search and the next.</param>
internal sealed class CuffListener(IBluetooth bluetooth, string? cuffName, TimeSpan pause) : IDisposable
{
    private readonly ConcurrentQueue<CuffNews> _news = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly HashSet<CuffMeasurement> _heard = [];
    private Task? _listening;
    private string? _lastFailure;

    public void Start() => _listening ??= Task.Factory.StartNew(Listen, TaskCreationOptions.LongRunning);

    /// <returns>Null if there is none.</returns>
    public CuffNews? TryTake() => _news.TryDequeue(out CuffNews? news) ? news : null;

    public void Dispose()
    {
        _stop.Cancel();
        _listening?.Wait();
        _stop.Dispose();
    }

    private void Listen()
    {
        do
        {
            try
            {
                ListenOnce();
            }
            catch (ExplainedException error)
            {
                if (error.Message != _lastFailure)
                {
                    _news.Enqueue(new CuffNews(Reading: null, error.Message));
                }

                _lastFailure = error.Message;
            }
            catch (OperationCanceledException)
            {
                return;
            }
        } while (!_stop.Token.WaitHandle.WaitOne(pause));
    }

    private void ListenOnce()
    {
        // A cuff may send its last reading again, and the lying one must never pass for a standing one.
        if (BluetoothCuff.TryRead(bluetooth, cuffName, _stop.Token) is { } measurement && _heard.Add(measurement))
        {
            _news.Enqueue(new CuffNews(CuffReadingInput.Accept(measurement), Failure: null));
            _lastFailure = null;
        }
    }
}
