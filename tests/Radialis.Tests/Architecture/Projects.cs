using System.Xml.Linq;
using Mono.Cecil;

namespace Radialis.Tests.Architecture;

/// <summary>The product's projects, and which may use which. docs/design.md draws the same table.</summary>
internal static class Projects
{
    /// <summary>A project may also use what those use.</summary>
    public static readonly Dictionary<string, string[]> Uses = new()
    {
        ["Protocol"] = [],
        ["Signals"] = ["Protocol"],
        ["Drivers"] = ["Protocol"],
        ["Device"] = ["Signals", "Drivers"],
        ["SelfTest"] = ["Device"],
        ["Core"] = ["Protocol"],
        ["Recordings"] = ["Core"],
        ["Analysis"] = ["Core", "Signals"],
        ["Store"] = ["Analysis"],
        ["Bridge"] = ["Store", "Recordings"],
        ["Bridge.Windows"] = ["Bridge"],
        ["Reporting"] = ["Store", "Recordings"],
        ["Dashboard"] = ["Bridge", "Reporting"],
        ["Simulator"] = ["Device", "Core"],
        ["Validation"] = ["Simulator", "Bridge", "Reporting"],
        ["Cli"] = ["Dashboard", "Validation"],
    };

    public static readonly string[] SourceFolders = ["shared-protocol", "firmware", "host-bridge"];

    private const string Prefix = "Radialis.";
    private const string CliAssembly = "radialis";

    /// <summary>Each project file in the checkout, by its project's short name.</summary>
    public static Dictionary<string, string> Files { get; } =
        Repo.FilesIn(SourceFolders, ".csproj").ToDictionary(path => ShortName(Path.GetFileNameWithoutExtension(path)));

    public static bool MayUse(string user, string used) =>
        Uses.GetValueOrDefault(user, []).Any(direct => direct == used || MayUse(direct, used));

    public static IEnumerable<string> ReferencesIn(XDocument projectFile) =>
        projectFile
            .Descendants("ProjectReference")
            .Select(reference => reference.Attribute("Include").Value.Replace('\\', '/'))
            .Select(path => ShortName(Path.GetFileNameWithoutExtension(path)));

    public static IEnumerable<string> ForbiddenReferences(string project, XDocument projectFile) =>
        ReferencesIn(projectFile).Where(used => !MayUse(project, used));

    public static ModuleDefinition ReadAssembly(string project)
    {
        string assembly = project == "Cli" ? CliAssembly : Prefix + project;
        return ModuleDefinition.ReadModule(Repo.Built(Prefix + project, $"{assembly}.dll"));
    }

    public static bool IsOurs(string assembly) =>
        assembly == CliAssembly || assembly.StartsWith(Prefix, StringComparison.Ordinal);

    public static string ShortName(string assembly) => assembly == CliAssembly ? "Cli" : assembly[Prefix.Length..];
}
