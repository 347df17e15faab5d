using System.Reflection;
using System.Runtime.InteropServices;

namespace Radialis.Benchmarks.Budget;

/// <summary>
/// The firmware's live objects at nanoFramework's sizes: 12 bytes and 12 a field; for an array 24 and its elements,
/// rounded up to 12.
/// </summary>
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

        void Walk(object? found, string owner)
        {
            if (found is null || found.GetType().IsValueType || !seen.Add(found))
            {
                return;
            }

            if (found is Array array)
            {
                Type element = array.GetType().GetElementType() ?? typeof(object);
                Count(owner, (2 * Block) + (array.Length * (element.IsPrimitive ? Marshal.SizeOf(element) : Block)));
                foreach (object? item in array as object?[] ?? [])
                {
                    Walk(item, owner);
                }
            }
            else if (found is string text)
            {
                Count(owner, Block + text.Length + 1);
            }
            else if (isFirmware(found.GetType()))
            {
                FieldInfo[] fields = [.. Fields(found.GetType())];
                Count(found.GetType().Name, Block * (1 + fields.Length));
                foreach (FieldInfo field in fields)
                {
                    Walk(field.GetValue(found), found.GetType().Name);
                }
            }
        }

        Walk(loop, "");
        Assembly[] assemblies = [.. seen.Select(live => live.GetType().Assembly).Distinct()];
        IEnumerable<Type> firmwareTypes = assemblies.SelectMany(assembly => assembly.GetTypes()).Where(isFirmware);
        foreach (FieldInfo field in firmwareTypes.SelectMany(StaticFields))
        {
            Count(field.DeclaringType?.Name ?? "", Block);
            Walk(field.GetValue(null), field.DeclaringType?.Name ?? "");
        }

        return bytes;
    }

    private static IEnumerable<FieldInfo> StaticFields(Type type) =>
        type.GetFields(Own | BindingFlags.Static).Where(field => !field.IsLiteral);

    private static IEnumerable<FieldInfo> Fields(Type? type) =>
        type is null ? [] : type.GetFields(Own | BindingFlags.Instance).Concat(Fields(type.BaseType));
}
