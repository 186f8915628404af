using System.Collections.Concurrent;
using Microsoft.AspNetCore.Connections;
using Orleans.Configuration;

namespace MicrogridMarket.Cluster.Remote;

/// <summary>The connections of one silo or client, so that they can be ended where Orleans would keep them.</summary>
internal sealed class OpenConnections
{
    private readonly ConcurrentDictionary<ConnectionContext, bool> open = [];

    public void Follow(SiloConnectionOptions options)
    {
        options.ConfigureGatewayInboundConnection(Note);
        options.ConfigureSiloInboundConnection(Note);
        options.ConfigureSiloOutboundConnection(Note);
    }

    public void Follow(ClientConnectionOptions options) => options.ConfigureConnection(Note);

    public void AbortAll()
    {
        foreach (var connection in open.Keys)
        {
            connection.Abort();
        }
    }

    private void Note(IConnectionBuilder connections) =>
        connections.Use(next =>
            async connection =>
            {
                open[connection] = true;
                try
                {
                    await next(connection);
                }
                finally
                {
                    open.TryRemove(connection, out _);
                }
            }
        );
}
