using Tmds.DBus;

namespace Radialis.Bridge.Bluetooth.BlueZ;

/// <summary>Answers BlueZ when it asks for a device's passkey.</summary>
/// <param name="passkeyFor">Gives null for a device that must not be paired with.</param>
internal sealed class PasskeyAgent(Func<ObjectPath, int?> passkeyFor) : IAgent
{
    public ObjectPath ObjectPath => "/org/radialis/agent";

    public Task<uint> RequestPasskeyAsync(ObjectPath device)
    {
        int passkey = passkeyFor(device) ?? throw new DBusException("org.bluez.Error.Rejected", "Not expected.");
        return Task.FromResult((uint)passkey);
    }
}
