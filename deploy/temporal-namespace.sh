#!/bin/sh
# Creates TEMPORAL_NAMESPACE at TEMPORAL_ADDRESS unless it is there, and waits until it serves.
# A closed debt's story stays readable for a year.
set -eu

for _ in $(seq 60); do
  if temporal workflow count >/dev/null 2>&1; then exit 0; fi
  # It fails while the server is still starting, and once the namespace exists.
  temporal operator namespace create --namespace "$TEMPORAL_NAMESPACE" --retention 8760h || true
  sleep 1
done
echo "The namespace $TEMPORAL_NAMESPACE did not come up." >&2
exit 1
