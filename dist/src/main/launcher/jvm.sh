# How the JVM is started, for both the checkout's ./dnsbl and a distribution's bin/dnsbl.
# The caller sets jar, cache, conf_dir and data_dir, and then calls run_dnsbl "$@".

find_java() {
  java=${JAVA_HOME:+$JAVA_HOME/bin/}java
  if ! command -v "$java" >/dev/null; then
    echo "dnsbl: $java is missing; install Java 17 or later, or set JAVA_HOME" >&2
    exit 1
  fi
}

run_dnsbl() {
  find_java
  # The heap may grow to 512 MB, unless JAVA_OPTS or JAVA_TOOL_OPTIONS gives an -Xmx.
  # shellcheck disable=SC2086 # JAVA_OPTS holds several words.
  exec "$java" -XX:+UseSerialGC -XX:MaxRAM=1g -XX:MaxRAMPercentage=50 -XX:TieredStopAtLevel=1 -XX:+ExitOnOutOfMemoryError \
    -Ddnsbl.conf-dir="$conf_dir" -Ddnsbl.data-dir="$data_dir" ${JAVA_OPTS:-} -jar "$jar" "$@"
}
