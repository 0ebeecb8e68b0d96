# How the JVM is started, for both the checkout's ./dnsbl and a distribution's bin/dnsbl.
# The caller sets jar, conf_dir and data_dir, and then calls run_dnsbl "$@".

java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") || {
  echo "dnsbl: Java is missing; install Java 17 or later, or set JAVA_HOME" >&2
  exit 1
}
archive=${jar%.jar}.jsa

# The archive fits only the Java and the jars that it was made from.
archive_is_current() {
  [ -e "$archive.java" ] && [ "$archive.java" -ef "$java" ] && [ "$archive" -nt "$java" ] || return 1
  local file
  for file in "$jar" "${jar%/*}"/lib/james-dnsbl-*.jar; do
    [ "$archive" -nt "$file" ] || return 1
  done
}

# Class Data Sharing halves the time to start. The demo shows which classes a server needs.
make_class_archive() {
  "$java" -XX:TieredStopAtLevel=1 -XX:DumpLoadedClassList="$archive.classes" -jar "$jar" demo >/dev/null &&
    "$java" -Xshare:dump -XX:SharedClassListFile="$archive.classes" -XX:SharedArchiveFile="$archive.new" \
      -cp "$jar" >/dev/null &&
    chmod a+r "$archive.new" && mv -f "$archive.new" "$archive" && ln -sf "$java" "$archive.java"
  local status=$?
  rm -f "$archive.classes" "$archive.new"
  return $status
}

run_dnsbl() {
  # The heap may grow to 512 MB, unless JAVA_OPTS or JAVA_TOOL_OPTIONS gives an -Xmx.
  local options=(-XX:MaxRAM=1g -XX:MaxRAMPercentage=50 -XX:+ExitOnOutOfMemoryError -XX:-UsePerfData
    -XX:NewSize=24m -Dio.netty.leakDetection.level=disabled -Dio.netty.recycler.maxCapacityPerThread=0
    -Xlog:disable -Xlog:all=error:stderr -Ddnsbl.conf-dir="$conf_dir" -Ddnsbl.data-dir="$data_dir")
  case "${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-}" in
    *-XX:+Use*GC*) ;;
    *) options+=(-XX:+UseSerialGC) ;;
  esac
  if [ "${1:-}" = serve ]; then
    # With less inlining, the optimising compiler is done sooner and its code is as fast: see docs/performance.md.
    options+=(-XX:Tier3DelayOn=1 -XX:Tier3DelayOff=0 -XX:MaxInlineLevel=4 -XX:FreqInlineSize=60 -XX:InlineSmallCode=500)
  else
    # The other commands end before that compiler pays off.
    options+=(-XX:TieredStopAtLevel=1)
  fi
  case "${1:-}" in
    # Moving the archive to a random address takes 0.1 s. It guards against hostile input, and these read none.
    check | -c | --version | --help) options+=(-XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0) ;;
  esac
  if archive_is_current; then options+=(-XX:SharedArchiveFile="$archive"); fi
  # shellcheck disable=SC2086 # JAVA_OPTS holds several words.
  exec "$java" "${options[@]}" ${JAVA_OPTS:-} -jar "$jar" "$@"
}
