using Mono.Cecil;

namespace Radialis.Tests.Audit;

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
    public void The_firmware_breaks_no_rule_and_allocates_only_to_name_itself()
    {
        FirmwareAudit audit = FirmwareAudit.Of(Repo.Built("Radialis.Nano", "Radialis.Nano.dll"));

        Assert.InRange(audit.MethodsRead, 200, int.MaxValue);
        Assert.Equal("Allocation Announcer Introduce", string.Join('\n', audit.Violations.Select(found => $"{found.Rule} {found.Type} {found.Where}")));
    }

    [Theory]
    [MemberData(nameof(SampleNames))]
    public void Each_sample_is_judged_as_its_name_says(string sample)
    {
        string[] broken = [.. Samples.Violations.Where(found => found.Type == sample).Select(found => found.Rule.ToString())];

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
    public void Every_rule_has_a_sample() => Assert.Equal(Enum.GetValues<Rule>(), Samples.Violations.Select(found => found.Rule).Distinct().Order());

    [Fact]
    public void Both_runtimes_compile_the_same_logic()
    {
        string[] sources = [.. new[] { "firmware", "shared-protocol" }.SelectMany(folder => Directory.GetFiles(Repo.File(folder), "*.cs", SearchOption.AllDirectories))];

        Assert.NotEmpty(sources);
        Assert.DoesNotContain(sources, path => File.ReadLines(path).Any(line => line.TrimStart().StartsWith("#if", StringComparison.Ordinal)));
    }
}
