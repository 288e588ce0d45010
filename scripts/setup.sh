#!/usr/bin/env bash
# Installs what Chassis needs, and skips what is already there.
#
#   setup.sh c          what the command and the target `c` need
#   setup.sh backends   that, and the back ends of all targets
#   setup.sh all        that, and the linters and the tools of the tests
#   setup.sh env        prints export lines for the back ends in place
#   setup.sh tools      prints the folder of the linters and the tools of the tests
#
# What apt does not provide goes into one folder per user, which clones share.
set -euo pipefail

data=${XDG_DATA_HOME:-$HOME/.local/share}/chassis
fdlibm=$data/fdlibm/libfdlibm.so
julia=$data/julia/julia
tools=$data/tools

golangci_lint=2.12.2
python_tools=(ruff==0.17.8 mypy==2.5.0 numpy==2.4.6 ml_dtypes==0.7.0)

# The tests also run the Julia that users have, and the oldest Python that the manual allows.
current_julia=1.12
oldest_python=3.9

say() { echo "setup: $*" >&2; }
die() { say "$*"; exit 1; }

as_root() {
	if ((EUID == 0)); then
		"$@"
	elif command -v sudo >/dev/null; then
		sudo "$@"
	else
		die "cannot become root to run: $*"
	fi
}

# packages installs Debian packages. Without apt, it can only name them.
packages() {
	if ! command -v apt-get >/dev/null; then
		say "there is no apt here; install your system's packages for: $*"
		return
	fi
	local name missing=()
	for name; do
		[[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null) == installed ]] || missing+=("$name")
	done
	((${#missing[@]})) || return 0
	say "installing ${missing[*]}"
	# One unreachable third-party source must not stop the others from serving.
	as_root apt-get update -qq >&2 || say "some package lists are stale"
	as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get install -y -qq -o DPkg::Lock::Timeout=300 --no-install-recommends "${missing[@]}" >&2
}

# Sun's library is built from newlib's copy of it. The shared object appears
# last, so an interrupted build is done again.
setup_fdlibm() {
	[[ -f $fdlibm ]] && return
	packages newlib-source xz-utils
	local archives=(/usr/src/newlib/newlib-*.tar.xz) work=$data/fdlibm/work
	[[ -f ${archives[0]} ]] || die "fdlibm needs newlib's source in /usr/src/newlib"
	say "building fdlibm"
	rm -rf "$work"
	mkdir -p "$work"
	tar -xf "${archives[0]}" -C "$work" --strip-components=2 --wildcards '*/newlib/libm/*' '*/newlib/libc/include/*'
	(
		cd "$work"
		cat >shim.c <<-'C'
			/* What fdlibm expects of newlib's libc. Nothing reads this errno. */
			static int error;
			int *__errno(void) { return &error; }
			/* lgamma stores its sign in here. */
			static long long state[512];
			void *_impure_ptr = state;
			/* The processor's square root gives the same bits, hundreds of times sooner. */
			double __ieee754_sqrt(double x) { return __builtin_sqrt(x); }
		C
		rm libm/math/e_sqrt.c
		cc -w -O2 -ffp-contract=off -fno-math-errno -fno-builtin -fno-strict-aliasing -fPIC -shared \
			-D_IEEE_LIBM -D__OBSOLETE_MATH=1 -D_COMPILING_NEWLIB -Ilibc/include -Ilibm/common \
			-Wl,-Bsymbolic -Wl,-soname,libfdlibm.so -o libfdlibm.so shim.c libm/math/{e,er,k,s,w}_*.c \
			libm/common/s_{cbrt,expm1,log1p,scalbn,copysign,finite,rint,nan,ilogb,lib_ver}.c \
			libm/common/math_err.c
	)
	mv "$work/libfdlibm.so" "$fdlibm"
	rm -rf "$work"
}

# Debian 12 has no Julia, so Debian 11's is unpacked into a folder and run
# through that release's own loader. No chroot is needed to run it.
setup_julia() {
	[[ -x $julia ]] || command -v julia >/dev/null && return
	command -v apt-get >/dev/null || die "install Julia 1.5 or later, and put it on PATH"
	packages debootstrap debian-archive-keyring
	local root=$data/julia/root mirror loader
	# shellcheck disable=SC2016 # apt expands it.
	mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p)
	say "unpacking Julia, which takes about a minute and 600 MB"
	mkdir -p "$data/julia"
	as_root rm -rf --one-file-system "$root"
	as_root debootstrap --variant=minbase --include=julia bullseye "$root" ${mirror:+"$mirror"} >"$data/julia/log" 2>&1 ||
		die "debootstrap failed; see $data/julia/log"
	loader=$(find "$root/usr/lib" -maxdepth 2 -name 'ld-2.*.so')
	local lib=${loader%/*}
	printf '#!/usr/bin/env bash\nexec %q --library-path %q %q --home %q -J %q --startup-file=no "$@"\n' \
		"$loader" "$lib" "$root/usr/bin/julia" "$root/usr/bin" "$lib/julia/sys.so" >"$julia.new"
	chmod +x "$julia.new"
	"$julia.new" -e 'exit(0)'
	mv "$julia.new" "$julia"
}

# The linters are pinned, so that a new release of one cannot fail an old commit.
# Their Python also has NumPy 2, which the tests run beside the system's, and ml_dtypes.
setup_tools() {
	if [[ $("$tools/bin/golangci-lint" version --short 2>/dev/null) != "$golangci_lint" ]]; then
		say "building golangci-lint $golangci_lint"
		GOBIN=$tools/bin go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$golangci_lint"
	fi
	if [[ $(cat "$tools/installed" 2>/dev/null) != "${python_tools[*]}" ]]; then
		packages python3-venv
		say "installing ${python_tools[*]}"
		"$(python_with_numpy)" -m venv "$tools"
		"$tools/bin/pip" install --quiet --disable-pip-version-check "${python_tools[@]}" >&2
		echo "${python_tools[*]}" >"$tools/installed"
	fi
}

# other_version PROGRAM VERSION NAME installs a program from conda-forge, as NAME among the tools.
# Only the tests need it, and they fail without it, so the set-up goes on.
other_version() {
	local spec=$1=$2 link=$tools/bin/$3 prefix=$tools/$1-$2 conda
	[[ -x $link ]] && return
	if conda=$(command -v micromamba || command -v mamba || command -v conda); then
		say "installing $spec from conda-forge"
		rm -rf "$prefix"
		"$conda" create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "$spec" >&2 &&
			ln -sf "$prefix/bin/$1" "$link" && return
	fi
	say "the tests need $1 $2: install micromamba and run this again, or make $link a link to it"
}

python_with_numpy() {
	local python
	for python in /usr/bin/python3 "$(command -v python3)"; do
		"$python" -c 'import numpy' 2>/dev/null && echo "$python" && return
	done
	return 1
}

# rust_tool PROGRAM PACKAGE [COMPONENT] installs a part of Rust: by rustup for those who have a tool chain from that.
rust_tool() {
	"$1" --version >/dev/null 2>&1 && return
	if [[ -n ${3-} ]] && rustup which rustc >/dev/null 2>&1; then
		rustup component add "$3" >&2
	else
		packages "$2"
	fi
}

setup_c() {
	packages build-essential libmpfr-dev
}

setup_backends() {
	setup_c
	packages clang gfortran libvdt-dev python3-numpy python3-scipy
	command -v node >/dev/null || packages nodejs
	rust_tool rustc rustc
	rust_tool rustfmt rustfmt rustfmt
	setup_fdlibm
	setup_julia
}

setup_all() {
	setup_backends
	packages libsleef-dev libgsl-dev shellcheck gappa
	command -v chromium chromium-browser >/dev/null || packages chromium
	command -v npm >/dev/null || packages npm
	rust_tool clippy-driver rust-clippy clippy
	setup_tools
	other_version julia "$current_julia" julia-current
	other_version python "$oldest_python" python-oldest
}

print_env() {
	local python sysroot
	# rustup's own rustc finds no tool chain under another HOME, which the tests have.
	if sysroot=$(rustc --print sysroot 2>/dev/null); then printf 'export CHASSIS_RUSTC=%q\n' "$sysroot/bin/rustc"; fi
	if python=$(python_with_numpy); then printf 'export CHASSIS_PYTHON=%q\n' "$python"; fi
	if [[ -x $julia ]]; then printf 'export CHASSIS_JULIA=%q\n' "$julia"; fi
	if [[ -f $fdlibm ]]; then printf 'export CHASSIS_FDLIBM=%q\n' "$fdlibm"; fi
}

case ${1-} in
c | backends | all)
	mkdir -p "$data"
	# Two clones may be set up at once.
	exec 9>"$data/lock"
	if command -v flock >/dev/null; then flock 9; fi
	"setup_$1"
	;;
env) print_env ;;
tools) echo "$tools/bin" ;;
*) die "usage: setup.sh c|backends|all|env|tools" ;;
esac
