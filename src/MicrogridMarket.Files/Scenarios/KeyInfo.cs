using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Scenarios;

/// <summary>One declared key of a <see cref="ScenarioPart"/>.</summary>
internal sealed class KeyInfo(PropertyInfo property, KeyAttribute declaration)
{
    private static readonly ConcurrentDictionary<Type, KeyInfo[]> Known = [];

    public string Name { get; } = SnakeCase(property.Name);

    public PropertyInfo Property => property;

    public KeyAttribute Declaration => declaration;

    public Type Type { get; } = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    public bool IsRequired { get; } = property.IsDefined(typeof(RequiredMemberAttribute));

    public bool IsName { get; } = property.IsDefined(typeof(NameAttribute));

    /// <summary>A part's keys in the order of their declaration, those of its base types first.</summary>
    public static KeyInfo[] Of(Type part) => Known.GetOrAdd(part, Discover);

    public static string SnakeCase(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    /// <summary>The type of a list's items, or null if it is no list.</summary>
    public static Type? ItemType(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>)
            ? type.GenericTypeArguments[0]
            : null;

    private static KeyInfo[] Discover(Type part)
    {
        List<KeyInfo> keys = part.BaseType is { } parent ? [.. Of(parent)] : [];
        var properties = part.GetProperties(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly);
        foreach (var property in properties.OrderBy(each => each.MetadataToken))
        {
            if (property.GetCustomAttribute<KeyAttribute>() is { } declaration)
            {
                var next = property.GetCustomAttribute<ListedBeforeAttribute>()?.Property;
                var place = next is null ? keys.Count : keys.FindIndex(key => key.Property.Name == next);
                keys.Insert(place, new KeyInfo(property, declaration));
            }
        }

        return [.. keys];
    }
}
