#!/usr/bin/env bash
# Runs one mgmarket command on a cluster that lasts as long as this job: a Redis, and a silo on each node.
#
#   sbatch --nodes=4 --time=2:00:00 silo-config/slurm-job.sh run scenarios/harbour-town --runs 100000 --out results
#
# It needs mgmarket (or its path in MGMARKET) on every node, and redis-server with TLS and openssl on the first.
# Submit it from a folder that all nodes see. Its secrets lie there, for your eyes only, until it ends.
#SBATCH --job-name=mgmarket
#SBATCH --exclusive
#SBATCH --no-kill
#SBATCH --signal=B:TERM@60
set -euo pipefail

mgmarket=${MGMARKET:-mgmarket}
nodes=${SLURM_JOB_NUM_NODES:?Submit this script with sbatch.}
seconds_to_start=120

for program in "$mgmarket" redis-server openssl; do
  command -v "$program" >/dev/null || { echo "$program is not on the PATH." >&2; exit 2; }
done
[ $# -gt 0 ] || { echo "Give a command after the script, such as: run SCENARIO --out DIR" >&2; exit 2; }

secrets=$(mktemp -d "$PWD/.mgmarket-job-XXXXXX")
cluster=$secrets/cluster.json

stop() {
  [ -z "$1" ] || { kill "$1" && wait "$1"; } 2>/dev/null || true
}

# A signal through Slurm lets the silos leave in good order. One to srun would kill them.
stop_silos() {
  if [ -n "$silos" ] && scancel --signal=TERM "$SLURM_JOB_ID" 2>/dev/null; then
    for _ in $(seq 20); do
      kill -0 "$silos" 2>/dev/null || break
      sleep 1
    done
  fi
  stop "$silos"
}

# The study stops first, so that it notes its progress for --resume.
study='' silos='' redis=''
trap 'stop "$study"; stop_silos; stop "$redis"; rm -rf "$secrets"' EXIT
trap 'exit 143' TERM INT

# The authority signs one certificate, which Redis, the silos and the client all show. Then its key is destroyed.
make_secrets() (
  cd "$secrets"
  key=(-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes)
  printf '%s\n' '[req]' 'distinguished_name=name' '[name]' '[authority]' 'basicConstraints=critical,CA:TRUE' \
    '[member]' 'extendedKeyUsage=serverAuth,clientAuth' 'subjectAltName=DNS:mgmarket' >openssl.cnf
  openssl req -config openssl.cnf -x509 -extensions authority "${key[@]}" -days 365 -subj "/CN=mgmarket job" \
    -keyout authority.key -out authority.pem
  openssl req -config openssl.cnf -new "${key[@]}" -subj /CN=mgmarket -keyout member.key -out member.csr
  openssl x509 -req -in member.csr -CA authority.pem -CAkey authority.key -set_serial 1 -days 365 \
    -extfile openssl.cnf -extensions member -out member.pem
  rm authority.key
)
make_secrets >"$secrets/openssl.log" 2>&1 || true
[ -s "$secrets/member.pem" ] || { cat "$secrets/openssl.log" >&2; exit 1; }
password=$(openssl rand -hex 24)

# Redis ends at once if its port is taken, and another is then tried.
start_redis() {
  port=$((20000 + RANDOM % 12000))
  cat >"$secrets/redis.conf" <<END
bind ${MGMARKET_ADDRESS:-0.0.0.0}
port 0
tls-port $port
tls-cert-file member.pem
tls-key-file member.key
tls-ca-cert-file authority.pem
requirepass $password
save ""
END
  : >"$secrets/redis.log"
  (cd "$secrets" && exec redis-server redis.conf) >>"$secrets/redis.log" 2>&1 &
  redis=$!
  for _ in $(seq "$seconds_to_start"); do
    grep -q "Ready to accept" "$secrets/redis.log" && return 0
    kill -0 "$redis" 2>/dev/null || return 1
    sleep 1
  done
  stop "$redis"
  return 1
}
start_redis || start_redis || start_redis || { tail -n 5 "$secrets/redis.log" >&2; exit 1; }

cat >"$cluster" <<END
{
  "cluster_id": "job-$SLURM_JOB_ID",
  "redis": "${MGMARKET_ADDRESS:-$(hostname)}:$port,sslHost=mgmarket,checkCertificateRevocation=false",
  "redis_password": "$password",
  "redis_tls": true,
  "redis_ca": "authority.pem",
  "address": "host",
  "tls_certificate": "member.pem",
  "tls_key": "member.key",
  "tls_ca": "authority.pem"
}
END

# Each silo takes all of its node's cores, and the job outlives the loss of one.
srun --nodes="$nodes" --ntasks="$nodes" --ntasks-per-node=1 --whole --cpu-bind=none --no-kill --kill-on-bad-exit=0 \
  --wait=0 "$mgmarket" silo --config "$cluster" >>"$secrets/silos.log" &
silos=$!

count_ready() {
  grep -c '^ready' "$secrets/silos.log" 2>/dev/null || true
}
for _ in $(seq "$seconds_to_start"); do
  if [ "$(count_ready)" = "$nodes" ] || ! kill -0 "$silos" 2>/dev/null; then
    break
  fi
  sleep 1
done
echo "Silos ready: $(count_ready) of $nodes." >&2

# The shell handles a signal only while it waits for a job in the background.
"$mgmarket" "$@" --cluster "$cluster" &
study=$!
wait "$study"
