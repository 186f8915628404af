using System.Text.Json;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Cluster.Messages;

/// <summary>
/// Carries a value of the model, which knows nothing of Orleans. Within a silo it passes by reference; only between
/// silos is it turned into bytes.
/// </summary>
[GenerateSerializer]
[Immutable]
[Alias("Parcel`1")]
internal sealed class Parcel<T>(T value)
{
    [field: NonSerialized]
    public T Value { get; private set; } = value;

    [Id(0)]
    internal byte[] Bytes
    {
        get => JsonSerializer.SerializeToUtf8Bytes(Value, Parcel.Options);
        set => Value = JsonSerializer.Deserialize<T>(value, Parcel.Options)!;
    }
}

internal static class Parcel
{
    public static JsonSerializerOptions Options => ModelJson.Options;

    public static Parcel<T> Of<T>(T value) => new(value);

    public static async Task<T> Unwrap<T>(this Task<Parcel<T>> reply) => (await reply).Value;
}
