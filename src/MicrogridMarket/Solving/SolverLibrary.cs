using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;

namespace MicrogridMarket.Solving;

/// <summary>Loads the native library of HiGHS, or says what is missing.</summary>
internal static class SolverLibrary
{
    private const string WindowsRuntime =
        "the Microsoft Visual C++ Redistributable for x64, version 14.44 or later (vc_redist.x64.exe, from Microsoft)";

    // With a Visual C++ runtime older than this, the library loads and then crashes in its first lock.
    private static readonly Version OldestWindowsRuntime = new(14, 40);

    private static readonly string Processor =
        RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "arm64" : "x64";

    /// <exception cref="DllNotFoundException">Its message is for the user.</exception>
    public static nint Load(Assembly assembly, DllImportSearchPath? searchPath)
    {
        var (system, file) =
            OperatingSystem.IsWindows() ? ("win", "highs.dll")
            : OperatingSystem.IsMacOS() ? ("osx", "libhighs.1.dylib")
            : ("linux", "libhighs.so.1");
        if (OperatingSystem.IsWindows() && ProblemWithRuntime(InstalledWindowsRuntime()) is { } problem)
        {
            throw new DllNotFoundException(problem);
        }

        // A package's copy is found by the runtime. A build's, or the tool's, lies where no manifest lists it.
        var own = Path.Combine(AppContext.BaseDirectory, "runtimes", $"{system}-{Processor}", "native", file);
        var isThere = File.Exists(own);
        var isLoaded = isThere
            ? NativeLibrary.TryLoad(own, out var handle)
            : NativeLibrary.TryLoad(file, assembly, searchPath, out handle);
        return isLoaded ? handle : throw new DllNotFoundException(WhyNotLoaded(system, own, isThere));
    }

    /// <param name="installed">The version of the Visual C++ runtime, or null if there is none.</param>
    public static string? ProblemWithRuntime(Version? installed) =>
        installed >= OldestWindowsRuntime
            ? null
            : $"The solver HiGHS needs {WindowsRuntime}. This machine has {installed?.ToString(2) ?? "none"}.";

    private static string WhyNotLoaded(string system, string path, bool isThere) =>
        !isThere
            ? $"The solver HiGHS 1.12 is missing: there is no {path}. Install or build mgmarket again. "
                + "It has the solver for Linux and macOS on x64 and Arm, and for Windows on x64."
            : $"The solver HiGHS 1.12 at {path} cannot be loaded. If that file is whole, install "
                + system switch
                {
                    "win" => $"{WindowsRuntime}.",
                    "osx" => "a later macOS.",
                    _ => "glibc, and libstdc++ of GCC 6 or later (GLIBCXX_3.4.22).",
                };

    /// <summary>Windows looks beside the program first.</summary>
    private static Version? InstalledWindowsRuntime() =>
        new[] { AppContext.BaseDirectory, Environment.SystemDirectory }
            .Select(folder => Path.Combine(folder, "msvcp140.dll"))
            .Where(File.Exists)
            .Select(FileVersionInfo.GetVersionInfo)
            .Select(found => new Version(found.FileMajorPart, found.FileMinorPart))
            .FirstOrDefault();
}
