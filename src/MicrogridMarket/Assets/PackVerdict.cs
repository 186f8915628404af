using System.Runtime.CompilerServices;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>Notes the first rule that any run of a pack breaks.</summary>
/// <param name="runs">The lanes that hold a run.</param>
internal struct PackVerdict(Mask runs)
{
    /// <summary>Worded like "its power exceeds max_power". It is null while no rule is broken.</summary>
    public string? Rule { get; private set; }

    /// <summary>The first lane that breaks it.</summary>
    public int Lane { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Forbid(Mask isBroken, string rule)
    {
        if ((isBroken & runs).Any)
        {
            Note((isBroken & runs).FirstTrue(), rule);
        }
    }

    public void Note(int lane, string? rule)
    {
        if (Rule is null && rule is not null)
        {
            Rule = rule;
            Lane = lane;
        }
    }
}
