using Tmds.DBus;

namespace Radialis.Bridge.Bluetooth.BlueZ;

/// <summary>Pairs with a device by its passkey, through an agent that answers only for that device.</summary>
internal sealed class BlueZPairer(BlueZBus bus)
{
    // Bluetooth's own limit is 30 s, and its error says more than ours would.
    private static readonly TimeSpan PairLimit = TimeSpan.FromSeconds(40);

    private (ObjectPath Device, int Passkey)? _expected;
    private bool _hasAgent;
    private bool _wasAsked;

    /// <returns>Whether the passkey was asked for. There is a bond either way.</returns>
    public async Task<bool> PairAsync(IDevice device, string name, int passkey, CancellationToken cancel)
    {
        await RegisterAgentOnceAsync(cancel);
        _expected = (device.ObjectPath, passkey);
        _wasAsked = false;
        try
        {
            await device.PairAsync().WaitAsync(PairLimit, cancel);
        }
        catch (DBusException error) when (error.ErrorName == "org.bluez.Error.AuthenticationFailed" && _wasAsked)
        {
            throw BluetoothFailures.WrongPasskey(name, error);
        }
        catch (Exception error) when (BlueZBus.IsFailure(error))
        {
            throw BluetoothFailures.PairingUnanswered(name, error);
        }
        finally
        {
            _expected = null;
        }

        return _wasAsked;
    }

    private async Task RegisterAgentOnceAsync(CancellationToken cancel)
    {
        if (_hasAgent)
        {
            return;
        }

        var agent = new PasskeyAgent(AnswerPasskey);
        await bus.Connection.RegisterObjectAsync(agent).WaitAsync(BlueZBus.CallLimit, cancel);
        IAgentManager agents = bus.Proxy<IAgentManager>("/org/bluez");
        await agents.RegisterAgentAsync(agent.ObjectPath, "KeyboardOnly").WaitAsync(BlueZBus.CallLimit, cancel);
        _hasAgent = true;
    }

    private int? AnswerPasskey(ObjectPath device)
    {
        if (_expected is not { } expected || expected.Device != device)
        {
            return null;
        }

        _wasAsked = true;
        return expected.Passkey;
    }
}
