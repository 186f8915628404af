using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace MicrogridMarket.Studies.Execution;

/// <summary>Sends arrays of numbers, and of structs of numbers, as their bytes: exact, small and quick.</summary>
internal sealed class PlainArrays : JsonConverterFactory
{
    public override bool CanConvert(Type typeToConvert) =>
        typeToConvert.IsArray
        && typeToConvert.GetElementType() is { IsValueType: true } element
        && Nullable.GetUnderlyingType(element) is null
        && !HoldsReferences(element);

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(Converter<>).MakeGenericType(typeToConvert.GetElementType()!))!;

    private static bool HoldsReferences(Type type)
    {
        var test = typeof(RuntimeHelpers).GetMethod(nameof(RuntimeHelpers.IsReferenceOrContainsReferences))!;
        return (bool)test.MakeGenericMethod(type).Invoke(obj: null, parameters: null)!;
    }

    private sealed class Converter<T> : JsonConverter<T[]>
        where T : struct
    {
        public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            MemoryMarshal.Cast<byte, T>(reader.GetBytesFromBase64()).ToArray();

        public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
    }
}
