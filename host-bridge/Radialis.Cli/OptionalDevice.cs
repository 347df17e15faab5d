using Radialis.Bridge;
using Radialis.Bridge.Bluetooth;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Cli;

/// <summary>
/// A device that may be out of reach. Whatever keeps it away, what the user entered must still be stored, so a failure
/// is said and not thrown.
/// </summary>
internal sealed class OptionalDevice : IDisposable
{
    private readonly Terminal _terminal;
    private readonly List<StoredCuffReading> _unusedReadings = [];
    private ITransport? _transport;
    private DeviceClient? _client;

    /// <param name="terminal">Told all that a pull has to say.</param>
    /// <param name="database">The store.</param>
    /// <param name="heir">Who gets the device if its last wearer has been deleted.</param>
    public OptionalDevice(Terminal terminal, Database database, string? heir = null)
    {
        _terminal = terminal;
        Sync = new LogSync(database)
        {
            Heir = heir,
            OnStored = new DeviceNews(terminal, database).OnStored(),
            OnWarning = terminal.Say,
            OnUnusedReading = _unusedReadings.Add,
        };
    }

    public LogSync Sync { get; }

    /// <summary>The device as the store knows it. Null until it has answered.</summary>
    public StoredDevice? Stored => Sync.Device;

    /// <summary>
    /// Tells of the cuff readings that the pulls so far could not use. A command that has just added some has its own
    /// words for those.
    /// </summary>
    public void SayUnusedReadings()
    {
        _terminal.SayEach(_unusedReadings.Select(ReadingAdvice.WhyUnused));
        _unusedReadings.Clear();
    }

    public void TryConnect(DeviceConnector connector, string? device)
    {
        try
        {
            _transport = connector.Connect(device);
        }
        catch (ExplainedException error)
        {
            _terminal.Say(error.Message);
            return;
        }

        _client = new DeviceClient(_transport, TimeProvider.System, _terminal.Cancel);
    }

    /// <returns>False when the device is not connected, or the pull failed.</returns>
    public bool TryPull(TimeSpan after)
    {
        if (_client is null)
        {
            return false;
        }

        try
        {
            _client.Listen(after);
            Sync.Pull(_client);
            return true;
        }
        catch (ExplainedException error)
        {
            _terminal.Say($"{error.Message} {Sync.WhatWasKept}".TrimEnd());
            return false;
        }
    }

    public void Dispose() => _transport?.Dispose();
}
