extern alias hosted;
using System.Reflection;
using System.Xml.Linq;
using hosted::Radialis.DeviceTests;
using hosted::Radialis.Esp32;
using Radialis.Bridge.Bluetooth;
using Radialis.Bridge.Flashing;

namespace Radialis.Tests.Architecture;

/// <summary>The files that only Windows can build, held to nanoframework.json and to the folders.</summary>
public class ProjectFileTests
{
    private static readonly BoardSpec Spec = BoardSpec.Read(Repo.File(BoardSpec.FileName));

    public static TheoryData<string> OnDeviceTestNames() =>
        [
            .. typeof(OnDeviceTests)
                .GetMethods()
                .Where(method => method.IsDefined(typeof(hosted::nanoFramework.TestFramework.TestMethodAttribute)))
                .Select(method => method.Name),
        ];

    [Theory]
    [MemberData(nameof(OnDeviceTestNames))]
    public void The_on_device_suite_passes_here_too(string name) =>
        Assert.Null(
            Record
                .Exception(() => typeof(OnDeviceTests).GetMethod(name)!.Invoke(new OnDeviceTests(), null))
                ?.InnerException
        );

    [Fact]
    public void Packages_and_references_are_those_of_the_json()
    {
        Assert.Equal(Spec.Packages.Select(package => (package.Id, package.Version)), Packages("Radialis.Esp32"));
        Assert.Equal(
            Spec.Packages.Select(package => $@"..\packages\{package.Id}.{package.Version}\lib\{package.Assembly}.dll"),
            Elements("Radialis.Esp32/Radialis.Esp32.nfproj", "HintPath").Select(path => path.Value)
        );
        Assert.Equal(Packages("Radialis.Esp32")[0], Packages("Radialis.DeviceTests")[0]);
        Assert.Contains(
            $"\"testFrameworkVersion\": \"{Packages("Radialis.DeviceTests")[1].Version}\"",
            File.ReadAllText(Repo.File(BoardSpec.FileName)),
            StringComparison.Ordinal
        );
        Assert.Contains(
            $"\"{Spec.Packages[0].Id}\" Version=\"{Spec.Packages[0].Version}\"",
            File.ReadAllText(Repo.File("Directory.Packages.props")),
            StringComparison.Ordinal
        );
        Assert.Contains(
            $"path: {Spec.Image}",
            File.ReadAllText(Repo.File(".github/workflows/firmware.yml")),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("Radialis.Esp32/Radialis.Esp32.nfproj", "Radialis.Esp32")]
    [InlineData("Radialis.DeviceTests/Radialis.DeviceTests.nfproj", "Radialis.DeviceTests")]
    [InlineData("Radialis.SelfTest/Radialis.SelfTest.nfproj", "Radialis.SelfTest")]
    [InlineData(
        "Portable.projitems",
        "../shared-protocol/Radialis.Protocol",
        "Radialis.Signals",
        "Radialis.Drivers",
        "Radialis.Device"
    )]
    public void Every_source_file_is_listed(string project, params string[] folders)
    {
        string home = Path.GetDirectoryName(Repo.File($"firmware/{project}"))!;
        string[] onDisk = Repo.FilesIn([.. folders.Select(folder => $"firmware/{folder}")], ".cs");
        string Resolve(XElement item)
        {
            string written = item.Attribute("Include")!.Value.Replace('\\', '/');
            return Path.GetFullPath(written.Replace("$(MSBuildThisFileDirectory)", "", StringComparison.Ordinal), home);
        }

        Assert.Equal(
            onDisk.Select(path => Path.GetFullPath(path)).Order(),
            Elements(project, "Compile").Select(Resolve).Order()
        );
    }

    [Theory]
    [InlineData(null)]
    [InlineData("esp32")]
    public void Pins_in_the_code_and_the_wiring_table_are_those_of_the_json(string? board)
    {
        BoardSpec spec = Spec.For(board);

        Assert.Equal(
            spec.Pins,
            typeof(Pins)
                .GetFields()
                .ToDictionary(field => field.Name, field => (int)field.GetValue(new Pins(spec.Target))!)
        );
        Assert.All(spec.Pins, pin =>
            Assert.Contains(
                board is null ? $"| {pin.Value} | `{pin.Key}` |" : $"| `{pin.Key}` | {pin.Value} |",
                File.ReadAllText(Repo.File("hardware/README.md")),
                StringComparison.Ordinal
            )
        );
        Assert.Matches(
            $"(?s)--target {spec.Target} .*SelfTest.bin",
            Command.Succeed("flash", "--dry-run", "--self-test", "--board", board ?? "esp32-s3").Out
        );
    }

    [Fact]
    public void The_self_test_gives_its_pinned_hashes_from_a_run_that_reaches_every_stage()
    {
        string report = SelfTest.Program.Run();

        Assert.True(report.EndsWith("PASSED", StringComparison.Ordinal), report);
        Assert.Matches(@"\b[78][0-9] beats, [2-4][0-9] with a pressure", report);
    }

    [Fact]
    public void The_firmware_reports_the_version_of_the_solution() =>
        Assert.Equal(StandardServices.FirmwareVersion, typeof(Pins).Assembly.GetName().Version!.ToString(3));

    [Fact]
    public void The_Windows_plug_in_loads_by_name()
    {
        using IBluetooth bluetooth = DeviceConnector.LoadWindowsBluetooth(Repo.Built("Radialis.Bridge.Windows", ""));

        Assert.Equal("WinRtBluetooth", bluetooth.GetType().Name);
    }

    private static IEnumerable<XElement> Elements(string file, string name) =>
        XDocument.Load(Repo.File($"firmware/{file}")).Descendants().Where(element => element.Name.LocalName == name);

    private static (string Id, string Version)[] Packages(string project) =>
        [
            .. Elements($"{project}/packages.config", "package")
                .Select(package => (package.Attribute("id")!.Value, package.Attribute("version")!.Value)),
        ];
}
