using Radialis.Bridge;
using Radialis.Bridge.Bluetooth;
using Radialis.Bridge.Guidance;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Store;

namespace Radialis.Cli;

/// <summary>A command's connection to the device it was given.</summary>
internal sealed class DeviceLink : IDisposable
{
    private readonly DeviceConnector _connector;
    private readonly ITransport _link;

    public DeviceLink(Terminal terminal, string? device)
    {
        _connector = new DeviceConnector(terminal.Cancel);
        try
        {
            _link = _connector.Connect(device);
        }
        catch
        {
            _connector.Dispose();
            throw;
        }

        Client = new DeviceClient(_link, TimeProvider.System, terminal.Cancel);
    }

    public DeviceClient Client { get; }

    /// <summary>A coach who speaks through the terminal, and rings its bell for a wearer who is not looking.</summary>
    public Coach Coach(Terminal terminal, Database database)
    {
        Action<double> progress = terminal.Progress("Pulling");
        return new Coach(
            database,
            new LogSync(database) { OnStored = (_, _, share) => progress(share), OnWarning = terminal.Say },
            Client,
            (cue, seconds) =>
            {
                terminal.Ring();
                terminal.Say(
                    cue switch
                    {
                        Cue.HoldLevel => $"Sit, and rest the forearm level on a table. Keep still for {seconds:F0} s.",
                        Cue.Hang => $"Let the arm hang straight down, for {seconds:F0} s.",
                        Cue.Raise =>
                            $"Raise the arm straight overhead in one movement, and hold it for {seconds:F0} s.",
                        Cue.Lie =>
                            $"Lie down and keep still for {seconds / 60:0.#} min. Have someone near, or something to hold, for when you stand.",
                        Cue.Stand =>
                            $"Stand up now, and stay still for {seconds / 60:0.#} min with the forearm level. If you feel faint, sit down and press Ctrl+C.",
                        _ => "That is all. Sit down.",
                    }
                );
            }
        );
    }

    public void Dispose()
    {
        _link.Dispose();
        _connector.Dispose();
    }
}
