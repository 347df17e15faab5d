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
    private readonly Terminal _terminal;
    private readonly DeviceConnector _connector;
    private readonly ITransport _transport;

    public DeviceLink(Terminal terminal, string? device)
    {
        _terminal = terminal;
        _connector = new DeviceConnector(terminal.Cancel);
        try
        {
            _transport = _connector.Connect(device);
        }
        catch
        {
            _connector.Dispose();
            throw;
        }

        Client = new DeviceClient(_transport, TimeProvider.System, terminal.Cancel);
    }

    public DeviceClient Client { get; }

    /// <summary>A coach who speaks through the terminal, and rings its bell for a wearer who is not looking.</summary>
    public Coach CreateCoach(Database database)
    {
        var sync = new LogSync(database)
        {
            OnStored = new DeviceNews(_terminal, database).OnStored(),
            OnWarning = _terminal.Say,
        };
        return new Coach(database, sync, Client, Tell);
    }

    public void Dispose()
    {
        _transport.Dispose();
        _connector.Dispose();
    }

    private void Tell(Cue cue, double seconds)
    {
        _terminal.Ring();
        _terminal.Say(Instruction(cue, seconds));
    }

    private static string Instruction(Cue cue, double seconds) =>
        cue switch
        {
            Cue.HoldLevel => $"Sit, and rest the forearm level on a table. Keep still for {seconds:F0} s.",
            Cue.Hang => $"Let the arm hang straight down, for {seconds:F0} s.",
            Cue.Raise => $"Raise the arm straight overhead in one movement, and hold it for {seconds:F0} s.",
            Cue.Lie => $"Lie down and keep still for {seconds / 60:0.#} min.",
            Cue.Stand => $"Stand up now, and stay still for {seconds / 60:0.#} min. Let the arm with the device hang. "
                + "If you feel faint, sit or lie down at once, and then press Ctrl+C.",
            Cue.RelaxAfterCuff => "That is all. Sit down as soon as the cuff has finished.",
            _ => "That is all. Sit down.",
        };
}
