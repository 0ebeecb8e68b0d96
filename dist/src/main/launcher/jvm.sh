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

# Whether these arguments run the server. It reads them as ShortFlags does: options may come before the command, and
# -d or -t with no command means serve.
is_serve() {
  local implied=1
  while (($#)); do
    case $1 in
      --conf-dir | --data-dir) shift ;;
      -d | -t) implied=0 && shift ;;
      -[dt][0-9]*) implied=0 ;;
      -c | -e | -s) return 1 ;;
      -*) ;;
      serve) return 0 ;;
      *) return 1 ;;
    esac
    shift || break
  done
  return $implied
}

# From Java 23 on, Netty's and Guice's use of sun.misc.Unsafe draws a warning unless it is allowed by name.
java_version() {
  local home key value
  home=$(readlink -f "$java")
  [ -r "${home%/bin/java}/release" ] || return 0
  while IFS='="' read -r key _ value; do
    if [ "$key" = JAVA_VERSION ]; then echo "${value%%[!0-9]*}"; fi
  done <"${home%/bin/java}/release"
}

run_dnsbl() {
  # The heap may grow to 512 MB, unless JAVA_OPTS or JAVA_TOOL_OPTIONS gives an -Xmx. It starts at 200 MB, since
  # each collection stops all threads, and a smaller heap needs more of them.
  local options=(-XX:MaxRAM=1g -XX:MaxRAMPercentage=50 -XX:+ExitOnOutOfMemoryError -XX:-UsePerfData
    -XX:InitialRAMPercentage=20 -Dio.netty.leakDetection.level=disabled -Dio.netty.recycler.maxCapacityPerThread=0
    -Xlog:disable -Xlog:all=error:stderr -Ddnsbl.conf-dir="$conf_dir" -Ddnsbl.data-dir="$data_dir")
  case "${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-}" in
    *-XX:+Use*GC*) ;;
    *) options+=(-XX:+UseSerialGC) ;;
  esac
  if (($(java_version) + 0 >= 23)); then options+=(--sun-misc-unsafe-memory-access=allow); fi
  if is_serve "$@"; then
    # Starting early and inlining less, the optimising compiler is done sooner: see docs/performance.md.
    options+=(-XX:Tier3DelayOn=1 -XX:Tier3DelayOff=0 -XX:MaxInlineLevel=4 -XX:FreqInlineSize=60 -XX:InlineSmallCode=500
      -XX:Tier4InvocationThreshold=800 -XX:Tier4MinInvocationThreshold=200 -XX:Tier4CompileThreshold=2000)
  else
    # The other commands end before that compiler pays off.
    options+=(-XX:TieredStopAtLevel=1)
  fi
  if archive_is_current; then options+=(-XX:SharedArchiveFile="$archive"); fi
  # shellcheck disable=SC2086 # JAVA_OPTS holds several words.
  exec "$java" "${options[@]}" ${JAVA_OPTS:-} -jar "$jar" "$@"
}
