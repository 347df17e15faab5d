using System.Reflection;
using System.Text;

namespace Radialis.Reporting.Components;

/// <summary>The scripts and style sheets that are built into the program, so that its pages work offline.</summary>
internal static class EmbeddedAssets
{
    /// <summary>Stands for the copy of Plotly inside the Plotly.NET package.</summary>
    public const string Plotly = "plotly.js";

    // It is nearly 4 MB. Decoding it again for each report would set off a full garbage collection.
    private static readonly Lazy<string> PlotlyText = new(() => Decode(Plotly, owner: null));

    /// <param name="name">That of a file in a project's Assets folder, or <see cref="Plotly"/>.</param>
    /// <param name="owner">That project's assembly. Null is this one.</param>
    public static Stream Open(string name, Assembly? owner = null)
    {
        if (name == Plotly)
        {
            owner = Assembly.Load("Plotly.NET");
            name = owner.GetManifestResourceNames().Single(IsPlotlyScript);
        }

        owner ??= typeof(EmbeddedAssets).Assembly;
        return owner.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"{owner.GetName().Name} has no asset named {name}.");
    }

    /// <inheritdoc cref="Open"/>
    public static string Read(string name, Assembly? owner = null) =>
        name == Plotly ? PlotlyText.Value : Decode(name, owner);

    private static string Decode(string name, Assembly? owner)
    {
        using Stream stream = Open(name, owner);
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return Encoding.UTF8.GetString(bytes);
    }

    private static bool IsPlotlyScript(string resource) =>
        resource.Contains("plotly", StringComparison.Ordinal) && resource.EndsWith(".min.js", StringComparison.Ordinal);
}
