using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace MicrogridMarket.Tests.Support;

/// <summary>A process that a test starts, watches and ends.</summary>
internal sealed class Server : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> output = [];
    private readonly ConcurrentQueue<string> errors = [];

    public Server(Process process)
    {
        this.process = process;
        process.OutputDataReceived += (_, line) => output.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => errors.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Out => string.Join('\n', output);

    public string Error => string.Join('\n', errors);

    public bool HasExited => process.HasExited;

    /// <summary>The path of a program. Without it, the test skips.</summary>
    public static string Find(string program)
    {
        var path = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);
        Skip.If(path is null, $"{program} is not on the PATH.");
        return path;
    }

    public static Server Start(string program, string folder, params string[] args) => Start(program, folder, args, []);

    public static Server Start(string program, string folder, string[] args, (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(Find(program), args)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        return new(Process.Start(start));
    }

    /// <summary>
    /// A free port below the range that the system hands out, so that no other test's connection can take it meanwhile.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            try
            {
                using var probe = new TcpListener(IPAddress.Loopback, Random.Shared.Next(20_000, 32_000));
                probe.Start();
                return ((IPEndPoint)probe.LocalEndpoint).Port;
            }
            catch (SocketException)
            {
                // It is taken.
            }
        }
    }

    /// <summary>The limit only keeps a broken test from hanging.</summary>
    public static async Task Until(Func<Task<bool>> condition, Func<string> describe, TimeSpan? limit = null)
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(50))
        {
            Assert.True(clock.Elapsed < (limit ?? TimeSpan.FromMinutes(3)), describe());
        }
    }

    public Task Until(Func<bool> condition) =>
        Until(
            () =>
                Task.FromResult(
                    condition() || (HasExited ? throw new InvalidOperationException($"It has ended: {Error}") : false)
                ),
            () => Error
        );

    public void Signal(string name)
    {
        Assert.False(HasExited, $"It ended before the signal: {Error}");
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -{name} {process.Id}"]);
        kill.WaitForExit();
    }

    public async Task<Command> Ended(TimeSpan? limit = null)
    {
        await Until(() => Task.FromResult(HasExited), () => Error, limit);
        await process.WaitForExitAsync();
        return new Command(process.ExitCode, Out, Error);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }
}
