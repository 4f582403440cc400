# shellcheck shell=bash
# The two ARM packages, on Debian's arm64 JRE under an emulator.
# shellcheck source=packaging/checks/common.sh
. "${root:?}/packaging/checks/common.sh"
need qemu-user-static

system=$work/debian-arm64
unpack_debian "$system" arm64 bookworm openjdk-17-jre-headless
# Links in the JRE lead to /etc, which must be the unpacked one.
find "$system/usr/lib/jvm" -type l -lname '/etc/*' | while read -r link; do
  ln -sfn "$system$(readlink "$link")" "$link"
done

# A Java for the launcher, which needs no binfmt_misc. The Pi 3 has this processor, and the Nano its instructions.
jre=$system/usr/lib/jvm/java-17-openjdk-arm64
export JAVA_HOME=$work/emulated-java
mkdir -p "$JAVA_HOME/bin"
printf '#!/usr/bin/env bash\nexec qemu-aarch64-static -cpu cortex-a53 -L %q %q "$@"\n' "$system" "$jre/bin/java" \
  >"$JAVA_HOME/bin/java"
chmod +x "$JAVA_HOME/bin/java"
# With no temporary folder, a library that is still unpacked at run time cannot load.
export RWAVE_JAVA_OPTS="-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=/nonexistent"

# with_bus COMMAND...: shows it a plain file as /dev/i2c-1, so Pi4J's library loads, and reaches its first ioctl.
with_bus() {
  unshare --mount sh -ec 'mount -t tmpfs tmpfs /mnt; cp -a /dev/null /dev/random /dev/urandom /mnt; : >/mnt/i2c-1
    mount --move /mnt /dev; mount -t tmpfs tmpfs /sys/bus; mkdir -p /sys/bus/i2c/devices/i2c-1; exec "$@"' sh "$@"
}
printf '[adc]\ndriver = "ads1115"\n[mqtt]\nbroker = "embedded"\n' >"$work/i2c.toml"

# check_platform PLATFORM WHAT-RUNS-THE-MODEL
check_platform() {
  local rwave=$work/$1/usr/bin/rwave report
  "$rwave" detect "${record:?}" >"$work/$1.csv"
  same_beats "$1 under qemu" "$work/$1.csv"
  report=$(with_bus "$rwave" doctor --config "$work/i2c.toml" --state-dir "$work" || true)
  [[ $report == *aarch64* && $report == *"$2"* ]] || fail "$1 does not run on $2: $report"
  [[ $report == *"No chip answers on I2C 1"* ]] || fail "$1 does not reach the I2C bus: $report"
  pass "$1 runs the model on $2, and Pi4J's I2C library loads"
}

check_platform arm64 "xnnpack, with TensorFlow Lite 2.21"
check_platform nano "none, with TensorFlow Lite 2.12"
