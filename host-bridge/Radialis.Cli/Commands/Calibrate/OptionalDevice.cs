using Radialis.Bridge;
using Radialis.Bridge.Bluetooth;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Store;

namespace Radialis.Cli.Commands.Calibrate;

/// <summary>
/// A device that may be out of reach. Whatever keeps it away, a reading must still be stored, so a failure is said and
/// not thrown.
/// </summary>
internal sealed class OptionalDevice : IDisposable
{
    private readonly Terminal _terminal;
    private readonly LogSync _sync;
    private ITransport? _transport;
    private DeviceClient? _client;

    public OptionalDevice(Terminal terminal, Database database)
    {
        Action<double> progress = terminal.Progress("Pulling");
        _terminal = terminal;
        _sync = new LogSync(database) { OnStored = (_, _, share) => progress(share) };
    }

    /// <summary>The device as the store knows it. Null until it has answered.</summary>
    public StoredDevice? Stored => _sync.Device;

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
            _sync.Pull(_client);
            return true;
        }
        catch (ExplainedException error)
        {
            _terminal.Say(error.Message);
            return false;
        }
    }

    public void Dispose() => _transport?.Dispose();
}
