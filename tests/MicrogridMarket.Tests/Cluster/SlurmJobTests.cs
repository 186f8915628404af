namespace MicrogridMarket.Tests.Cluster;

/// <summary>The job script on loopback, with stand-ins for Slurm's commands. Its one silo starts here.</summary>
[Trait(Suite.Name, Suite.Slow)]
public sealed class SlurmJobTests : IDisposable
{
    private readonly Scratch scratch = new();

    [SkippableFact]
    public async Task It_runs_a_study_under_TLS_and_leaves_only_the_results()
    {
        using var job = Submit(runs: 20);

        var ended = await job.Ended();

        Assert.Equal(20, (int)ended.Json["runs"]);
        Assert.Contains("mutual TLS", ended.Error);
        Assert.Equal([scratch["out"]], Directory.GetDirectories(scratch.Folder));
    }

    [SkippableFact]
    public async Task At_its_time_limit_it_leaves_a_study_that_can_be_resumed()
    {
        using var job = Submit(runs: 10_000_000);
        await job.Until(() => File.Exists(scratch["out/progress.partial"]));

        job.Signal("TERM");

        Assert.Contains("--resume", (await job.Ended()).Error);
        Assert.Equal([scratch["out"]], Directory.GetDirectories(scratch.Folder));
    }

    public void Dispose() => scratch.Dispose();

    private Server Submit(int runs)
    {
        Array.ForEach(["redis-server", "openssl"], program => Server.Find(program));
        var srun = scratch.Write("srun", "#!/bin/bash\nwhile [[ $1 == --* ]]; do shift; done\nexec \"$@\"\n");
        var tool = scratch.Write(
            "mgmarket",
            $"#!/bin/bash\nexec dotnet '{AppContext.BaseDirectory}mgmarket.dll' \"$@\"\n"
        );
        var scancel = scratch.Write("scancel", "#!/bin/bash\nexit 1\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(srun, UnixFileMode.UserRead | UnixFileMode.UserExecute);
            File.SetUnixFileMode(scancel, UnixFileMode.UserRead | UnixFileMode.UserExecute);
            File.SetUnixFileMode(tool, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        return Server.Start(
            "bash",
            scratch.Folder,
            [
                Paths.InRepository("silo-config/slurm-job.sh"),
                "run",
                Paths.InRepository("scenarios/starter"),
                "--runs",
                $"{runs}",
                "--out",
                "out",
                "--json",
            ],
            [
                ("PATH", scratch.Folder + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH")),
                ("SLURM_JOB_ID", "7"),
                ("SLURM_JOB_NUM_NODES", "1"),
                ("MGMARKET_ADDRESS", "127.0.0.1"),
            ]
        );
    }
}
