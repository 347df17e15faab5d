using System.Reflection;
using System.Runtime.Loader;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace Radialis.Benchmarks.Budget;

/// <summary>Loads this program afresh, with every block of the firmware's IL counting its own cost.</summary>
internal sealed class Instrumenter() : AssemblyLoadContext("metered")
{
    private static readonly string[] Metered =
    [
        "Radialis.Protocol",
        "Radialis.Signals",
        "Radialis.Drivers",
        "Radialis.Device",
        "Radialis.Esp32",
        "Radialis.Benchmarks.Budget.Examples",
    ];

    // These put the hosted firmware in virtual time, and are not part of it.
    private static readonly string[] Shims = ["Console", "DateTime", "Thread"];

    /// <summary>Each metered method's namespace, type and name, by its number.</summary>
    public List<string> Methods { get; } = [];

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string path = Path.Combine(AppContext.BaseDirectory, assemblyName.Name + ".dll");
        if (assemblyName.Name?.StartsWith("Radialis.", StringComparison.Ordinal) != true)
        {
            return null;
        }

        using var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        using ModuleDefinition module = ModuleDefinition.ReadModule(
            path,
            new ReaderParameters { AssemblyResolver = resolver }
        );
        MethodDefinition[] methods =
        [
            .. module.GetTypes().Where(IsMetered).SelectMany(type => type.Methods).Where(method => method.HasBody),
        ];
        Array.ForEach(methods, Instrument);
        if (methods.Length == 0)
        {
            return LoadFromAssemblyPath(path);
        }

        using var bytes = new MemoryStream();
        module.Write(bytes);
        bytes.Position = 0;
        return LoadFromStream(bytes);
    }

    private static bool IsMetered(TypeDefinition type) =>
        !Shims.Contains(type.Name)
        && Metered.Any(name => type.FullName.StartsWith(name + ".", StringComparison.Ordinal));

    private static bool EndsBlock(Instruction step) =>
        step.OpCode.FlowControl
            is FlowControl.Branch
                or FlowControl.Cond_Branch
                or FlowControl.Return
                or FlowControl.Throw;

    /// <summary>The added code takes over the instruction's place, so that jumps to it and handlers around it include the addition.</summary>
    private static void Prefix(ILProcessor code, Instruction step, Instruction[] added)
    {
        Instruction moved = Instruction.Create(OpCodes.Nop);
        (moved.OpCode, moved.Operand, step.OpCode, step.Operand) = (step.OpCode, step.Operand, OpCodes.Nop, null);
        foreach (Instruction next in added.Append(moved))
        {
            code.InsertAfter(step, next);
            step = next;
        }
    }

    private void Instrument(MethodDefinition method)
    {
        ModuleDefinition module = method.Module;
        Instruction CallMeter(string name) =>
            Instruction.Create(
                OpCodes.Call,
                module.GetType(typeof(Meter).FullName)?.Methods.Single(own => own.Name == name)
                    ?? module.ImportReference(typeof(Meter).GetMethod(name))
            );

        Methods.Add($"{method.DeclaringType.FullName}.{method.Name}");
        method.Body.SimplifyMacros();
        Instruction[] steps = [.. method.Body.Instructions];
        HashSet<Instruction> targets =
        [
            .. steps.SelectMany(step =>
                step.Operand switch
                {
                    Instruction one => [one],
                    Instruction[] many => many,
                    _ => [],
                }
            ),
            .. method.Body.ExceptionHandlers.SelectMany(handler => new[] { handler.TryStart, handler.HandlerStart }),
        ];
        int[] starts =
        [
            .. Enumerable
                .Range(0, steps.Length)
                .Where(i => i == 0 || targets.Contains(steps[i]) || EndsBlock(steps[i - 1])),
            steps.Length,
        ];
        Dictionary<int, int> units = starts
            .Zip(starts.Skip(1))
            .ToDictionary(block => block.First, block => steps[block.First..block.Second].Sum(Weights.Of));
        bool isPass = method.Name == "RunPass";
        foreach ((int i, Instruction step) in steps.Index())
        {
            Instruction[] added =
            [
                .. isPass && i == 0
                    ? [Instruction.Create(OpCodes.Ldarg_0), CallMeter(nameof(Meter.BeginPass))]
                    : (Instruction[])[],
                .. units.TryGetValue(i, out int cost)
                    ?
                    [
                        Instruction.Create(OpCodes.Ldc_I4, Methods.Count - 1),
                        Instruction.Create(OpCodes.Ldc_I4, cost),
                        CallMeter(nameof(Meter.Add)),
                    ]
                    : (Instruction[])[],
                .. Weights.Allocates(step) ? [CallMeter(nameof(Meter.Allocate))] : (Instruction[])[],
                .. isPass && step.OpCode == OpCodes.Ret ? [CallMeter(nameof(Meter.EndPass))] : (Instruction[])[],
            ];
            if (added.Length > 0)
            {
                Prefix(method.Body.GetILProcessor(), step, added);
            }
        }
    }
}
