namespace Radialis.Bridge.Bluetooth;

/// <summary>
/// The bridge is synchronous, and the systems' Bluetooth is not. A task's failure is thrown as it is, unwrapped.
/// </summary>
internal static class Blocking
{
    public static T Block<T>(this Task<T> task) => task.GetAwaiter().GetResult();

    public static void Block(this Task task) => task.GetAwaiter().GetResult();
}
