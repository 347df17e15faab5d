using System.Diagnostics;

namespace Radialis.Tests.Esp32;

public sealed class OpenScadTheoryAttribute : TheoryAttribute
{
    public OpenScadTheoryAttribute() => Skip = Repo.HasTool("openscad") ? null : "Needs OpenSCAD.";
}

public class PrintedPartTests
{
    [OpenScadTheory]
    [InlineData("wrist-housing", 2)]
    [InlineData("finger-clip", 2)]
    [InlineData("force-dome-holder", 3)]
    public void Each_file_renders_to_its_number_of_sound_solids(string name, int solids)
    {
        using var scratch = new Scratch();
        string[] arguments = ["--hardwarnings", "-o", scratch["part.stl"], Repo.File($"hardware/{name}.scad")];
        var start = new ProcessStartInfo("openscad", arguments) { RedirectStandardError = true };

        using Process render = Process.Start(start)!;
        string report = render.StandardError.ReadToEnd();

        // The space around the parts counts as a volume too.
        Assert.Matches($@"Simple: +yes(?s).*Volumes: +{solids + 1}\b", report);
    }
}
