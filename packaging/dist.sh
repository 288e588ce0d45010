#!/usr/bin/env bash
# Packs a tree that was installed under STAGE/usr as a tarball and a .deb.
#
#   dist.sh STAGE VERSION OUT
set -euo pipefail
umask 022

stage=$(realpath "$1") version=$2 out=$(realpath -m "$3")
usr=$stage/usr
programs=("$usr"/bin/* "$usr"/libexec/chassis/*)
export SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}

add_manual() {
	local doc=$usr/share/doc/chassis
	mkdir -p "$doc"
	cp -r README.md CONTRIBUTING.md LICENSE docs examples "$doc"
	cp LICENSE "$doc/copyright"
	library_licences >>"$doc/copyright"
}

# The programs hold the code of Go's library and of modules, whose licences must go with it.
library_licences() {
	local module folder file
	{
		echo "Go $(go env GOROOT)"
		go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/chassis ./plugins/... | sort -u
	} | while read -r module folder; do
		for file in "$folder"/{LICEN[CS]E,UNLICENSE,COPYING,NOTICE}*; do
			if [[ -f $file ]]; then
				printf '\n---- %s ----\n\n' "$module"
				cat "$file"
			fi
		done
	done
}

add_completion() {
	"$usr/bin/chassis" completion "$1" | install -D -m 644 /dev/stdin "$usr/share/$2"
}

tarball() {
	local name
	name=chassis-$version-$(go env GOOS)-$(go env GOARCH)
	tar -C "$stage" --sort=name --owner=0 --group=0 --mtime="@$SOURCE_DATE_EPOCH" \
		--transform "s,^usr,$name," -czf "$out/$name.tar.gz" usr
	echo "$out/$name.tar.gz"
}

# dpkg-shlibdeps names the packages of the libraries that the programs link, but only in a source tree.
dependencies() (
	cd "$(mktemp -d "$stage/source.XXXXXX")"
	trap 'rm -rf "$PWD"' EXIT
	mkdir debian
	touch debian/control
	dpkg-shlibdeps --warnings=0 -O "${programs[@]}" | sed -n 's/^shlibs:Depends=//p'
)

deb() {
	local architecture depends
	architecture=$(dpkg --print-architecture)
	mkdir -p "$stage/DEBIAN" # It marks the root of the package for dpkg-shlibdeps.
	depends=$(dependencies)
	install -D -m 644 /dev/stdin "$stage/DEBIAN/control" <<-CONTROL
		Package: chassis
		Version: $version
		Architecture: $architecture
		Maintainer: ${DEBFULLNAME:-The Chassis authors} <${DEBEMAIL:-root@localhost}>
		Installed-Size: $(du -sk "$usr" | cut -f 1)
		Depends: $depends
		Recommends: python3-numpy
		Suggests: gcc, g++, julia, libvdt-dev
		Section: devel
		Priority: optional
		Description: target-aware numerical compiler
		 Chassis compiles a formula over the real numbers to floating-point code for
		 C, AVX, Python, NumPy or Julia, from the most accurate program to the fastest.
	CONTROL
	dpkg-deb --root-owner-group -Zgzip --build "$stage" "$out/chassis_${version}_$architecture.deb" >/dev/null
	echo "$out/chassis_${version}_$architecture.deb"
}

mkdir -p "$out"
strip "${programs[@]}"
add_manual
add_completion bash bash-completion/completions/chassis
add_completion zsh zsh/vendor-completions/_chassis
add_completion fish fish/vendor_completions.d/chassis.fish
chmod -R u+w,go+rX,go-w "$stage"
tarball
if command -v dpkg-shlibdeps >/dev/null; then
	deb
else
	echo "dist: no .deb was built, since dpkg-dev is not installed" >&2
fi
