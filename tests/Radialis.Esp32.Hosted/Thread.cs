using Radialis.Hosted;

namespace System.Threading;

/// <summary>Takes the place of .NET's own, and runs the firmware's threads in virtual time.</summary>
internal sealed class Thread(Action work)
{
    public static void Sleep(int milliseconds) => HostedBoard.Current.Threads.Sleep(milliseconds);

    public void Start() => HostedBoard.Current.Threads.Start(work);
}
