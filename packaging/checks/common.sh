# shellcheck shell=bash
# Sourced by each check, with $root, $work and $record set, and need() defined.
set -euo pipefail

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

pass() {
  echo "ok: $*"
}

# await WHAT COMMAND...: waits for the command to succeed.
await() {
  local what=$1 deadline=$((SECONDS + 120))
  shift
  until "$@" >/dev/null 2>&1; do
    [ $SECONDS -lt $deadline ] || fail "waited in vain for $what"
    sleep 0.1
  done
}

# same_beats WHAT FILE: the beat list has the beats of x86-64 with XNNPACK, each to within one sample.
same_beats() {
  local result
  result=$(paste -d, "${work:?}/expected.csv" "$2" | awk -F, '
    NR > 1 { apart = $2 - $7; if ($4 != $9 || apart * apart > 1) wrong++; if (apart) moved++ }
    END { printf "%d beats, %d moved by a sample, %d wrong", NR - 1, moved, wrong; exit wrong || NR < 2 }') ||
    fail "$1: $result"
  pass "$1: $result"
}

# unpack_debian FOLDER ARCHITECTURE SUITE PACKAGE...: unpacks them and all that they need, and installs nothing.
unpack_debian() {
  local folder=$1 architecture=$2 suite=$3 state=$1.apt mirror deb
  shift 3
  [ ! -e "$folder/complete" ] || return 0
  mkdir -p "$state"/{lists,archives}/partial
  apt-get update -qq
  # shellcheck disable=SC2016 # apt fills it in.
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Codename: bookworm' 'Label: Debian' | sed -n 1p)
  printf "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] %s %s main\n" \
    "$mirror" bookworm "$mirror" bookworm-backports >"$state/sources.list"
  : >"$state/status"
  local apt=(apt-get -qq -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture"
    -o "Dir::State::Lists=$state/lists" -o "Dir::State::Status=$state/status" -o "Dir::Cache=$state"
    -o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=/dev/null -o APT::Sandbox::User=root)
  "${apt[@]}" update
  "${apt[@]}" install --download-only --no-install-recommends --target-release "$suite" "$@"
  for deb in "$state"/archives/*.deb; do
    dpkg-deb --extract "$deb" "$folder"
  done
  rm -rf "$state"
  touch "$folder/complete"
}
