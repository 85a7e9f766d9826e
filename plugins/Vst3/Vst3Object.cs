using PadRealtime.Plugins.Adapter;
using PadRealtime.Plugins.Interop;
using static PadRealtime.Plugins.Vst3.Vst3Abi;

namespace PadRealtime.Plugins.Vst3;

/// <summary>
/// What a host holds of an instance: one counted object that is component, processor and controller. Each interface is
/// a face of it, with its own table.
/// </summary>
internal static unsafe class Vst3Object
{
    private const int Faces = 4;

    private static readonly nint* Tables = Native.Copy(
        Table(Vst3Component.Functions),
        Table(Vst3Processor.Functions),
        Table(Vst3Controller.Functions),
        Table([(nint)(delegate* unmanaged<nint, uint>)&GetContextRequirements]));

    /// <summary>A new instance's face for an interface; 0 if it has none.</summary>
    public static nint Create(Plugin plugin, Guid wanted)
    {
        if (FaceFor(wanted) is not { } index)
        {
            return 0;
        }

        nint handle = Native.Hold(new Vst3Instance(plugin));
        var body = (Body*)NativeMemory.Alloc((nuint)(sizeof(Body) + (Faces * sizeof(Face))));
        *body = new Body { Handle = handle, References = 1 };
        for (int face = 0; face < Faces; face++)
        {
            FacesOf(body)[face] = new Face { Table = Tables[face], Body = body };
        }

        return (nint)(FacesOf(body) + index);
    }

    public static Vst3Instance Self(nint face) => Native.Held<Vst3Instance>(((Face*)face)->Body->Handle);

    /// <summary>IPluginBase's initialize. Hosts may call it through both the component and the controller.</summary>
    [UnmanagedCallersOnly]
    public static int Initialize(nint _, nint _1) => Ok;

    [UnmanagedCallersOnly]
    public static int Terminate(nint self) => Guard.Try(self, static self => Self(self).Close()) ? Ok : False;

    private static Face* FacesOf(Body* body) => (Face*)(body + 1);

    private static int? FaceFor(Guid id) =>
        id == Unknown || id == PluginBase || id == Component ? 0
        : id == AudioProcessor ? 1
        : id == EditController ? 2
        : id == ContextRequirements ? 3
        : null;

    private static nint Table(nint[] own) => (nint)Native.Copy<nint>(
    [
        (nint)(delegate* unmanaged<Face*, nint, Face**, int>)&QueryInterface,
        (nint)(delegate* unmanaged<Face*, uint>)&AddRef,
        (nint)(delegate* unmanaged<nint, uint>)&Release,
        .. own,
    ]);

    [UnmanagedCallersOnly]
    private static int QueryInterface(Face* self, nint id, Face** result)
    {
        if (FaceFor(ReadId(id)) is not { } index)
        {
            *result = null;
            return NoInterface;
        }

        Interlocked.Increment(ref self->Body->References);
        *result = FacesOf(self->Body) + index;
        return Ok;
    }

    [UnmanagedCallersOnly]
    private static uint AddRef(Face* self) => Interlocked.Increment(ref self->Body->References);

    [UnmanagedCallersOnly]
    private static uint Release(nint self)
    {
        Body* body = ((Face*)self)->Body;
        uint left = Interlocked.Decrement(ref body->References);
        if (left == 0)
        {
            Guard.Run(self, static self => Self(self).Close());
            Native.Release(body->Handle);
            NativeMemory.Free(body);
        }

        return left;
    }

    /// <summary>Nothing of the host's tempo or transport is needed.</summary>
    [UnmanagedCallersOnly]
    private static uint GetContextRequirements(nint self) => 0;

    /// <summary>The faces follow it in memory.</summary>
    private struct Body
    {
        public nint Handle;
        public uint References;
    }

    private struct Face
    {
        public nint Table;
        public Body* Body;
    }
}
