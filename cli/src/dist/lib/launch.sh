# shellcheck shell=sh
# Starts the JVM, for bin/nadir and for the checkout's launcher. They source this file with $root
# (which holds the examples), $lib (this folder) and $jar set, and call launch.

fail() {
  echo "nadir: $1" >&2
  exit 2
}

java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") && [ -x "$java" ] ||
  fail "Java 17 or newer is needed: install it or set JAVA_HOME"

# A class-data archive halves the start-up time. It fits one JVM and one jar at one path, so its
# name is a checksum of those. The first form of stat is GNU's, and the second that of BSD.
checksum() {
  { stat -L -c '%n %i %s %Y' "$java" "$jar" || stat -L -f '%N %i %z %m' "$java" "$jar" ||
    ls -lLi "$java" "$jar"; } 2>/dev/null | cksum
}

# Makes the file $draft. Runs that start together each rename a draft of their own into place.
begin_draft() {
  umask 077
  draft=$(mktemp "$stem.XXXXXX") || exit
  trap 'rm -f "$draft"' EXIT
  trap 'exit 1' HUP INT TERM
}

# Java 17 archives no class of a jar whose path has a character that a URL escapes, such as a space.
is_plain() {
  case $1 in *[!A-Za-z0-9/._+@-]*) return 1 ;; esac
}

copy_jar() (
  begin_draft
  cp -p "$jar" "$draft" && mv -f "$draft" "$stem.jar"
)

# Records the classes of a typical run.
train() (
  begin_draft
  # An empty archive records that this JVM cannot make one, so that later runs do not try again.
  "$java" "@$lib/jvm.options" "-XX:ArchiveClassesAtExit=$draft" -jar "$jar" \
    fit "$root/examples/synthetic.csv" --json || { rm -f "$draft" && touch "$draft"; }
  mv -f "$draft" "$stem.jsa"
  # Upgrades leave old archives behind, so only the newest six are kept.
  cd "${stem%/*}" || exit
  # shellcheck disable=SC2012 # The names are plain.
  ls -t nadir-*.jsa | tail -n +7 | while read -r old; do rm -f "${old%.jsa}".*; done
)

# Sets $sharing to the flag for an archive in this folder, which it makes first if it can.
share_classes() {
  sum=$(checksum)
  stem=$1/nadir-${sum%% *}
  if ! is_plain "$jar" && is_plain "$stem" && { [ -f "$stem.jar" ] || copy_jar 2>/dev/null; }; then
    jar=$stem.jar
  fi
  [ -e "$stem.jsa" ] || train </dev/null >/dev/null 2>&1 || true
  if [ -s "$stem.jsa" ] && [ -r "$stem.jsa" ]; then sharing=-XX:SharedArchiveFile=$stem.jsa; fi
}

# Takes the folder for class-data archives, or "" if there is none, and the command's arguments.
launch() {
  sharing=
  # The JVM would read a colon as the end of the archive's path.
  case $1 in '' | *:*) ;; *) share_classes "$1" ;; esac
  shift

  # Huge pages speed up passes over a large matrix. Only Linux knows the flag.
  pages=
  if [ -d /sys/kernel/mm/transparent_hugepage ]; then pages=-XX:+UseTransparentHugePages; fi
  terminal=false
  if [ -t 2 ]; then terminal=true; fi
  # shellcheck disable=SC2086 # NADIR_JAVA_OPTIONS is a list of words.
  exec "$java" "@$lib/jvm.options" $pages ${sharing:+"$sharing"} -Dnadir.terminal=$terminal \
    ${NADIR_JAVA_OPTIONS:-} -jar "$jar" "$@"
}
