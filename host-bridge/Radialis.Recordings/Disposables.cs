namespace Radialis.Recordings;

/// <summary>Disposes several things as one.</summary>
internal sealed class Disposables : List<IDisposable>, IDisposable
{
    public void Dispose()
    {
        foreach (IDisposable item in this)
        {
            item.Dispose();
        }
    }
}
