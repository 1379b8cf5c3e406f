#!/usr/bin/env bash
# Installs what is missing from the named groups of packages.txt: build, test, lint or arm.
# Where it cannot (not Debian, or neither root nor sudo), it names the packages and carries on,
# since modules or another package manager may have provided them.
# With --check it installs nothing, and fails if a package is missing.
set -euo pipefail

wanted=()
missing=()
while read -r group package description; do
    [[ -n $group && " $* " == *" $group "* ]] || continue
    wanted+=("$description ($package)")
    status=$(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) || true
    [[ $status == installed ]] || missing+=("$package")
done <"$(dirname "${BASH_SOURCE[0]}")/packages.txt"

if ((${#wanted[@]} == 0)); then
    echo "usage: $0 [--check] [build] [test] [lint] [arm]" >&2
    exit 2
fi
((${#missing[@]} > 0)) || exit 0
[[ $1 != --check ]] || exit 1

offer_conda() {
    echo "Or install micromamba, which needs no root, and jobs/quickstart.sh will use it." >&2
}

if ! grep -qsx 'ID=debian' "${GRIDMEND_OS_RELEASE:-/etc/os-release}"; then
    echo "This is not Debian, so nothing is installed. These are needed (see docs/install.md):" >&2
    printf '  %s\n' "${wanted[@]}" >&2
    offer_conda
    exit 0
fi

as_root=()
if (($(id -u) != 0)); then
    as_root=(sudo)
    if ! sudo true; then
        echo "Without root, nothing is installed. Ask for this, or see docs/install.md:" >&2
        echo "  apt-get install ${missing[*]}" >&2
        offer_conda
        exit 0
    fi
fi
echo "Installing ${missing[*]}" >&2
apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
"${apt[@]}" update || echo "Some package lists are out of date; trying with those at hand." >&2
"${apt[@]}" install --yes --no-install-recommends "${missing[@]}"
