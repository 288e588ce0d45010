package diag

import "strings"

// Unknown reports a name of some kind, such as "operator", that is not among
// the known ones.
func Unknown(at Span, kind, name string, known []string) *Error {
	return Errorf(at, "unknown %s %s%s", kind, Quote(name), DidYouMean(name, known))
}

// DidYouMean gives an ending for a cause, such as `; did you mean "sqrt"?`, or
// "" if no known name is near. Of equally near names, the first wins.
func DidYouMean(name string, known []string) string {
	const longest = 64 // Nobody mistypes a longer name, and comparing is quadratic.
	if len(name) > longest {
		return ""
	}
	typed := []rune(strings.ToLower(name))
	best, least := "", (len(typed)+1)/3+1
	for _, k := range known {
		if k == name || len(k) > longest {
			continue
		}
		if strings.EqualFold(k, name) {
			return "; letter case matters, did you mean " + Quote(k) + "?"
		}
		if d := slips(typed, []rune(strings.ToLower(k))); d < least {
			best, least = k, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + Quote(best) + "?"
}

// slips counts the insertions, deletions, changes and swaps of neighbours that
// turn a into b. Plain Levenshtein distance takes a swap for two slips.
func slips(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			change := old[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
