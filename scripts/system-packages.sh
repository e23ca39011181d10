#!/bin/sh
# Installs the system packages that Satyapan needs, or prints the command when it may not.
# Usage: system-packages.sh run|test|stack|gettext
set -eu

debian="libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-noto-core fonts-dejavu-core"
debian="$debian tesseract-ocr tesseract-ocr-eng"
python="${PYTHON:-python3}"

has() { command -v "$1" >/dev/null 2>&1; }

stop() {
    printf '\n%s\n\n    %s\n\nThen run make again.\n' "$1" "$2" >&2
    exit 1
}

if [ "$(uname)" = Darwin ]; then
    formulae="pango tesseract"
    [ "$1" = test ] && formulae="$formulae poppler"
    [ "$1" = stack ] && formulae="$formulae postgresql redis seaweedfs"
    [ "$1" = stack ] && ! has npm && formulae="$formulae node"
    case "$1" in stack | gettext) formulae="$formulae gettext" ;; esac
    casks="font-noto-sans font-noto-sans-devanagari font-dejavu"
    [ "$1" = stack ] && ! has soffice && casks="$casks libreoffice"
    # shellcheck disable=SC2086
    has brew && brew list $formulae >/dev/null 2>&1 && brew list --cask $casks >/dev/null 2>&1 && exit 0
    stop "Some system packages are missing. Install them with Homebrew:" \
        "brew install $formulae && brew install --cask $casks"
fi

if ! has apt-get; then
    [ "$1" = gettext ] && ! has xgettext &&
        stop "This system has no apt-get. Install its equivalent of this Debian package:" gettext
    [ "$1" = stack ] && ! { has soffice && has initdb && has redis-server && has npm; } &&
        stop "This system has no apt-get. Install its equivalents of these Debian packages:" \
            "libreoffice-calc postgresql redis-server git npm"
    has tesseract && has fc-list && fc-list | grep -q "Noto Sans Devanagari" && exit 0
    stop "This system has no apt-get. Install its equivalents of these Debian packages:" \
        "$debian poppler-utils chromium"
fi

"$python" -c "import ensurepip" 2>/dev/null ||
    debian="$debian $("$python" -c 'import sys; print("python%d.%d-venv" % sys.version_info[:2])')"
if [ "$1" = test ]; then
    debian="$debian poppler-utils procps"
    # Ubuntu ships Chromium only as a snap, so there the Makefile takes Playwright's build.
    grep -qi '^ID.*ubuntu' /etc/os-release || debian="$debian chromium-headless-shell"
fi
[ "$1" = stack ] && debian="$debian libreoffice-calc postgresql redis-server git"
[ "$1" = stack ] && ! has npm && debian="$debian npm"
case "$1" in stack | gettext) debian="$debian gettext" ;; esac

missing=""
for package in $debian; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q "ok installed" || missing="$missing $package"
done
[ -z "$missing" ] && exit 0

command="apt-get update && apt-get install -y --no-install-recommends$missing"
by_hand="sudo sh -c '$command'"
export DEBIAN_FRONTEND=noninteractive
echo "Installing:$missing"
if [ "$(id -u)" = 0 ]; then
    sh -c "$command" || stop "The install failed. Put right what apt-get reports above, and run:" "$command"
elif has sudo && { sudo -n true 2>/dev/null || { [ -t 0 ] && sudo -v; }; }; then
    sudo sh -c "$command" || stop "The install failed. Put right what apt-get reports above, and run:" "$by_hand"
else
    stop "Some system packages are missing, and this account may not install them. Have this run:" "$by_hand"
fi
