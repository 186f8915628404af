using System.Runtime.InteropServices;

namespace MicrogridMarket.Cli.Terminal;

/// <summary>
/// HiGHS 1.12 has a stray <c>printf</c> that no option turns off, and it would spoil <c>--json</c>. The console's own
/// writer keeps a copy of standard output, so the C library's can be pointed at nothing.
/// </summary>
internal static partial class NativeOutput
{
    /// <summary>Call it after <see cref="Console.Out"/> has been opened.</summary>
    public static void Discard()
    {
        if (!OperatingSystem.IsWindows())
        {
            using var nothing = File.OpenHandle("/dev/null", FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            _ = Duplicate((int)nothing.DangerousGetHandle(), 1);
        }
    }

    [LibraryImport("libc", EntryPoint = "dup2")]
    private static partial int Duplicate(int from, int to);
}
