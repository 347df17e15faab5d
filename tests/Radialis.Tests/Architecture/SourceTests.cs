using System.Text.RegularExpressions;

namespace Radialis.Tests.Architecture;

/// <summary>What the formatter cannot see in the source and the docs.</summary>
public partial class SourceTests
{
    private const int MostColumns = 120;

    // The formatter wraps neither comments nor strings, and reads only C#.
    [Fact]
    public void No_line_passes_120_columns()
    {
        string[] sources = Repo.FilesIn([.. Projects.SourceFolders, "tests"], ".cs", ".razor", ".js", ".css");

        Assert.NotEmpty(sources);
        Assert.Empty(Places(sources, line => line.Length > MostColumns));
    }

    [Fact]
    public void Markup_is_written_only_in_components_which_escape_their_text()
    {
        bool HasMarkup(string line) =>
            !line.TrimStart().StartsWith("//", StringComparison.Ordinal) && HtmlTag().IsMatch(line);

        Assert.NotEmpty(Places(Repo.FilesIn(["host-bridge"], ".razor"), HasMarkup));
        Assert.Empty(Places(Repo.FilesIn(["host-bridge"], ".cs"), HasMarkup));
    }

    [Fact]
    public void The_diagram_of_the_projects_is_the_table()
    {
        string design = File.ReadAllText(Repo.File("docs/design.md"));
        IEnumerable<string> drawn = Arrow().Matches(design).Select(arrow => arrow.Value);
        IEnumerable<string> allowed =
            from project in Projects.Uses
            from used in project.Value
            select $"{project.Key} --> {used}";

        Assert.Equal(allowed.Order(), drawn.Order());
    }

    [Fact]
    public void Every_source_file_that_the_docs_link_to_exists()
    {
        string[] linked =
        [
            .. from page in Repo.FilesIn(["docs"], ".md")
            from link in LinkOutOfDocs().Matches(File.ReadAllText(page))
            select link.Groups["path"].Value,
        ];

        Assert.NotEmpty(linked);
        Assert.DoesNotContain(linked, path => !Path.Exists(Repo.File(path)));
    }

    private static IEnumerable<string> Places(string[] paths, Func<string, bool> isWanted) =>
        from path in paths
        from line in File.ReadLines(path).Index()
        where isWanted(line.Item)
        select $"{Path.GetRelativePath(Repo.Root, path)}:{line.Index + 1}";

    [GeneratedRegex("</?(html|div|span|p|a|b|h[1-6]|table|tr|td|ul|li|form|input|button|section|script|style)[ >]")]
    private static partial Regex HtmlTag();

    [GeneratedRegex(@"[\w.]+ --> [\w.]+")]
    private static partial Regex Arrow();

    [GeneratedRegex(@"\]\(\.\./(?<path>[^)#]+)")]
    private static partial Regex LinkOutOfDocs();
}
