using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using MathNet.Numerics.Distributions;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Uncertainty;

/// <summary>
/// Random numbers by address: each depends on the seed, the stream's name, the run and its index, and on nothing
/// that was drawn before. So batches, threads and other series cannot move it.
/// </summary>
internal readonly struct RandomStream(RandomSeed seed, params ReadOnlySpan<string> name)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    // The multipliers of the SplitMix64 finaliser.
    private const ulong FirstMultiplier = 0xBF58476D1CE4E5B9;
    private const ulong SecondMultiplier = 0x94D049BB133111EB;

    // A number takes 52 of the 64 bits, and so lies in the middle of a step of this length.
    private const int SpareBits = 12;
    private const double Spacing = 1.0 / (1L << 52);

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
        return ((long)((bits ^ (ulong)-mirror) >> SpareBits) + 0.5) * Spacing;
    }

    /// <summary>The same for a pack of consecutive runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pack Uniforms(int firstRun, int index)
    {
        var runs = new Vector<ulong>((ulong)firstRun) + Vector<ulong>.Indices;
        var mirror = runs & new Vector<ulong>((ulong)mirroredRuns);
        var ofRuns = Mix(new Vector<ulong>(key) + (GoldenGamma * (runs - mirror)));
        var bits = Mix(ofRuns + new Vector<ulong>(GoldenGamma * (ulong)index)) ^ -mirror;

        // As the fraction of a number between 1 and 2, the bits need no conversion. Both sums are exact.
        var aboveOne = new Pack(Vector.AsVectorDouble(bits >> SpareBits) | Vector<double>.One);
        return aboveOne - 1 + (0.5 * Spacing);
    }

    public double StandardNormal(int run, int index) => Normal.InvCDF(0, 1, Uniform(run, index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * FirstMultiplier;
        x = (x ^ (x >> 27)) * SecondMultiplier;
        return x ^ (x >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> Mix(Vector<ulong> x)
    {
        x = (x ^ (x >> 30)) * FirstMultiplier;
        x = (x ^ (x >> 27)) * SecondMultiplier;
        return x ^ (x >> 31);
    }
}
