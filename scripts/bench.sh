#!/usr/bin/env bash
# Prints a table of how well cost predicts time on each target, and how long a
# formula takes to compile with one job: bench.sh CHASSIS FILE [TARGET...]
set -euo pipefail
chassis=$1
file=${2:?name a file of formulas, as in: make bench FILE=formulas.fpcore}
shift 2
if (($# == 0)); then
	set -- c arith arith-fma avx vdt fdlibm python numpy scipy julia go rust javascript fortran
	if "$chassis" targets avx512 | grep '^back end: *present' >/dev/null; then set -- "$@" avx512; fi
fi
export CC=${CC:-clang} CXX=${CXX:-clang++}

echo '| Target | Formulas compiled | Seconds a formula | Programs | Spearman |'
echo '|---|---|---|---|---|'
for target; do
	# A formula that the target declines makes the exit status 1.
	start=$(date +%s.%N)
	results=$("$chassis" "$file" --target "$target" --jobs 1 --format json 2>/dev/null) || (($? == 1))
	end=$(date +%s.%N)
	total=$(grep -c . <<<"$results")
	compiled=$(grep -c '"status":"ok"' <<<"$results")
	summary=$("$chassis" bench "$file" --target "$target" 2>/dev/null) || (($? == 1))
	read -r rho _ programs _ <<<"${summary##*cost and time: }"
	printf '| %s | %d of %d | %.2f | %d | %s |\n' "$target" "$compiled" "$total" \
		"$(awk "BEGIN { print ($end - $start) / $total }")" "$programs" "$rho"
done
