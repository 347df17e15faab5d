using System.Reflection;
using System.Runtime.InteropServices;

namespace Radialis.Benchmarks.Budget;

/// <summary>The firmware's live objects at nanoFramework's sizes: 12 bytes and 12 a field; for an array 24 and its elements, rounded up to 12.</summary>
internal static class Heap
{
    private const int Block = 12;
    private const BindingFlags Own = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <returns>Bytes by the type that holds them. The packages' own objects are not followed.</returns>
    public static Dictionary<string, long> Measure(object loop, Func<Type, bool> isFirmware)
    {
        var bytes = new Dictionary<string, long>();
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        void Count(string owner, long size) =>
            bytes[owner] = bytes.GetValueOrDefault(owner) + ((size + Block - 1) / Block * Block);

        void Visit(object? found, string owner)
        {
            if (found is null || found.GetType().IsValueType || !seen.Add(found))
            {
                return;
            }

            if (found is Array array)
            {
                Type element = array.GetType().GetElementType() ?? typeof(object);
                Count(owner, (2 * Block) + (array.Length * (element.IsPrimitive ? Marshal.SizeOf(element) : Block)));
                Array.ForEach(array as object?[] ?? [], item => Visit(item, owner));
            }
            else if (found is string text)
            {
                Count(owner, Block + text.Length + 1);
            }
            else if (isFirmware(found.GetType()))
            {
                FieldInfo[] fields = [.. Fields(found.GetType())];
                Count(found.GetType().Name, Block * (1 + fields.Length));
                Array.ForEach(fields, field => Visit(field.GetValue(found), found.GetType().Name));
            }
        }

        Visit(loop, "");
        foreach (
            FieldInfo field in seen.Select(one => one.GetType().Assembly)
                .Distinct()
                .ToList()
                .SelectMany(assembly => assembly.GetTypes())
                .Where(isFirmware)
                .SelectMany(type => type.GetFields(Own | BindingFlags.Static))
                .Where(field => !field.IsLiteral)
        )
        {
            Count(field.DeclaringType?.Name ?? "", Block);
            Visit(field.GetValue(null), field.DeclaringType?.Name ?? "");
        }

        return bytes;
    }

    private static IEnumerable<FieldInfo> Fields(Type? type) =>
        type is null ? [] : type.GetFields(Own | BindingFlags.Instance).Concat(Fields(type.BaseType));
}
