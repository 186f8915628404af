namespace MicrogridMarket.Cluster.Grains;

/// <summary>A lane cannot go on, though another could do its work.</summary>
[GenerateSerializer]
[Alias("LostWorkException")]
internal sealed class LostWorkException(string message) : Exception(message)
{
    public static LostWorkException Of(Grain grain) =>
        new($"The grain {grain.GetPrimaryKeyString()} has lost its study; its silo may have stopped.");
}
