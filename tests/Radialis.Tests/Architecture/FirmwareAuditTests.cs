using Mono.Cecil;

namespace Radialis.Tests.Architecture;

public class FirmwareAuditTests
{
    private static readonly string SamplesPath = Repo.Built("Radialis.AuditSamples", "Radialis.AuditSamples.dll");
    private static readonly FirmwareAudit Samples = FirmwareAudit.Of(SamplesPath);

    public static TheoryData<string> SampleNames()
    {
        using ModuleDefinition module = ModuleDefinition.ReadModule(SamplesPath);
        return [.. module.Types.Where(type => type.Namespace == "Radialis.AuditSamples").Select(type => type.Name)];
    }

    [Fact]
    public void The_firmware_breaks_no_rule_but_these()
    {
        FirmwareAudit audit = FirmwareAudit.Of(Repo.Built("Radialis.Esp32.Nano", "Radialis.Esp32.Nano.dll"));

        // The self-test's stand-ins for flash and bridge may allocate: no wearer runs them.
        Assert.InRange(audit.MethodsRead, 200, int.MaxValue);
        Assert.Equal(
            [
                // Once, when the device learns its name and starts its radio.
                "Allocation Announcer.Introduce",
                "Allocation BleRadio.Start",
                "Allocation Gatt.Add",
                "Allocation Gatt.AddConstant",
                "Allocation Gatt.AddNotified",
                "Allocation Gatt.AddService",
                "Allocation Gatt.AddText",
                // The bus packages take their buffers as structs, which the interpreter keeps on the heap.
                "Allocation I2cRegisterBus.TryRead",
                "Allocation SpiBus.Exchange",
                "Allocation StandardServices.Create",
                // The ESP32's hardware generator, which is wanted here because it gives no sequence.
                "SystemRandom Esp32Board.FillRandom",
            ],
            audit
                .Violations.Where(found =>
                    found is not { Rule: Rule.Allocation, Type: "GeneratedFlash" or "ScriptedBridge" }
                )
                .Select(found => $"{found.Rule} {found.Type}.{found.Where.Split(':')[0]}")
                .Distinct()
                .Order(StringComparer.Ordinal)
        );
    }

    [Theory]
    [MemberData(nameof(SampleNames))]
    public void Each_sample_is_judged_as_its_name_says(string sample)
    {
        string[] broken =
        [
            .. Samples.Violations.Where(found => found.Type == sample).Select(found => found.Rule.ToString()),
        ];

        if (sample.StartsWith("Good_", StringComparison.Ordinal))
        {
            Assert.Empty(broken);
        }
        else
        {
            Assert.Contains(sample.Split('_')[0], broken);
        }
    }

    [Fact]
    public void Every_rule_has_a_sample() =>
        Assert.Equal(Enum.GetValues<Rule>(), Samples.Violations.Select(found => found.Rule).Distinct().Order());

    [Fact]
    public void Both_runtimes_compile_the_same_logic()
    {
        string[] sources = Repo.FilesIn(["firmware", "shared-protocol"], ".cs");

        Assert.NotEmpty(sources);
        Assert.DoesNotContain(sources, path =>
            File.ReadLines(path).Any(line => line.TrimStart().StartsWith("#if", StringComparison.Ordinal))
        );
    }
}
