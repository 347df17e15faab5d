using Radialis.Protocol;
using Tmds.DBus;

namespace Radialis.Bridge.Bluetooth.BlueZ;

/// <summary>The Radialis service of a connected device, through BlueZ.</summary>
internal sealed class BlueZTransport(string name, BlueZBus bus, IDevice device) : NotifiedTransport(name)
{
    // With a response, so that a link that is not yet encrypted gets an error, which makes BlueZ encrypt it and try
    // again.
    private static readonly Dictionary<string, object> WithResponse = new() { ["type"] = "request" };

    private readonly List<IDisposable> _watches = [];
    private ICharacteristic? _commands;

    public async Task OpenAsync(CancellationToken cancel)
    {
        ICharacteristic replies = await bus.FindCharacteristicAsync(device.ObjectPath, GattIds.Replies, cancel);
        _commands = await bus.FindCharacteristicAsync(device.ObjectPath, GattIds.Commands, cancel);
        await _commands.WriteValueAsync(Probe, WithResponse).WaitAsync(CallLimit, cancel);
        _watches.Add(await device.WatchPropertiesAsync(OnDeviceChanged).WaitAsync(CallLimit, cancel));
        _watches.Add(await BlueZBus.WatchValueAsync(replies, OnNotified, cancel));

        // A subscription left from the last connection would pass for this one's.
        await BlueZBus.TryAsync(replies.StopNotifyAsync);
        await replies.StartNotifyAsync().WaitAsync(CallLimit, cancel);
    }

    protected override async Task WriteAsync(byte[] packet)
    {
        try
        {
            ICharacteristic commands = _commands ?? throw Lost();
            await commands.WriteValueAsync(packet, WithResponse).WaitAsync(CallLimit);
        }
        catch (Exception error) when (BlueZBus.IsFailure(error))
        {
            throw Lost(error);
        }
    }

    protected override void Close()
    {
        foreach (IDisposable watch in _watches)
        {
            watch.Dispose();
        }

        BlueZBus.TryAsync(device.DisconnectAsync).Block();
    }

    private void OnDeviceChanged(PropertyChanges changes)
    {
        if (BlueZBus.IsDisconnection(changes))
        {
            OnDisconnected();
        }
    }
}
