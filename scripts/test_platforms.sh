#!/usr/bin/env bash
# Run the suites on other platforms. Needs root.
# Usage: test_platforms.sh [oldest] [engine] [plugin] [desktop] [windows]
#   oldest                   The engine's and the plugin's suites on Python 3.9 with the oldest supported libraries.
#   engine, plugin, desktop  That suite on QGIS 3.44.
#   windows                  The engine's suite on Windows Python under Wine.
# All but the first run in a Debian 13 root, which is made on first use (about 5 GB).
# ROOT chooses its folder, and MIRROR a Debian mirror.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
root=${ROOT:-/var/tmp/liqmap-debian13}
[ $# -gt 0 ] || set -- oldest engine plugin desktop windows

status=0
parts=()
for part in "$@"; do
  if [ "$part" = oldest ]; then bash "$checkout/scripts/test_oldest.sh" || status=1; else parts+=("$part"); fi
done
[ ${#parts[@]} -gt 0 ] || exit "$status"

if [ ! -x "$root/usr/bin/apt-get" ]; then
  command -v debootstrap >/dev/null || { apt-get update -qq && apt-get install -y -qq debootstrap; }
  debootstrap --variant=minbase --include=ca-certificates trixie "$root" ${MIRROR:+"$MIRROR"}
fi

# The root reaches packages as this machine does.
mkdir -p "$root/etc/ssl/certs"
for file in /etc/resolv.conf /etc/hosts /etc/pip.conf /etc/ssl/certs/ca-certificates.crt; do
  [ ! -f "$file" ] || cp -L "$file" "$root$file"
done

grep -qs trixie-backports "$root/etc/apt/sources.list" ||
  sed -i 'p; s/ trixie / trixie-backports /' "$root/etc/apt/sources.list"

copy=$root/src/liqmap
mkdir -p "$copy"
find "$copy" -mindepth 1 -maxdepth 1 ! -name '.venv*' -exec rm -rf {} +
(cd "$checkout" && git ls-files -z --cached --others --exclude-standard | tar --null --ignore-failed-read -T - -c) | tar -x -C "$copy"
git init -q "$copy"
[ ! -d "$checkout/../shared" ] || [ -d "$root/src/shared" ] || cp -r "$checkout/../shared" "$root/src/shared"

# In a mount namespace of its own, so that nothing stays mounted.
unshare --mount bash -c '
  root=$1; shift
  mount -t proc proc "$root/proc"
  mount --rbind /dev "$root/dev"
  mount --rbind /sys "$root/sys"
  exec chroot "$root" /usr/bin/env PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 bash /src/liqmap/scripts/test_in_debian13.sh "$@"
' - "$root" "${parts[@]}" || status=1
exit "$status"
