#!/usr/bin/env bash
# Writes a C file for each of tree-sitter's grammars, for builds with the tag `direct`.
# Each includes the sources of the module that go.mod names.
set -euo pipefail
cd "$(dirname "$0")/../core/internal/syntax/paste/lang/grammar"

names=(c cpp java python rust typescript)
modules=("${names[@]/#/github.com/tree-sitter/tree-sitter-}")
"${GO:-go}" mod download "${modules[@]}"
for i in "${!names[@]}"; do
	name=${names[i]}
	sources=$("${GO:-go}" list -m -f '{{.Dir}}' "${modules[i]}")/src
	if [[ $name == typescript ]]; then
		# Its module has two grammars, whose common scanner looks for the headers on the include path.
		sources=${sources%src}typescript/src
		ln -sfn "$sources/tree_sitter" tree_sitter
	fi
	{
		printf '//go:build direct\n\n'
		printf '#include "%s"\n' "$sources"/*.c
	} >"$name.c"
done
