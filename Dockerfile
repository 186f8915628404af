FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/MicrogridMarket.Cli --use-current-runtime --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
COPY silo-config/compose.json /app/cluster.json
USER $APP_UID
ENTRYPOINT ["dotnet", "/app/mgmarket.dll"]
CMD ["silo", "--config", "/app/cluster.json"]
