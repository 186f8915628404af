using MicrogridMarket.Planning;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Predispatch;

/// <summary>A microgrid's position in its linear model, by period.</summary>
/// <param name="Energy">Net MW sold.</param>
/// <param name="Reserve">MW held.</param>
internal sealed record PositionTerms(Expression[] Energy, Expression[] Reserve)
{
    /// <summary>The same energy as a sum over its assets. It is null unless nothing else ties them together.</summary>
    public required Expression[]? OfAssets { get; init; }

    /// <inheritdoc cref="MicrogridDispatch.ConnectingRows"/>
    public required int[] ConnectingRows { get; init; }

    /// <summary>Its connection's, in MW. They may be infinite.</summary>
    public required double[] Limits { get; init; }
}
