using System.Text.Json.Nodes;

namespace MicrogridMarket.Tests.Support;

/// <summary>Seeded choices of keys and values.</summary>
internal sealed class RandomChoices(int seed) : Random(seed)
{
    public JsonObject Maybe(JsonObject part, string key, JsonNode value, double probability = 0.5)
    {
        if (Probability(probability))
        {
            part[key] = value;
        }

        return part;
    }

    public bool Probability(double probability) => NextDouble() < probability;

    public double Number(double least, double most) => Math.Round(least + (NextDouble() * (most - least)), 2);

    public T Pick<T>(params T[] choices) => choices[Next(choices.Length)];
}
