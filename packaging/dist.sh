#!/usr/bin/env bash
# Packs a tree that was installed under STAGE/usr as a tarball and a .deb.
#
#   dist.sh STAGE VERSION OUT
set -euo pipefail
umask 022

stage=$(realpath "$1") version=$2 out=$(realpath -m "$3")
usr=$stage/usr
doc=$usr/share/doc/chassis
programs=("$usr"/bin/* "$usr"/libexec/chassis/*)
export SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}

add_manual() {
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

# As for Debian's own tools, DEBEMAIL may be "Name <address>". The project has no
# address, and the default is in a domain that nobody can own.
maintainer() {
	local name=${DEBFULLNAME:-} address=${DEBEMAIL:-maintainers@chassis.invalid}
	if [[ $address =~ ^(.*[^ ])\ *\<(.*)\>$ ]]; then
		name=${name:-${BASH_REMATCH[1]}} address=${BASH_REMATCH[2]}
	fi
	echo "${name:-The Chassis authors} <$address>"
}

# Debian wants a changelog, compressed manual pages, and no second copy of Apache's licence.
follow_policy() {
	gzip -9n >"$doc/changelog.gz" <<-CHANGELOG
		chassis ($1) unstable; urgency=medium

		  * Chassis $version. The source's Git history lists the changes.

		 -- $(maintainer)  $(date -u -R -d "@$SOURCE_DATE_EPOCH")
	CHANGELOG
	gzip -9n "$usr"/share/man/man1/*.1
	rm "$doc/LICENSE"
	ln -s copyright "$doc/LICENSE" # The README links to it.
	perl -0pi -e 's{^ *Apache License\s+Version 2\.0, January 2004.*?END OF TERMS AND CONDITIONS(\s+APPENDIX.*?limitations under the License\.)?}
		{Under the Apache License, Version 2.0: see /usr/share/common-licenses/Apache-2.0.}gms' "$doc/copyright"
}

deb() {
	local architecture depends number
	number=$("$(dirname "$0")/debian-version.sh" "$version")
	follow_policy "$number"
	architecture=$(dpkg --print-architecture)
	mkdir -p "$stage/DEBIAN" # It marks the root of the package for dpkg-shlibdeps.
	depends=$(dependencies)
	install -D -m 644 /dev/stdin "$stage/DEBIAN/control" <<-CONTROL
		Package: chassis
		Version: $number
		Architecture: $architecture
		Maintainer: $(maintainer)
		Installed-Size: $(du -sk "$usr" | cut -f 1)
		Depends: $depends
		Recommends: python3-numpy
		Suggests: gcc, g++, gfortran, julia, libvdt-dev, nodejs, python3-scipy, rustc, rustfmt
		Section: devel
		Priority: optional
		Description: target-aware numerical compiler
		 Chassis compiles a formula over the real numbers to floating-point code for
		 C, AVX, AVX-512, Python, NumPy, SciPy, Julia, Go, Rust, JavaScript or Fortran,
		 from the most accurate to the fastest.
	CONTROL
	dpkg-deb --root-owner-group -Zgzip --build "$stage" "$out/chassis_${number}_$architecture.deb" >/dev/null
	echo "$out/chassis_${number}_$architecture.deb"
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
