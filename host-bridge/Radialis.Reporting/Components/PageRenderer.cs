using System.Text;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.AspNetCore.Components.Web.HtmlRendering;
using Microsoft.Extensions.Logging.Abstractions;

namespace Radialis.Reporting.Components;

/// <summary>Turns Razor components into HTML, once and with no interactivity. Razor escapes all their text.</summary>
/// <remarks>
/// A component is always public, so its parameters cannot have our internal types. One that shows such a model has
/// an internal static <c>For(model)</c>, which gives the fragment to render or to place in another component.
/// The model then reaches it, and the components inside it, as a private cascading parameter.
/// </remarks>
internal static class PageRenderer
{
    public static string Render(RenderFragment page)
    {
        using var html = new PieceWriter();
        Write(html, page);
        return html.ToString();
    }

    public static void Write(TextWriter output, RenderFragment page)
    {
        using var renderer = new HtmlRenderer(new Services(page), NullLoggerFactory.Instance);

        // No component of ours waits for anything, so all of this runs at once, on the calling thread.
        Task rendering = renderer.Dispatcher.InvokeAsync(() =>
        {
            HtmlRootComponent root = renderer.BeginRenderingComponent<Root>();
            root.QuiescenceTask.GetAwaiter().GetResult();
            root.WriteHtmlTo(output);
        });
        rendering.GetAwaiter().GetResult();
    }

    /// <summary>Copies each piece once, at the end. A StringWriter would copy all of Plotly twice.</summary>
    private sealed class PieceWriter : TextWriter
    {
        private readonly List<string?> _pieces = [];

        public override Encoding Encoding => Encoding.Unicode;

        public override void Write(string? value) => _pieces.Add(value);

        public override void Write(char value) => Write(value.ToString());

        public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

        public override string ToString() => string.Concat(_pieces.ToArray());
    }

    /// <summary>The renderer starts from a component, not from a fragment.</summary>
    private sealed class Root(RenderFragment page) : IComponent
    {
        private RenderHandle _handle;

        public void Attach(RenderHandle renderHandle) => _handle = renderHandle;

        public Task SetParametersAsync(ParameterView parameters)
        {
            _handle.Render(page);
            return Task.CompletedTask;
        }
    }

    /// <summary>
    /// Only makes components, since ours need no services. The usual container and activator compile code for each
    /// type, which a command that writes one page would wait for.
    /// </summary>
    private sealed class Services(RenderFragment page) : IServiceProvider, IComponentActivator
    {
        public object? GetService(Type serviceType) => serviceType == typeof(IComponentActivator) ? this : null;

        public IComponent CreateInstance(Type componentType) =>
            componentType == typeof(Root) ? new Root(page) : (IComponent)Activator.CreateInstance(componentType)!;
    }
}
