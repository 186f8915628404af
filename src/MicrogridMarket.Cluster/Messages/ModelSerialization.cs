using MicrogridMarket.Studies.Execution;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using Orleans.Serialization.Cloning;

namespace MicrogridMarket.Cluster.Messages;

/// <summary>
/// Lets grains exchange the model's types, which know nothing of Orleans. Between silos they go through Orleans' JSON
/// codec. Within a silo they pass by reference, as if they were marked immutable.
/// </summary>
internal static class ModelSerialization
{
    public static IServiceCollection AddModelSerialization(this IServiceCollection services) =>
        services
            .AddSerializer(serializer =>
                serializer.AddJsonSerializer(
                    isSerializable: IsModelValue,
                    isCopyable: _ => false,
                    options => options.Configure(json => json.SerializerOptions = ModelJson.Options)
                )
            )
            .AddSingleton<IGeneralizedCopier, PassByReference>();

    /// <summary>Orleans has codecs of its own for exceptions and for arrays.</summary>
    private static bool IsModelValue(Type type) =>
        type.Assembly == typeof(Catalog).Assembly && !type.IsArray && !type.IsAssignableTo(typeof(Exception));

    /// <summary>
    /// The operator and the microgrids take turns, so nobody changes a value while its receiver still reads it.
    /// </summary>
    private sealed class PassByReference : IGeneralizedCopier
    {
        public bool IsSupportedType(Type type) => IsModelValue(type);

        public object? DeepCopy(object? input, CopyContext context) => input;
    }
}
