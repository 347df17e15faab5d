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
        foreach (MethodDefinition method in methods)
        {
            Instrument(method);
        }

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

    /// <summary>
    /// The added code takes over the instruction's place, so that jumps to it and handlers around it include the
    /// addition.
    /// </summary>
    private static void Prefix(ILProcessor code, Instruction step, List<Instruction> added)
    {
        Instruction moved = Instruction.Create(OpCodes.Nop);
        moved.OpCode = step.OpCode;
        moved.Operand = step.Operand;
        step.OpCode = OpCodes.Nop;
        step.Operand = null;
        foreach (Instruction next in added.Append(moved))
        {
            code.InsertAfter(step, next);
            step = next;
        }
    }

    /// <summary>The cost of each straight run of instructions, by the index of its first.</summary>
    private static Dictionary<int, int> BlockUnits(Mono.Cecil.Cil.MethodBody body, Instruction[] steps)
    {
        HashSet<Instruction> targets =
        [
            .. steps.SelectMany(JumpTargets),
            .. body.ExceptionHandlers.Select(handler => handler.TryStart),
            .. body.ExceptionHandlers.Select(handler => handler.HandlerStart),
        ];
        var units = new Dictionary<int, int>();
        int blockStart = 0;
        foreach ((int i, Instruction step) in steps.Index())
        {
            if (i == 0 || targets.Contains(step) || EndsBlock(steps[i - 1]))
            {
                blockStart = i;
            }

            units[blockStart] = units.GetValueOrDefault(blockStart) + Weights.Of(step);
        }

        return units;
    }

    private static Instruction[] JumpTargets(Instruction step) =>
        step.Operand switch
        {
            Instruction target => [target],
            Instruction[] targets => targets,
            _ => [],
        };

    private static Instruction CallMeter(ModuleDefinition module, string name)
    {
        MethodReference? local = module.GetType(typeof(Meter).FullName)?.Methods.Single(method => method.Name == name);
        return Instruction.Create(OpCodes.Call, local ?? module.ImportReference(typeof(Meter).GetMethod(name)));
    }

    private void Instrument(MethodDefinition method)
    {
        int methodNumber = Methods.Count;
        Methods.Add($"{method.DeclaringType.FullName}.{method.Name}");
        method.Body.SimplifyMacros();
        Instruction[] steps = [.. method.Body.Instructions];
        Dictionary<int, int> blockUnits = BlockUnits(method.Body, steps);
        bool isPass = method.Name == "RunPass";
        foreach ((int i, Instruction step) in steps.Index())
        {
            var added = new List<Instruction>();
            if (isPass && i == 0)
            {
                added.Add(Instruction.Create(OpCodes.Ldarg_0));
                added.Add(CallMeter(method.Module, nameof(Meter.BeginPass)));
            }

            if (blockUnits.TryGetValue(i, out int units))
            {
                added.Add(Instruction.Create(OpCodes.Ldc_I4, methodNumber));
                added.Add(Instruction.Create(OpCodes.Ldc_I4, units));
                added.Add(CallMeter(method.Module, nameof(Meter.Add)));
            }

            if (Weights.Allocates(step))
            {
                added.Add(CallMeter(method.Module, nameof(Meter.Allocate)));
            }

            if (isPass && step.OpCode == OpCodes.Ret)
            {
                added.Add(CallMeter(method.Module, nameof(Meter.EndPass)));
            }

            if (added.Count > 0)
            {
                Prefix(method.Body.GetILProcessor(), step, added);
            }
        }
    }
}
