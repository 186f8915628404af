using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;

namespace MicrogridMarket.Cluster.Hosting;

/// <summary>
/// Stands in for the sockets of a silo that nobody outside its process calls, so that it opens no port.
/// </summary>
internal sealed class NoListener(EndPoint endPoint) : IConnectionListener
{
    private readonly TaskCompletionSource<ConnectionContext?> unbound = new();

    public EndPoint EndPoint => endPoint;

    /// <summary>Orleans registers a factory for the silo's port and one for its gateway, each under a key.</summary>
    public static void ReplaceSockets(IServiceCollection services)
    {
        var sockets = services.Where(service => service.ServiceType == typeof(IConnectionListenerFactory)).ToList();
        foreach (var service in sockets)
        {
            services.Remove(service);
            services.AddKeyedSingleton<IConnectionListenerFactory, Factory>(service.ServiceKey);
        }
    }

    public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) =>
        new(unbound.Task);

    public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

    public ValueTask DisposeAsync()
    {
        unbound.TrySetResult(null);
        return ValueTask.CompletedTask;
    }

    private sealed class Factory : IConnectionListenerFactory
    {
        public ValueTask<IConnectionListener> BindAsync(
            EndPoint endpoint,
            CancellationToken cancellationToken = default
        ) => new(new NoListener(endpoint));
    }
}
