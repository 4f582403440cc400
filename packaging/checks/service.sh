# shellcheck shell=bash
# The life of the amd64 package under a real systemd. installed.sh runs this inside its throwaway system.
cd /opt/check || exit
# shellcheck source=packaging/checks/common.sh
. common.sh
trap '[ $? = 0 ] || journalctl --no-pager --unit rwave --lines 40' EXIT

property() {
  systemctl show --value --property "$1" rwave
}

has() {
  [ "$(property "$1")" = "$2" ]
}

await_beats() {
  mosquitto_sub -h 127.0.0.1 -t 'rwave/bed/beat/settled' -C "$1" -W 120 >beats || fail "no beats came"
  grep -q '"origin":"detected"' beats || fail "no beat was detected: $(cat beats)"
}

start_to_first_sample_ms() {
  local sampled_us
  sampled_us=$(journalctl --output cat "_PID=$(property MainPID)" | sed -n 's/^first sample at \(.*\) us/\1/p')
  echo $(((${sampled_us:?} - $(property InactiveExitTimestampMonotonic)) / 1000))
}

dpkg --install rwave_*.deb >/dev/null
[ -z "$(systemd-analyze verify rwave.service 2>&1)" ] || fail "$(systemd-analyze verify rwave.service 2>&1)"
systemctl start rwave
if ! { has UnitFileState enabled && has ActiveState inactive && has ConditionResult no && has NRestarts 0; }; then
  fail "the service does not wait for its configuration"
fi
pass "a fresh installation is enabled, clean to systemd-analyze, and does not start"

runuser -u rwave -- rwave doctor >report
grep -q 'This machine has no ADC' report || fail "doctor said: $(cat report)"
runuser -u rwave -- rwave demo --seconds 8 >messages 2>/dev/null
grep -q beat/settled messages || fail "the demo gave no beats"
pass "doctor and demo work as the user rwave"

printf '[adc]\ndriver = "mcp9999"\n' >/etc/rwave/rwave.toml
if systemctl start rwave 2>/dev/null || ! has ExecMainStatus 2 || ! has ActiveState failed; then
  fail "a bad configuration does not stop the service for good"
fi
pass "a bad configuration is not tried again"

systemd-run --quiet --unit broker mosquitto
echo LD_PRELOAD=/opt/check/spidev.so >/etc/default/rwave
grep -v '^lo_' /usr/share/rwave/board-config/pi-mcp3008.toml >/etc/rwave/rwave.toml
printf '[mqtt]\ndevice_id = "bed"\n' >>/etc/rwave/rwave.toml
systemctl start --no-block rwave
await "a missing ADC to be tried again" has SubState auto-restart
install -m 660 -g spi /dev/null /dev/spidev0.0
await_beats 5
pass "an ADC that comes late is found, and its beats reach Mosquitto from inside the sandbox"

times=()
for _ in 1 2 3 4 5; do
  systemctl restart rwave
  await_beats 2
  times+=("$(start_to_first_sample_ms)")
done
echo "measured: from start to the first sample: ${times[*]} ms"

# These outlast the watchdog's 30 s, and warm the JVM up.
pid=$(property MainPID)
await_beats 50
grep -Eq '"rr_ms":(79|80)[0-9]\.' beats || fail "the beats are not the chip's: $(cat beats)"
has MainPID "$pid" || fail "the watchdog was not fed"
cpu_ticks() { awk '{ print $14 + $15 }' "/proc/$pid/stat"; }
before=$(cpu_ticks)
sleep 20
echo "measured: $(awk "BEGIN { print ($(cpu_ticks) - $before) * 100 / $(getconf CLK_TCK) / 20 }")% of one core"
awk '/^VmHWM/ { printf "measured: %.1f MB resident at the peak\n", $2 / 1024 }' "/proc/$pid/status"
[ "$(stat -c %U "/proc/$pid")" = rwave ] || fail "the service is not its own user"

kill -STOP "$pid"
await "the watchdog to bite" has Result watchdog
await_beats 2
pass "the watchdog is fed while the service runs, and restarts it when it hangs"

install -D -m 644 /usr/share/rwave/accelerator.conf /etc/systemd/system/rwave.service.d/accelerator.conf
install -D /opt/check/spidev.so /usr/local/lib/rwave/libteflon.so
systemctl daemon-reload
systemctl restart rwave
await_beats 2
[[ $(journalctl --unit rwave) == *"teflon does not work, so rwave uses xnnpack"*"it lacks tflite_plugin"* ]] ||
  fail "the accelerator was not tried"
pass "an accelerator's trial runs inside the sandbox, and one that fails is only a warning"

systemctl stop rwave
if ! has Result success || ! has ExecMainStatus 0; then
  fail "SIGTERM did not end the service with status 0"
fi
pass "SIGTERM ends it with status 0"

runuser -u rwave -- env LD_PRELOAD=/opt/check/spidev.so rwave doctor >report 2>/dev/null || fail "$(cat report)"
[[ $(cat report) =~ ok\ +chip.*ok\ +broker.*disk\ +/var/lib/rwave\ can ]] || fail "doctor said: $(cat report)"
pass "doctor finds the service's chip, broker and state folder"
cat report

find /var/lib/rwave/recordings /etc/rwave -type f -exec sha256sum {} + >kept
grep -q recordings kept || fail "the service recorded nothing"
dpkg --install rwave_*.deb >/dev/null
await_beats 2
for step in --remove --purge; do
  dpkg "$step" rwave >/dev/null
  sha256sum --check --quiet kept || fail "dpkg $step lost a file"
done
if pgrep --uid rwave || [ -e /usr/lib/rwave ]; then
  fail "something is left after a purge"
fi
pass "an upgrade starts it again; upgrade, removal and purge keep the configuration and the recordings"
