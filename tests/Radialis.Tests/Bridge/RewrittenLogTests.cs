using Radialis.Core;
using Radialis.Simulator;

namespace Radialis.Tests.Bridge;

public sealed class RewrittenLogTests : IDisposable
{
    private readonly Household _home = new(rrS: 0.83);

    public void Dispose() => _home.Dispose();

    [Theory]
    [InlineData(100)]
    [InlineData(900)]
    public void A_flash_put_back_to_an_earlier_image_is_noticed_even_if_it_has_grown_past_the_store(double wornAgainS)
    {
        _home.Wear(seconds: 200);
        _home.Sync(wearer: "Ada");
        _home.Device.CutPower();
        var image = new SimulatedDevice(Bodies.Nobody);
        image.Flash.CopyFrom(_home.Device.Flash);
        _home.Wear(seconds: 400);
        _home.Sync();
        List<Dictionary<string, string>> stored = _home.Export();
        byte[] file = File.ReadAllBytes(_home[Household.Store]);
        _home.Device.Flash.CopyFrom(image.Flash);
        _home.Device.CutPower(offS: 77.7);
        _home.Wear(wornAgainS);

        ExplainedException refusal = Assert.Throws<ExplainedException>(() => _home.Sync(wearer: "Bo"));

        Assert.Contains("sync --new-log", refusal.Message, StringComparison.Ordinal);
        Assert.Equal(file, File.ReadAllBytes(_home[Household.Store]));

        // The first boot is in both logs, and is not pulled twice.
        Assert.Equal(wornAgainS / 0.83, _home.Sync(takesNewLog: true).Beats, tolerance: 8);
        _home.Sync(takesNewLog: true);
        Assert.Empty(_home.Warnings);
        List<Dictionary<string, string>> both = _home.Export(wearer: "Ada");
        Assert.Equal(stored, both.Take(stored.Count));
        Assert.Equal(both.Select(row => row["time"]).Order(), both.Select(row => row["time"]));
    }
}
