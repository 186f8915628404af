#!/usr/bin/env bash
# In a given empty folder: packs a clone, installs the tool and uses it, and runs a study from the libraries alone.
set -euo pipefail
# No build server may outlive this script, and the analyzers have seen the same code in the main build.
export MSBUILDDISABLENODEREUSE=1 UseSharedCompilation=false RunAnalyzers=false
git clone --quiet "file://$(cd "$(dirname "$0")/.." && pwd)" "$1/clone"
cd "$1/clone"
dotnet pack
dotnet tool install MicrogridMarket.Cli --source packages --tool-path "$1/tools"
# This platform has a package of its own, compiled ahead of time, and all others share one.
ls packages/MicrogridMarket.Cli.any.*.nupkg
find "$1/tools" -ipath '*/microgridmarket.cli.*-*64/*' -name mgmarket.dll | grep -q .
for library in linux-x64/native/libhighs.so.1 linux-arm64/native/libhighs.so.1 osx-x64/native/libhighs.1.dylib osx-arm64/native/libhighs.1.dylib win-x64/native/highs.dll; do
  find "$1/tools" -path "*/runtimes/$library" | grep -q .
done

mkdir "$1/elsewhere"
cd "$1/elsewhere"
PATH="$1/tools:$PATH"
mgmarket new study
mgmarket run study --out results
mgmarket reproduce kumar2023 | tail -1

# Its own package folder keeps these builds out of the user's cache.
cache=$(dotnet nuget locals global-packages --list | cut -d' ' -f2-)
version=$(mgmarket --version)
dotnet new console --output app --no-restore
echo 'await MicrogridMarket.Cluster.Study.RunAsync("study", "from-library");' >app/Program.cs
dotnet add app package MicrogridMarket.Cluster --version "$version" --no-restore
dotnet restore app --packages "$1/cache" -p:RestoreFallbackFolders="$cache" -p:RestoreAdditionalProjectSources="$1/clone/packages"
dotnet run --project app --no-restore
cmp results/runs.csv from-library/runs.csv
