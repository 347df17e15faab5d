namespace Radialis.Tests.Bridge.Bluetooth;

public sealed class BlueZFactAttribute : FactAttribute
{
    public BlueZFactAttribute() =>
        Skip =
            File.Exists(BlueZGuest.Initrd) && Environment.IsPrivilegedProcess
                ? null
                : "Needs QEMU, the guest that .ci/bluez-vm makes, and root, which is the only user the guest knows.";
}
