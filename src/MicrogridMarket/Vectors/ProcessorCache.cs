using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace MicrogridMarket.Vectors;

/// <summary>
/// A batch's state is far larger than a core's cache, so a microgrid finds its own arrays gone whenever its turn comes.
/// These hints have the processor fetch the next pack's part of an array while it works on this one. They change no
/// result, and do nothing on Arm, for which .NET has no such instruction.
/// </summary>
internal static class ProcessorCache
{
    private const int LineBytes = 64;

    /// <summary>Fetches items that will be needed soon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fetch<T>(ReadOnlySpan<T> items) => Fetch(items, skipped: 0);

    /// <summary>Fetches as many items as these, from just after them. That may lie beyond the end of the array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void FetchNext<T>(ReadOnlySpan<T> items) => Fetch(items, skipped: items.Length);

    /// <summary>Fetches the item after this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void FetchNext<T>(ref readonly T item) => FetchNext(new ReadOnlySpan<T>(in item));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Fetch<T>(ReadOnlySpan<T> items, nint skipped)
    {
        if (Sse.IsSupported)
        {
            // A hint cannot fault, so the array need not be pinned.
            var start = (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(items)) + (skipped * Unsafe.SizeOf<T>());
            var bytes = (nint)items.Length * Unsafe.SizeOf<T>();

            // The line in which they start has mostly come with the items before them.
            for (nint offset = 0; offset < bytes; offset += LineBytes)
            {
                Sse.Prefetch0(start + offset + LineBytes - 1);
            }
        }
    }
}
