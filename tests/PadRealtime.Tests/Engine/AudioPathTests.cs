using System.Reflection;
using System.Reflection.Emit;
using PadRealtime.Denoising;
using PadRealtime.Envelopes;
using PadRealtime.Textures;

namespace PadRealtime.Tests.Engine;

/// <summary>
/// Compiled ahead of time, a static field is initialised, under a lock, by whichever thread first uses it. A test that
/// only listens cannot see that, since some earlier test has always been first. So these read the code.
/// </summary>
public class AudioPathTests
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly Assembly Library = typeof(Resynthesiser).Assembly;

    private static readonly Dictionary<short, OpCode> Codes =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    [Theory]
    [InlineData(typeof(TextureGenerator), "RhythmPlayer")]
    [InlineData(typeof(Resynthesiser), "RhythmPlayer")]
    [InlineData(typeof(Denoiser), "NoiseTracker")]
    [InlineData(typeof(EnvelopeShaper), "SlidingMap")]
    public void NothingThatTheAudioThreadCanReachUsesAStaticField(Type processor, string deepPart)
    {
        HashSet<MemberInfo> reached =
            [.. Reach(processor.GetMethod("OnProcess", Any)!), .. Reach(processor.GetMethod("OnReset", Any)!)];
        Assert.Contains(reached, member => member.DeclaringType!.Name == deepPart);
        Assert.DoesNotContain(reached, IsLazy);
    }

    [Fact]
    public void TheSearchFindsTheStaticFieldsOfPrepare() => Assert.Contains(
        Reach(typeof(TextureGenerator).GetMethod("OnPrepare", Any)!),
        member => IsLazy(member) && member.Name == "Chances");

    private static bool IsLazy(MemberInfo member) =>
        member is FieldInfo { IsStatic: true } field ? !field.Attributes.HasFlag(FieldAttributes.HasFieldRVA)
        : member.DeclaringType == typeof(Array) && member.Name == nameof(Array.Empty);

    /// <summary>Every method and field that a method names, and so on through the library's own code.</summary>
    private static HashSet<MemberInfo> Reach(MethodBase start)
    {
        HashSet<MemberInfo> reached = [start];
        Stack<MethodBase> waiting = new([start]);
        while (waiting.TryPop(out MethodBase? method))
        {
            foreach (MemberInfo member in method.DeclaringType!.IsInterface ? Implementations(method) : NamedBy(method))
            {
                if (reached.Add(member) && member is MethodBase next && next.Module.Assembly == Library)
                {
                    waiting.Push(next);
                }
            }
        }

        return reached;
    }

    private static IEnumerable<MemberInfo> Implementations(MethodBase method) => Library.GetTypes()
        .Where(type => !type.IsInterface && type.IsAssignableTo(method.DeclaringType))
        .Select(type => type.GetInterfaceMap(method.DeclaringType!))
        .Select(map => map.TargetMethods[Array.IndexOf(map.InterfaceMethods, method)]);

    private static IEnumerable<MemberInfo> NamedBy(MethodBase method)
    {
        byte[] body = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (int at = 0; at < body.Length;)
        {
            OpCode code = Codes[body[at] == 0xFE ? (short)(0xFE00 | body[at + 1]) : body[at]];
            at += code.Size;
            if (code.OperandType is OperandType.InlineMethod or OperandType.InlineField)
            {
                yield return method.Module.ResolveMember(
                    BitConverter.ToInt32(body, at),
                    method.DeclaringType!.GenericTypeArguments,
                    method.IsGenericMethod ? method.GetGenericArguments() : null)!;
            }

            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(body, at)),
                _ => 4,
            };
        }
    }
}
