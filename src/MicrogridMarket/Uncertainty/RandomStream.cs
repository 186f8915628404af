using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Text;
using MathNet.Numerics.Distributions;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Uncertainty;

/// <summary>
/// Random numbers by address: each depends on the seed, the stream's name, the run and its index, and on nothing
/// that was drawn before. So batches, threads and other series cannot move it.
/// </summary>
internal readonly struct RandomStream(RandomSeed seed, params ReadOnlySpan<string> name)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    // Names hold no control characters, so joined paths cannot collide.
    private readonly ulong key = XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(string.Join('\0', name)), seed.Value);
    private readonly int mirroredRuns = seed.IsAntithetic ? 1 : 0;

    /// <summary>Uniform, strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform(int run, int index)
    {
        // Eq. (E4): an odd run of an antithetic pair has the other's bits inverted, which turns u into exactly 1 − u.
        var mirror = run & mirroredRuns;
        var bits = Mix(Mix(key + (GoldenGamma * (ulong)(run - mirror))) + (GoldenGamma * (ulong)index));
        return ((long)((bits ^ (ulong)-mirror) >> 12) + 0.5) * (1.0 / (1L << 52));
    }

    public double StandardNormal(int run, int index) => Normal.InvCDF(0, 1, Uniform(run, index));

    // The SplitMix64 finaliser.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
