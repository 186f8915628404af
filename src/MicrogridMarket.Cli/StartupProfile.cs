using System.Runtime;

namespace MicrogridMarket.Cli;

/// <summary>
/// Has the runtime note which methods a command needs, and compile them on another core the next time.
/// </summary>
internal static class StartupProfile
{
    public static void Use(string[] args)
    {
        if (
            args is [("run" or "schedule") and var command, ..]
            && Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            )
                is [_, ..] data
        )
        {
            try
            {
                ProfileOptimization.SetProfileRoot(Directory.CreateDirectory(Path.Combine(data, "mgmarket")).FullName);
                ProfileOptimization.StartProfile($"{command}.jit");
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // It only starts a little more slowly.
            }
        }
    }
}
