using System.Runtime.InteropServices;

namespace MicrogridMarket.Cli.Terminal;

/// <summary>
/// HiGHS 1.12 has a stray <c>printf</c> that no option turns off, and it would spoil <c>--json</c>. So the tool writes
/// to a copy of standard output, and the C library's own is pointed at nothing.
/// </summary>
internal static partial class NativeOutput
{
    private const int StandardOutput = 1;
    private const int WindowsStandardOutput = -11;
    private const int WindowsWriteOnly = 1;

    /// <summary>Returns the only writer and stream that still reach standard output.</summary>
    public static (TextWriter Text, Stream Bytes) TakeOver() => OperatingSystem.IsWindows() ? OnWindows() : OnUnix();

    /// <summary>Here the console's writer makes a copy by itself.</summary>
    private static (TextWriter Text, Stream Bytes) OnUnix()
    {
        var output = (Console.Out, Console.OpenStandardOutput());
        using var nothing = File.OpenHandle("/dev/null", FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        _ = Duplicate((int)nothing.DangerousGetHandle(), StandardOutput);
        return output;
    }

    /// <summary>
    /// Here it takes the process's handle as it is, so that must be a copy before the writer is opened.
    /// </summary>
    private static (TextWriter Text, Stream Bytes) OnWindows()
    {
        var copy = WindowsCopy(StandardOutput);
        var nothing = WindowsOpen("NUL", WindowsWriteOnly);
        if (copy >= 0 && nothing >= 0 && WindowsDuplicate(nothing, StandardOutput) == 0)
        {
            _ = SetStdHandle(WindowsStandardOutput, WindowsHandleOf(copy));
        }

        return (Console.Out, Console.OpenStandardOutput());
    }

    [LibraryImport("libc", EntryPoint = "dup2")]
    private static partial int Duplicate(int from, int to);

    [LibraryImport("ucrtbase", EntryPoint = "_dup")]
    private static partial int WindowsCopy(int from);

    [LibraryImport("ucrtbase", EntryPoint = "_dup2")]
    private static partial int WindowsDuplicate(int from, int to);

    [LibraryImport("ucrtbase", EntryPoint = "_open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int WindowsOpen(string path, int flags);

    [LibraryImport("ucrtbase", EntryPoint = "_get_osfhandle")]
    private static partial nint WindowsHandleOf(int descriptor);

    [LibraryImport("kernel32")]
    private static partial int SetStdHandle(int which, nint handle);
}
