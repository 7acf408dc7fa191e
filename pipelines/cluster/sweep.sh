#!/usr/bin/env bash
# A sweep and `heatprice meters` on a two-worker Ray cluster, logged to MLflow on PostgreSQL, all on 127.0.0.1.
# `make cluster` runs this. Everything is started in a temporary folder, and stopped at the end.
set -euo pipefail

database_port=${DATABASE_PORT:-54329} mlflow_port=${MLFLOW_PORT:-50505} ray_port=${RAY_PORT:-6399}
postgres=$(ls -d /usr/lib/postgresql/*/bin 2>/dev/null | tail -1) || true
[ -x "$postgres/initdb" ] || { echo "PostgreSQL is missing. Run: apt-get install postgresql" >&2; exit 1; }

export MLFLOW_TRACKING_URI=http://127.0.0.1:$mlflow_port
export MLFLOW_DISABLE_TELEMETRY=true MLFLOW_SERVER_ENABLE_JOB_EXECUTION=false RAY_USAGE_STATS_ENABLED=0
export RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER=0  # despite its name, this keeps Ray on loopback on Linux too
RAY_AUTH_TOKEN=$(python -c "import secrets; print(secrets.token_hex(32))")
export RAY_AUTH_TOKEN RAY_AUTH_MODE=token

scratch=$(mktemp -d) servers=()
as_owner() { if [ "$(id -u)" = 0 ]; then runuser -u postgres -- env -C / "$@"; else "$@"; fi; }  # it refuses root
start() { local log=$1; shift; setsid "$@" >"$scratch/$log.log" 2>&1 & servers+=($!); }
await() {
  for _ in $(seq 300); do
    "$@" >/dev/null 2>&1 && return
    for server in "${servers[@]}"; do kill -0 "$server" 2>/dev/null || break 2; done
    sleep 1
  done
  tail -n 20 "$scratch"/*.log >&2; exit 1
}
stop() {
  for server in "${servers[@]}"; do kill -- "-$server" 2>/dev/null || true; done
  wait
  as_owner "$postgres/pg_ctl" --pgdata "$scratch/db" --silent --mode fast stop || true
  rm -rf "$scratch"
}
trap stop EXIT

echo "Starting PostgreSQL and MLflow"
mkdir "$scratch/db"
[ "$(id -u)" != 0 ] || { chmod 711 "$scratch"; chown postgres "$scratch/db"; }
as_owner "$postgres/initdb" --pgdata "$scratch/db" --username mlflow --auth trust >/dev/null
as_owner "$postgres/pg_ctl" --pgdata "$scratch/db" --silent --log "$scratch/db/log" \
  --options "-h 127.0.0.1 -p $database_port -k ''" start
start mlflow mlflow server --host 127.0.0.1 --port "$mlflow_port" --workers 1 \
  --backend-store-uri "postgresql+psycopg://mlflow@127.0.0.1:$database_port/postgres" \
  --artifacts-destination "$scratch/artifacts"
await curl --fail --noproxy '*' "$MLFLOW_TRACKING_URI/health"  # first, as a busy machine makes Ray's start time out

echo "Starting Ray"
export RAY_TMPDIR=$scratch
# With usage statistics off, a Ray head still reports that they are off, and asks cloud metadata addresses where
# it runs. A report address that is no URL stops the first, and a cluster file in its home folder the second.
echo "{}" >"$scratch/ray_bootstrap_config.yaml"
start ray env HOME="$scratch" RAY_USAGE_STATS_REPORT_URL=off \
  python "$(dirname "$0")/ray_nodes.py" "$ray_port"
await grep "Ray is ready" "$scratch/ray.log"

heatprice backtest -m hydra/launcher=ray "hydra.launcher.ray.init.address=127.0.0.1:$ray_port" \
  model=naive,ridge dataset=A,D "backtest.baselines=[]" out=results/cluster

echo; echo "Every meter's forecast, with a worker lost on the way"
python "$(dirname "$0")/meters.py" "127.0.0.1:$ray_port" "${servers[-1]}" results/cluster/meters

echo; echo "Runs in PostgreSQL"
"$postgres/psql" --host 127.0.0.1 --port "$database_port" --username mlflow postgres --command "
  SELECT run.name, run.status, parent.name AS parent FROM runs run
  LEFT JOIN tags ON tags.run_uuid = run.run_uuid AND key = 'mlflow.parentRunId'
  LEFT JOIN runs parent ON parent.run_uuid = tags.value ORDER BY run.start_time"

if [ -n "${KEEP:-}" ]; then
  read -r -p "MLflow is at $MLFLOW_TRACKING_URI, and Ray at 127.0.0.1:$ray_port. Enter stops both. "
fi
