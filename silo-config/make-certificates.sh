#!/bin/sh
# Makes a cluster's authority in the current folder, unless it is there, and a certificate for each name given.
# Keep authority.key off the cluster: whoever has it can admit anyone.
set -eu
umask 077
key="-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes"
[ -f authority.pem ] || openssl req -x509 $key -days 3650 -subj "/CN=mgmarket authority" -keyout authority.key -out authority.pem
for name in "$@"; do
  openssl req -x509 $key -days 825 -subj "/CN=$name" -CA authority.pem -CAkey authority.key -keyout "$name.key" -out "$name.pem" \
    -addext "basicConstraints=critical,CA:FALSE" -addext "extendedKeyUsage=serverAuth,clientAuth" -addext "subjectAltName=DNS:$name"
done
