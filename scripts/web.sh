#!/usr/bin/env bash
# Checks the project's JavaScript. It needs Node 18.18 or later, and npm.
#
#   web.sh setup   installs TypeScript and ESLint among the other linters, unless they are there
#   web.sh lint    runs both
set -euo pipefail
cd "$(dirname "$0")/.."

# They are pinned, so that a new release of one cannot fail an old commit.
packages=(typescript@7.1.2 eslint@9.39.5 @eslint/js@9.39.5 @types/node@20.19.43)
folder=$(dirname "$(scripts/setup.sh tools)")/web
modules=$folder/node_modules

die() { echo "web: $*" >&2; exit 1; }
installed() { [[ $(cat "$folder/installed" 2>/dev/null) == "${packages[*]}" ]]; }

setup() {
	mkdir -p "$folder"
	# Two clones may be set up at once.
	exec 9>"$folder/lock"
	if command -v flock >/dev/null; then flock 9; fi
	installed && return
	echo "web: installing ${packages[*]}" >&2
	npm install --prefix "$folder" --save-exact --ignore-scripts --no-audit --no-fund --loglevel error "${packages[@]}" >&2
	echo "${packages[*]}" >"$folder/installed"
}

# scripts lists the files with an ending, but for the inputs of tests.
scripts() {
	find . \( -path ./build -o -path ./dist -o -name .git -o -name testdata -o -name node_modules \) -prune -o -name "*.$1" -print
}

types() {
	"$modules/.bin/tsc" --noEmit --allowJs --checkJs --strict --target es2023 "$@"
}

# A .js file runs in a browser, and an .mjs file in Node.
lint() {
	installed || die "the linters are missing: run scripts/web.sh setup"
	local browser node
	mapfile -t browser < <(scripts js)
	mapfile -t node < <(scripts mjs)
	types --module esnext --moduleResolution bundler --lib es2023,dom,dom.iterable "${browser[@]}"
	if ((${#node[@]})); then
		types --module nodenext --lib es2023 --skipLibCheck --typeRoots "$modules/@types" --types node "${node[@]}"
	fi
	NODE_PATH=$modules "$modules/.bin/eslint" --config scripts/eslint.config.cjs --max-warnings 0 "${browser[@]}" "${node[@]}"
}

case ${1-} in
setup) setup ;;
lint) lint ;;
*) die "usage: web.sh setup|lint" ;;
esac
