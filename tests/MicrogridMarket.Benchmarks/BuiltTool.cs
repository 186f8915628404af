using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace MicrogridMarket.Benchmarks;

/// <summary>The tool as users run it: a process, timed from start to exit.</summary>
internal sealed partial class BuiltTool : IDisposable
{
    public static string Root { get; } =
        Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "..", "..", "..", "..", ".."));

    public string Scratch { get; } = Directory.CreateTempSubdirectory("mgmarket-benchmark-").FullName;

    public string[] Out => ["--out", Path.Combine(Scratch, "out"), "--force"];

    /// <summary>The program, from the build with this configuration.</summary>
    public static string Program =>
        Path.Combine(
            Root,
            "src",
            "MicrogridMarket.Cli",
            Path.GetRelativePath(Path.Combine(Root, "tests", "MicrogridMarket.Benchmarks"), AppContext.BaseDirectory),
            "mgmarket"
        );

    public static Process Start(string program, params string[] args) =>
        Process.Start(
            new ProcessStartInfo(program, args)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                WorkingDirectory = Root,

                // Two builds would overwrite each other's note of the methods that a start needs.
                Environment =
                {
                    ["XDG_DATA_HOME"] = Path.Combine(Path.GetTempPath(), "mgmarket-notes", NameOf(program)),
                },
            }
        )!;

    /// <summary>The run with the median time.</summary>
    public static Timing Time(int repeats, params string[] args) =>
        Enumerable
            .Range(0, repeats)
            .Select(_ => Once(Program, args))
            .OrderBy(timing => timing.Seconds)
            .ElementAt(repeats / 2);

    /// <summary>It needs a <c>python3</c> with the dependencies of the Python package.</summary>
    public static void RunPythonBenchmark()
    {
        var start = new ProcessStartInfo("python3", [Path.Combine(Root, "python", "benchmarks", "steps.py")])
        {
            Environment = { ["MGMARKET"] = Program, ["PYTHONPATH"] = Path.Combine(Root, "python", "src") },
        };
        using var python = Process.Start(start)!;
        python.WaitForExit();
    }

    public void Dispose() => Directory.Delete(Scratch, recursive: true);

    public static Timing Once(string program, string[] args)
    {
        var clock = Stopwatch.StartNew();
        var peak = 0L;
        var processor = 0.0;
        using var process = Start(program, args);
        var errors = process.StandardError.ReadToEndAsync();
        _ = process.StandardOutput.ReadToEndAsync();
        while (!process.WaitForExit(20))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
                processor = process.TotalProcessorTime.TotalSeconds;
            }
            catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It has just ended.
            }
        }

        var seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? new Timing(seconds, peak / 1e6, processor) { Progress = errors.Result }
            : throw new InvalidOperationException(errors.Result);
    }

    private static string NameOf(string program) => program == Program ? "own" : "other";

    internal sealed partial record Timing(double Seconds, double Megabytes, double ProcessorSeconds)
    {
        /// <summary>What the tool wrote to its error stream.</summary>
        public string Progress { get; init; } = "";

        /// <summary>As the tool reports them, if that took under a minute.</summary>
        public double PlanningSeconds =>
            double.Parse(PlanningLine().Matches(Progress)[^1].Groups[1].Value, CultureInfo.InvariantCulture);

        public override string ToString() => $"{Seconds:F2} s, {Megabytes:F0} MB";

        [GeneratedRegex(@"Planning days \S+ in ([0-9.]+) s")]
        private static partial Regex PlanningLine();
    }
}
