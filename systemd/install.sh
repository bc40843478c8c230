#!/usr/bin/env bash
# Installs or upgrades zipsort as a service on Raspberry Pi OS Bookworm or Trixie.
# It can be run again at any time: configuration and journal are left as they are.
set -euo pipefail
umask 022

here=$(cd "$(dirname "$0")" && pwd)
# Tests install below another root.
root=${ZIPSORT_ROOT:-}
venv=$root/opt/zipsort
config=$root/etc/zipsort/zipsort.toml
python=$root/usr/bin/python3

step() { printf '\n== %s\n' "$1"; }
fail() { echo "install.sh: $1" >&2; exit 1; }

[[ $(id -u) == 0 ]] || fail "this needs root; run: sudo $0"
"$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
    fail "Python 3.11 or later is needed; use Raspberry Pi OS Bookworm or Trixie"

step "System packages"
# picamera2 has to match the system's libcamera, so it comes from apt and never from pip.
apt-get update
apt-get install --yes --no-install-recommends \
    python3-venv python3-numpy python3-picamera2 python3-gpiozero python3-lgpio ||
    fail "apt could not install these; python3-picamera2 exists on Raspberry Pi OS only"

step "zipsort in $venv"
# After an upgrade of the system, the old environment's packages are for another Python.
series=$("$python" -c 'import sys; print("python%d.%d" % sys.version_info[:2])')
[[ -d $venv/lib/$series/site-packages/pip ]] ||
    "$python" -m venv --clear --system-site-packages "$venv"
# A newer OpenCV would pull in a newer numpy, under which picamera2 no longer loads.
numpy=$("$python" -I -c 'import numpy; print(numpy.__version__)')
"$venv/bin/python" -m pip install --disable-pip-version-check \
    "numpy==$numpy" "$(dirname "$here")[desk,mqtt]"
"$venv/bin/python" -I -c 'import cv2, picamera2, zipsort' ||
    fail "the libraries do not load together; remove $venv and run this again"
mkdir -p "$root/usr/local/bin"
ln -sfn "$venv/bin/zipsort" "$root/usr/local/bin/zipsort"

step "User, configuration and services"
id zipsort &>/dev/null || useradd --system --user-group --no-create-home \
    --home-dir /var/lib/zipsort --shell /usr/sbin/nologin zipsort
for group in video gpio lp dialout; do
    groupadd --force --system "$group"
    usermod --append --groups "$group" zipsort
done
[[ -e $config ]] || install -D --mode 644 "$here/zipsort.toml" "$config"
install -D --mode 644 --target-directory "$root/etc/systemd/system" "$here"/*.service
systemctl daemon-reload
systemctl enable zipsort.service
systemctl try-restart zipsort-desk.service
systemctl restart zipsort.service || echo "The service has not started; the check below says why."

cat <<NEXT

zipsort is installed. Its configuration is $config.
Test it:   cd /tmp && sudo -u zipsort zipsort check --config $config
Watch it:  journalctl --follow --unit zipsort
NEXT
