using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MicrogridMarket.Vectors;

/// <summary>
/// A batch's state is far larger than a core's cache, so a microgrid finds its own arrays gone whenever its turn comes.
/// Work that goes through dozens of them at once waits for memory at every step. Reading each from end to end first
/// lets those waits overlap. It changes no result.
/// </summary>
internal static class ProcessorCache
{
    private const int LineBytes = 64;

    /// <summary>Brings an array into the cache.</summary>
    public static void Load<T>(ReadOnlySpan<T> items)
    {
        ref var first = ref Unsafe.As<T, byte>(ref MemoryMarshal.GetReference(items));
        var bytes = (nint)items.Length * Unsafe.SizeOf<T>();
        for (nint offset = 0; offset < bytes; offset += LineBytes)
        {
            // A volatile read is never optimised away.
            _ = Volatile.Read(in Unsafe.Add(ref first, offset));
        }
    }
}
