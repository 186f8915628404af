using System.Text.Json;
using System.Text.Json.Serialization;

namespace MicrogridMarket.Studies.Execution;

/// <summary>
/// How the model's values become JSON, to pass between machines or to wait on disk. It is exact, and no result format.
/// </summary>
internal static class ModelJson
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            IncludeFields = true,
            IgnoreReadOnlyProperties = true,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            Converters = { new PlainArrays() },
        };
}
