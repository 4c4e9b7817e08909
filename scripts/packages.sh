# Sourced by the scripts that need Debian's packages.
# shellcheck shell=bash

# Installs those of the packages that are lacking. It asks before it calls sudo, unless CI is set.
need_packages() {
    command -v dpkg-query >/dev/null || return 0
    local lacking=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get) package answer=
    for package; do
        # A package has a line for each of its architectures.
        [[ $(dpkg-query --show --showformat '${db:Status-Status}\n' "$package" 2>/dev/null) =~ (^|$'\n')installed ]] ||
            lacking+=("$package")
    done
    ((${#lacking[@]})) || return 0

    echo "$0 needs ${lacking[*]}" >&2
    if ((EUID != 0)); then
        apt=(sudo "${apt[@]}")
        if [[ -z ${CI:-} ]]; then
            [[ ! -t 0 ]] || read -r -p "Install them with sudo apt-get? [y/N] " answer || true
            if [[ $answer != [yY]* ]]; then
                echo "$0: nothing was installed. To do it yourself: sudo apt-get install ${lacking[*]}" >&2
                exit 1
            fi
        fi
    fi
    "${apt[@]}" update >&2
    "${apt[@]}" install --yes --no-install-recommends "${lacking[@]}" >&2
}
