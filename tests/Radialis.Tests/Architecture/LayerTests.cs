using System.Text.RegularExpressions;
using System.Xml.Linq;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Radialis.Tests.Architecture;

/// <summary>Holds the project files, and the assemblies built from them, to <see cref="Projects.Uses"/>.</summary>
public partial class LayerTests
{
    private static readonly string[] TestProjects = ["Tests", "Benchmarks", "Esp32.Hosted"];

    public static TheoryData<string> EveryProject() => [.. Projects.Uses.Keys];

    [Fact]
    public void The_table_names_every_project() =>
        Assert.Equal(Projects.Uses.Keys.Order(), Projects.Files.Keys.Order());

    [Theory]
    [MemberData(nameof(EveryProject))]
    public void A_project_uses_only_what_the_table_allows(string project)
    {
        using ModuleDefinition assembly = Projects.ReadAssembly(project);
        IEnumerable<string> compiledAgainst = assembly
            .AssemblyReferences.Select(reference => reference.Name)
            .Where(Projects.IsOurs)
            .Select(Projects.ShortName);

        Assert.Empty(Projects.ForbiddenReferences(project, XDocument.Load(Projects.Files[project])));
        Assert.DoesNotContain(compiledAgainst, used => !Projects.MayUse(project, used));
    }

    [Theory]
    [InlineData("Dashboard", "Simulator")]
    [InlineData("Dashboard", "Validation")]
    [InlineData("Reporting", "Simulator")]
    [InlineData("Reporting", "Bridge")]
    [InlineData("Bridge", "Simulator")]
    [InlineData("Store", "Simulator")]
    [InlineData("Store", "Recordings")]
    [InlineData("Simulator", "Analysis")]
    [InlineData("Device", "Core")]
    public void A_forbidden_reference_is_caught(string project, string used)
    {
        XDocument projectFile = XDocument.Load(Projects.Files[project]);
        var reference = new XElement("ProjectReference", new XAttribute("Include", Projects.Files[used]));
        projectFile.Root.Add(new XElement("ItemGroup", reference));

        Assert.Equal([used], Projects.ForbiddenReferences(project, projectFile));
    }

    [Theory]
    [MemberData(nameof(EveryProject))]
    public void Internals_are_visible_only_to_projects_that_may_use_them_and_to_tests(string project)
    {
        using ModuleDefinition assembly = Projects.ReadAssembly(project);
        IEnumerable<string> friendAssemblies =
            from attribute in assembly.Assembly.CustomAttributes
            where attribute.AttributeType.Name == "InternalsVisibleToAttribute"
            select (string)attribute.ConstructorArguments[0].Value;

        // The D-Bus library makes its proxies of the bridge's interfaces in an assembly of its own.
        bool IsDBus(string friend) => friend.StartsWith("Tmds.DBus.Emit,", StringComparison.Ordinal);
        string[] friends = [.. friendAssemblies.Where(friend => !IsDBus(friend)).Select(Projects.ShortName)];

        Assert.Contains("Tests", friends);
        Assert.DoesNotContain(friends.Except(TestProjects), friend => !Projects.MayUse(friend, project));
    }

    // The Razor compiler makes a public class of every .razor file, and has no setting against it.
    [Fact]
    public void Only_the_protocol_has_public_types_apart_from_page_components() =>
        Assert.Equal(
            ["Protocol"],
            ProjectsWhere(assembly => assembly.Types.Any(type => type.IsPublic && !IsFromRazor(type)))
        );

    [Fact]
    public void All_sql_is_in_the_store()
    {
        Assert.Equal(["Store"], ProjectsWhere(assembly => Strings(assembly).Any(SqlStatement().IsMatch)));
        Assert.Equal(["Store"], ProjectsWhere(assembly => assembly.AssemblyReferences.Any(IsSqlLibrary)));
    }

    [Fact]
    public void The_analyses_open_no_file()
    {
        string[] openingFiles = ProjectsWhere(assembly => assembly.GetTypeReferences().Any(IsFileApi));

        Assert.Contains("Recordings", openingFiles);
        Assert.DoesNotContain("Analysis", openingFiles);
    }

    private static string[] ProjectsWhere(Func<ModuleDefinition, bool> holds)
    {
        bool Holds(string project)
        {
            using ModuleDefinition assembly = Projects.ReadAssembly(project);
            return holds(assembly);
        }

        return [.. Projects.Uses.Keys.Where(Holds)];
    }

    private static bool IsFromRazor(TypeDefinition type) =>
        type.Name == "_Imports" || type.Methods.Any(method => method.Name == "BuildRenderTree");

    private static bool IsSqlLibrary(AssemblyNameReference library) =>
        library.Name.Contains("sqlite", StringComparison.OrdinalIgnoreCase) || library.Name == "Dapper";

    private static bool IsFileApi(TypeReference type) =>
        type.FullName is "System.IO.File" or "System.IO.FileStream" or "System.IO.Directory";

    private static IEnumerable<string> Strings(ModuleDefinition assembly) =>
        from type in assembly.GetTypes()
        from method in type.Methods
        where method.HasBody
        from instruction in method.Body.Instructions
        where instruction.OpCode == OpCodes.Ldstr
        select (string)instruction.Operand;

    [GeneratedRegex(@"\b(SELECT|INSERT|UPDATE|DELETE|PRAGMA|VACUUM)\s")]
    private static partial Regex SqlStatement();
}
